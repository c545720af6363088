// The scheme of Fernandez and Zemzemi (2010), Mathematical Biosciences 226, 58-75. The states are
// implicit in themselves and explicit in V_m, and the current is explicit:
//     (w^{n+1} - w^n) / dt = g(V^n, w^{n+1}),
//     A_m C_m (V^{n+1} - V^n) / dt - div (sigma grad (V^{n+1} + u)) = A_m C_m (s - I(V^n,
//     w^{n+1})).
// scheme.h has the symbols.
#include "heart/reaction_diffusion/scheme.h"

static Status step(TimeStepper *stepper) {
    timers_switch(stepper->timers, STAGE_CELLS);
    quadrature_points_evaluate(stepper->points, stepper->heart->v, stepper->v_old);
    membrane_step(&stepper->membrane, stepper->v_old, stepper->step, stepper->rate);
    scheme_add_stimuli(stepper);
    diffusion_begin(stepper->diffusion, stepper->options->theta);
    TRY(diffusion_solve(stepper->diffusion, stepper->rate));
    diffusion_end(stepper->diffusion);
    return STATUS_OK;
}

static double step_limit(const TimeStepper *stepper) {
    return stepper->membrane.traits.step_limit;
}

const TimeScheme scheme_semi_implicit = {.step = step, scheme_theta, step_limit};
