// Pacing every point of a heart would take long, so points whose parameters round to the same
// values share one single cell. The rounding of a point does not depend on the other points, so
// the groups are the same on any partition of the mesh.
#include "cell/pace.h"

#include "cell/capture.h"
#include "cell/storage.h"

#include <stdlib.h>

// A parameter is rounded to a power of the first, and the severity to one of this many levels.
static const double ROUNDING_RATIO = 1.04, ISCHAEMIA_LEVELS = 25;
// The standard pulse lifts V by this share of the action potential's height. That is 52 mV in ten
// Tusscher's cell, as in its published protocol.
static const double PULSE_HEIGHT = 0.42;

typedef struct {
    double given[CELL_CONSTANTS];
    Index point;
} PointParameters;

// A value of up to three digits was probably typed, and is kept.
static double rounded(double value) {
    if (value == 0)
        return 0;
    const double digits = fabs(value) * pow(10, 2 - floor(log10(fabs(value))));
    if (fabs(digits - round(digits)) < 1e-9)
        return value;
    return copysign(pow(ROUNDING_RATIO, round(log(fabs(value)) / log(ROUNDING_RATIO))), value);
}

static PointParameters rounded_parameters(const Cells *cells, Index point) {
    PointParameters exact = {.point = point};
    point_arrays_at(cells->given, point, exact.given);
    PointParameters near = exact;
    for (int c = 0; c < cells->model->parameter_count; c++)
        near.given[c] = rounded(exact.given[c]);
    near.given[ISCHAEMIA] = round(exact.given[ISCHAEMIA] * ISCHAEMIA_LEVELS) / ISCHAEMIA_LEVELS;
    const CellKernels *kernels = cells->model->kernels;
    return kernels->contradiction && kernels->contradiction(near.given) ? exact : near;
}

static int compare_parameters(const void *left, const void *right) {
    const PointParameters *a = left, *b = right;
    for (int c = 0; c < CELL_CONSTANTS; c++)
        if (a->given[c] != b->given[c])
            return a->given[c] < b->given[c] ? -1 : 1;
    return 0;
}

// Makes one cell for each group of points, and says which each point has.
static Status group_points(Arena *arena, const Cells *cells, Report *report, Index *group_of,
                           Cells **groups) {
    PointParameters *points = NEW(arena, PointParameters, cells->count);
    for (Index point = 0; point < cells->count; point++)
        points[point] = rounded_parameters(cells, point);
    qsort(points, cells->count, sizeof *points, compare_parameters);
    Index count = 0;
    for (Index k = 0; k < cells->count; k++) {
        if (count == 0 || compare_parameters(&points[count - 1], &points[k]) != 0)
            points[count++] = points[k];
        group_of[points[k].point] = count - 1;
    }
    double *columns[CELL_CONSTANTS];
    for (int c = 0; c < CELL_CONSTANTS; c++) {
        columns[c] = NEW(arena, double, count);
        for (Index group = 0; group < count; group++)
            columns[c][group] = points[group].given[c];
    }
    CellsSetup setup = {.model = cells->model,
                        .count = count,
                        .capacitance = cells->capacitance,
                        .ischaemia = columns[ISCHAEMIA]};
    for (int c = 0; c < cells->model->parameter_count; c++)
        setup.parameters[c] = columns[c];
    return cells_create(arena, &setup, NOWHERE, report, groups);
}

// The duration is a power of two, so that similar cells get the same one.
static CellPulse pulse_for(CellTraits traits) {
    const double scale = fmin(fmin(traits.rise_time, 10 * traits.step_limit), 1);
    const double duration = exp2(floor(log2(scale)));
    const double span = traits.high > traits.low ? traits.high - traits.low : 1;
    return (CellPulse){
        .strength = PULSE_HEIGHT * span / duration, .duration = duration, .step = duration / 50};
}

CellPulse cells_pulse(const Cells *cells) {
    return pulse_for(cells_traits(cells));
}

// One cell for each group of points, under pacing.
typedef struct {
    Cells *cells;
    double *v;
    PulseResponse *responses; // to the present pulse
    bool watched;             // whether the responses are kept up to date
    bool *missed;             // whether a watched pulse failed to capture
} PacedCells;

// Takes equal steps that end exactly at `time`, so that a pulse delivers all of its charge.
static void run_for(const PacedCells *paced, double time, double longest_step,
                    const double *stimulus) {
    const int steps = (int)ceil(time / longest_step - 1e-9);
    if (steps > 0 && !paced->watched)
        cells_react(paced->cells, REACTION_RUSH_LARSEN, steps, time, stimulus, paced->v);
    for (int n = 0; n < steps && paced->watched; n++) {
        const double step = time / steps;
        cells_react(paced->cells, REACTION_RUSH_LARSEN, 1, step, stimulus, paced->v);
        for (Index group = 0; group < paced->cells->count; group++)
            response_note(&paced->responses[group], paced->v[group],
                          stimulus ? stimulus[group] * step : 0);
    }
}

static void run_beat(const PacedCells *paced, CellPulse pulse, const double *stimulus,
                     double period) {
    Cells *cells = paced->cells;
    const double upstroke = fmin(period, 10 * pulse.duration);
    for (Index group = 0; group < cells->count; group++)
        response_begin(&paced->responses[group], paced->v[group]);
    run_for(paced, pulse.duration, pulse.step, stimulus);
    for (Index group = 0; group < cells->count; group++)
        book_stimulus_charge(cells, group, stimulus[group] * pulse.duration);
    run_for(paced, upstroke - pulse.duration, pulse.step, NULL);
    run_for(paced, period - upstroke, 4 * pulse.step, NULL);
    for (Index group = 0; group < cells->count && paced->watched; group++) {
        const PulseCapture capture = response_capture(&paced->responses[group]);
        paced->missed[group] |= capture != CAPTURE_FIRED && capture != CAPTURE_INEXCITABLE;
    }
}

