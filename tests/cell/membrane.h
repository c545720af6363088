// What the tests of the cells share.
#pragma once

#include "cell/pace.h"
#include "cell/storage.h"
#include "support/check.h"

#include <stdlib.h>

typedef struct {
    CellsSetup setup;
    Cells *cells;
    double *v, *current, *slope;
} Membrane;

// With the model's defaults, which the test may change before membrane_start.
static inline Membrane membrane_plan(const Bench *bench, const CellModel *model, Index count) {
    Membrane membrane = {.setup = {.model = model,
                                   .count = count,
                                   .capacitance = model->default_capacitance,
                                   .multistep = true},
                         .v = NEW(bench->arena, double, count),
                         .current = NEW(bench->arena, double, count),
                         .slope = NEW(bench->arena, double, count)};
    for (int c = 0; c < model->parameter_count; c++) {
        const double standard = model->parameters[c].default_value;
        double *values = NEW(bench->arena, double, count);
        for (Index i = 0; i < count; i++)
            values[i] = isnan(standard) ? 1000 : standard;
        membrane.setup.parameters[c] = values;
    }
    return membrane;
}

// The values of one parameter, to be changed.
static inline double *membrane_parameter(const Bench *bench, Membrane *membrane, const char *name) {
    CellsSetup *setup = &membrane->setup;
    int c = 0;
    while (c < setup->model->parameter_count && strcmp(setup->model->parameters[c].name, name) != 0)
        c++;
    assert_true(c < setup->model->parameter_count);
    double *values = COPY(bench->arena, double, setup->parameters[c], setup->count);
    setup->parameters[c] = values;
    return values;
}

static inline void membrane_start(const Bench *bench, Membrane *membrane) {
    assert_ok(bench, cells_create(bench->arena, &membrane->setup, NOWHERE, bench->report,
                                  &membrane->cells));
    cells_rest_potential(membrane->cells, membrane->v);
}

static inline Membrane membrane_at_rest(const Bench *bench, const CellModel *model, Index count) {
    Membrane membrane = membrane_plan(bench, model, count);
    membrane_start(bench, &membrane);
    return membrane;
}

static inline void membrane_run(Membrane *membrane, double time, double step,
                                const double *stimulus) {
    cells_react(membrane->cells, REACTION_RUSH_LARSEN, (int)lround(time / step), time, stimulus,
                membrane->v);
}

static inline Status membrane_pace(const Bench *bench, Membrane *membrane, int beats,
                                   double period) {
    return cells_pace(membrane->cells, &bench->comm, &(Pacing){.beats = beats, .period = period},
                      bench->report, membrane->v);
}

// Gives every point the usual pulse.
static inline void membrane_fire(const Bench *bench, Membrane *membrane) {
    const CellPulse pulse = cells_pulse(membrane->cells);
    double *stimulus = NEW(bench->arena, double, membrane->setup.count);
    for (Index i = 0; i < membrane->setup.count; i++)
        stimulus[i] = pulse.strength;
    membrane_run(membrane, pulse.duration, pulse.step, stimulus);
}

typedef enum {
    SCHEME_EULER = REACTION_EULER,
    SCHEME_RUSH_LARSEN = REACTION_RUSH_LARSEN,
    SCHEME_RK2 = REACTION_RK2,
    SCHEME_RK4 = REACTION_RK4,
    SCHEME_RUSH_LARSEN2 = REACTION_RUSH_LARSEN2,
    SCHEME_SEMI_IMPLICIT,
    SCHEME_BDF2,
    SCHEME_BACKWARD_EULER,
    SCHEME_CRANK_NICOLSON,
    SCHEME_LINEARLY_IMPLICIT,
    SCHEME_QUASI_IMPLICIT,
    SCHEMES
} TimeScheme;

// The first point's V^{n+1} by Newton's method.
static inline double newton_step(Membrane *at, double step, double theta) {
    double v = at->v[0];
    for (int iteration = 0; iteration < 20; iteration++) {
        assert_true(cells_try_theta(at->cells, (TrialPotentials){at->v, &v, at->v}, step, theta,
                                    at->current, at->slope));
        const double change =
            (v - at->v[0] + step * *at->current) / (1 + step * theta * *at->slope);
        v -= change;
        if (fabs(change) < 1e-12)
            break;
    }
    cells_accept(at->cells);
    return v;
}

// Steps a membrane of one point as the tissue would, with no diffusion.
static inline void lone_run(Membrane *at, TimeScheme scheme, double time, int steps) {
    const double step = time / steps;
    double earlier = at->v[0];
    for (int n = 0; n < steps; n++) {
        const double v = at->v[0], ahead = 2 * v - earlier;
        if (scheme <= SCHEME_RUSH_LARSEN2) {
            cells_react(at->cells, (ReactionMethod)scheme, 1, step, NULL, at->v);
        } else if (scheme == SCHEME_SEMI_IMPLICIT) {
            cells_step(at->cells, &v, step, at->current);
            at->v[0] -= step * *at->current;
        } else if (scheme == SCHEME_BDF2) {
            cells_step_bdf2(at->cells, &ahead, step, n == 0, at->current);
            const double change = -step * *at->current;
            at->v[0] += n == 0 ? change : (v - earlier + 2 * change) / 3;
        } else if (scheme <= SCHEME_CRANK_NICOLSON) {
            at->v[0] = newton_step(at, step, scheme == SCHEME_CRANK_NICOLSON ? 0.5 : 1);
        } else {
            cells_linearise(at->cells, &v, step, scheme == SCHEME_QUASI_IMPLICIT, at->slope,
                            at->current);
            at->v[0] = (v - step * *at->current) / (1 + step * *at->slope);
            cells_finish_linearised(at->cells, &v, at->v, step);
        }
        earlier = v;
    }
}
