// The semi-implicit backward difference formula of second order (Ethier and Bourgault 2008, SIAM
// Journal on Numerical Analysis 46, 2443-2468). With V* = 2 V^n - V^{n-1},
//     A_m C_m (3 V^{n+1} - 4 V^n + V^{n-1}) / (2 dt) - div (sigma grad (V^{n+1} + u))
//         = A_m C_m (s - I(V*, w^{n+1})).
// That is a backward Euler stage of length 2 dt / 3 from (4 V^n - V^{n-1}) / 3. scheme.h has the
// symbols.
#include "heart/reaction_diffusion/scheme.h"

static double stage_share(const SchemeOptions *options) {
    (void)options;
    return 2.0 / 3;
}

// The stimuli enter as the backward difference of their charge: 3/2 of this step's mean, less 1/2
// of the last step's. Their value alone would delay each edge of a pulse by half a step.
static void extrapolate_stimuli(const TimeStepper *stepper) {
    const double now = heart_time(stepper->heart), step = stepper->step;
    stimuli_add_mean(stepper->stimuli, now - step, now, 0.5, stepper->rate);
    stimuli_add_mean(stepper->stimuli, now - 2 * step, now - step, -0.5, stepper->rate);
}

// The first step is the theta method with theta = 2/3, which has the same matrix.
static Status step(TimeStepper *stepper) {
    Heart *heart = stepper->heart;
    const VectorLayout *layout = heart->space->layout;
    const bool first = heart->steps == 1;
    timers_switch(stepper->timers, STAGE_CELLS);
    double *ahead = stepper->v_earlier; // becomes V*
    if (first)
        vector_copy(layout, heart->v, ahead);
    vector_axpby(layout, 2, heart->v, -1, ahead);
    quadrature_points_evaluate(stepper->points, ahead, stepper->v_new);
    membrane_step_bdf2(&stepper->membrane, stepper->v_new, stepper->step, first, stepper->rate);
    scheme_add_stimuli(stepper);
    if (!first)
        extrapolate_stimuli(stepper);
    for (Index i = 0; i < layout->owned; i++) {
        const double now = heart->v[i];
        heart->v[i] += (ahead[i] - now) / 3;
        stepper->v_earlier[i] = now;
    }
    diffusion_begin(stepper->diffusion, first ? stage_share(stepper->options) : 1);
    TRY(diffusion_solve(stepper->diffusion, stepper->rate));
    diffusion_end(stepper->diffusion);
    return STATUS_OK;
}

// For a decay at the rate k, extrapolation is stable up to k dt = 4/3, and Euler's method up to 2.
static double step_limit(const TimeStepper *stepper) {
    return stepper->membrane.traits.step_limit * 2 / 3;
}

const TimeScheme scheme_bdf2 = {
    .step = step, stage_share, step_limit, .multistep = true, .exact_pulses = true};