static Status pace_groups(Arena *arena, PacedCells *paced, CellPulse pulse, const Pacing *pacing,
                          Report *report) {
    Cells *groups = paced->cells;
    if (pacing->period <= pulse.duration || pacing->period / pulse.step > INT32_MAX)
        return REFUSE(report, pacing->origin,
                      "these cells cannot be paced every %g ms; give a period between %g and %g ms",
                      pacing->period, pulse.duration, pulse.step * INT32_MAX);
    double *stimulus = NEW(arena, double, groups->count), p[CELL_CONSTANTS];
    cells_rest_potential(groups, paced->v);
    for (Index group = 0; group < groups->count; group++) {
        point_arrays_at(groups->constants, group, p);
        const CellTraits own = groups->model->kernels->traits(p);
        stimulus[group] = pulse_for(own).strength * pulse_for(own).duration / pulse.duration;
        paced->responses[group] = response_create(own, paced->v[group]);
    }
    for (int beat = 0; beat < pacing->beats; beat++) {
        paced->watched = beat >= pacing->beats - STEADY_BEATS;
        run_beat(paced, pulse, stimulus, pacing->period);
    }
    for (Index group = 0; group < groups->count; group++)
        if (!isfinite(paced->v[group]))
            return FAIL(report, "a lone %s cell went unstable under pacing; check its parameters",
                        groups->model->name);
    return STATUS_OK;
}

// What went wrong at any point that is not scar.
typedef struct {
    bool missed_a_pulse;
    // The highest V that is left in mid-beat, and short of recovery; -INFINITY if there is none.
    double in_mid_beat, unrecovered;
} PacingFaults;

static void add_faults(const PacedCells *paced, Index group, PacingFaults *faults) {
    const PulseResponse *response = &paced->responses[group];
    const double v = paced->v[group];
    faults->missed_a_pulse |= paced->missed[group];
    if (v > response->excited)
        faults->in_mid_beat = fmax(faults->in_mid_beat, v);
    if (v > response->recovery)
        faults->unrecovered = fmax(faults->unrecovered, v);
}

static Status pace_points(Arena *arena, Cells *cells, const Comm *comm, const Pacing *pacing,
                          Report *report, double *v, PacingFaults *faults) {
    Index *group_of = NEW(arena, Index, cells->count);
    Cells *groups = NULL;
    TRY(comm_agree(comm, report, group_points(arena, cells, report, group_of, &groups)));
    // All ranks take the shortest pulse and step, so that the result does not depend on them.
    CellPulse pulse = cells_pulse(groups);
    pulse.duration = comm_min(comm, pulse.duration);
    pulse.step = comm_min(comm, pulse.step);
    PacedCells paced = {.cells = groups,
                        .v = NEW(arena, double, groups->count),
                        .responses = NEW(arena, PulseResponse, groups->count),
                        .missed = NEW(arena, bool, groups->count)};
    TRY(comm_agree(comm, report, pace_groups(arena, &paced, pulse, pacing, report)));
    for (Index point = 0, scars = 0; point < cells->count; point++) {
        const Index group = group_of[point];
        for (int s = 0; s < cells->model->state_count; s++)
            cells->states[s][point] = groups->states[s][group];
        if (scars < cells->scar_count && cells->scars[scars].point == point) {
            v[point] = cells->scars[scars++].rest;
            continue;
        }
        // V is measured from the point's own rest, so that the rounding does not shift it.
        v[point] = point_array_at(cells->rest, point) + paced.v[group] -
                   point_array_at(groups->rest, group);
        add_faults(&paced, group, faults);
    }
    return STATUS_OK;
}

static Status report_faults(const Comm *comm, const Pacing *pacing, const PacingFaults *own,
                            Report *report) {
    const double in_mid_beat = comm_max(comm, own->in_mid_beat);
    const double unrecovered = comm_max(comm, own->unrecovered);
    const bool missed = comm_any(comm, own->missed_a_pulse);
    if (in_mid_beat > -INFINITY && !pacing->v_is_replaced)
        return REFUSE(report, pacing->origin,
                      "a lone cell has not recovered %g ms after its last pulse, so the tissue "
                      "would start at %.3g mV, in the middle of an action potential; give a longer "
                      "initial.paced_period",
                      pacing->period, in_mid_beat);
    if (missed)
        report_warning(report, pacing->origin,
                       "a lone cell does not answer every pulse at a period of %g ms, so the "
                       "tissue starts from the state of a slower rhythm; give a longer "
                       "initial.paced_period, which 'ecgsim cell --period' helps to find",
                       pacing->period);
    else if (unrecovered > -INFINITY)
        report_warning(report, pacing->origin,
                       "a lone cell has not recovered %g ms after its last pulse, but is still at "
                       "%.3g mV, so the tissue starts partly refractory; give a longer "
                       "initial.paced_period",
                       pacing->period, unrecovered);
    return STATUS_OK;
}

Status cells_pace(Cells *cells, const Comm *comm, const Pacing *pacing, Report *report, double *v) {
    Arena *scratch = arena_create(cells->arena);
    PacingFaults faults = {.in_mid_beat = -INFINITY, .unrecovered = -INFINITY};
    const Status status = pace_points(scratch, cells, comm, pacing, report, v, &faults);
    arena_destroy(scratch);
    TRY(status);
    return report_faults(comm, pacing, &faults, report);
}
