// The second-order backward difference, with the reaction taken at an extrapolated V_m.
#include "heart/reaction_diffusion/scheme.h"

static double stage_share(const SchemeSettings *settings) {
    (void)settings;
    return 2.0 / 3;
}

// The stimuli enter as the backward difference of their charge: 3/2 of this step's mean, less 1/2
// of the last's. Their value alone would delay each edge of a pulse by half a step.
static void extrapolate_stimuli(const Heart *heart, double *rate) {
    const double now = heart_time(heart), step = heart->scene->settings->step;
    stimuli_add_mean(heart->stimuli, now - step, now, 0.5, rate);
    stimuli_add_mean(heart->stimuli, now - 2 * step, now - step, -0.5, rate);
}

// The first step is the theta method with theta = 2/3, which has the same matrix.
static Status step(Heart *heart) {
    const Case *settings = heart->scene->settings;
    const Layout *layout = heart->space->layout;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    const bool first = heart->steps == 1;
    timers_switch(heart->scene->timers, STAGE_CELLS);
    double *ahead = heart->v_earlier; // becomes 2 V^n - V^{n-1}
    if (first)
        vector_copy(layout, heart->v, ahead);
    vector_combine(layout, 2, heart->v, -1, ahead);
    quadrature_points_evaluate(heart->samples, ahead, work->values);
    cells_step_bdf2(heart->cells, work->values, settings->step, first, work->rate);
    scheme_rate(heart, work->rate);
    if (!first)
        extrapolate_stimuli(heart, work->rate);
    for (Index i = 0; i < layout->owned; i++) { // the stage starts from (4 V^n - V^{n-1}) / 3
        const double now = heart->v[i];
        heart->v[i] += (ahead[i] - now) / 3;
        heart->v_earlier[i] = now;
    }
    diffusion_begin(heart->diffusion, first ? stage_share(&settings->scheme) : 1);
    TRY(diffusion_solve(heart->diffusion, work->rate));
    diffusion_end(heart->diffusion);
    return STATUS_OK;
}

// Extrapolation is stable for a decay of 4/3 a step, where Euler's method takes 2.
static double step_limit(const Heart *heart) {
    return heart->traits.step_limit * 2 / 3;
}

const Scheme scheme_bdf2 = {
    .step = step, stage_share, step_limit, .multistep = true, .exact_pulses = true};
