// Operator splitting: a part of the reaction, the diffusion, and the rest of the reaction.
#include "heart/reaction_diffusion/scheme.h"

#include <string.h>

// Over the part of the step between the shares `from` and `to`.
static void react(Heart *heart, double from, double to) {
    if (from == to)
        return;
    const Case *settings = heart->scene->settings;
    const double step = settings->step, begin = heart_time(heart) - step;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    timers_switch(heart->scene->timers, STAGE_CELLS);
    memset(work->rate, 0, heart->samples->count * sizeof(double));
    const bool stimulated =
        stimuli_add_mean(heart->stimuli, begin + from * step, begin + to * step, 1, work->rate);
    quadrature_points_evaluate(heart->samples, heart->v, work->values);
    cells_react(heart->cells, settings->scheme.reaction, settings->scheme.reaction_substeps,
                (to - from) * step, stimulated ? work->rate : NULL, work->values);
    quadrature_points_project(heart->samples, work->values, heart->v);
    // Only Jacobi's u is meant to lag behind V_m.
    heart->u_current &= settings->scheme.splitting == SPLITTING_JACOBI;
}

static Status step(Heart *heart) {
    const SchemeSettings *scheme = &heart->scene->settings->scheme;
    react(heart, 0, scheme->split_fraction);
    diffusion_begin(heart->diffusion, scheme->theta);
    TRY(diffusion_solve(heart->diffusion, NULL));
    diffusion_end(heart->diffusion);
    react(heart, scheme->split_fraction, 1);
    return STATUS_OK;
}

static double step_limit(const Heart *heart) {
    const SchemeSettings *scheme = &heart->scene->settings->scheme;
    return cells_reaction_limit(heart->cells, scheme->reaction) * scheme->reaction_substeps /
           fmax(scheme->split_fraction, 1 - scheme->split_fraction);
}

const Scheme scheme_splitting = {.step = step, scheme_theta, step_limit, .exact_pulses = true};
