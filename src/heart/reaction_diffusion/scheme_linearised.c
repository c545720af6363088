// The semi-implicit and quasi-implicit schemes of Botta and Calafa. The ionic current is linear in
// the new V_m, with its nonlinear factor taken from the old one:
//     I = slope(V^n, w) V^{n+1} + offset(V^n, w).
// In the quasi-implicit scheme the states depend on V^{n+1} too, and that is folded into the slope
// and the offset. A step is then one linear solve, with a matrix that changes. scheme.h has the
// symbols.
#include "heart/reaction_diffusion/scheme.h"

static Status step(TimeStepper *stepper) {
    const double theta = stepper->options->theta;
    const bool implicit_states = stepper->options->method == METHOD_QUASI_IMPLICIT;
    timers_switch(stepper->timers, STAGE_CELLS);
    quadrature_points_evaluate(stepper->points, stepper->heart->v, stepper->v_old);
    membrane_linearise(&stepper->membrane, stepper->v_old, stepper->step, implicit_states,
                       stepper->slope, stepper->rate);
    for (Index i = 0; i < stepper->points->count; i++) {
        stepper->rate[i] += stepper->slope[i] * stepper->v_old[i];
        stepper->slope[i] /= theta;
    }
    scheme_add_stimuli(stepper);
    diffusion_begin(stepper->diffusion, theta);
    const double noise = diffusion_round_off(stepper->diffusion);
    const double residual = diffusion_residual(stepper->diffusion, stepper->rate);
    const double tolerance = stepper->heart->domain->context->plan.newton_tolerance;
    if (!(residual <= noise))
        TRY(diffusion_correct(stepper->diffusion, stepper->slope,
                              fmax(tolerance, noise / residual)));
    if (implicit_states) {
        diffusion_trial(stepper->diffusion, stepper->v_new);
        membrane_finish_linearised(&stepper->membrane, stepper->v_old, stepper->v_new,
                                   stepper->step);
    }
    diffusion_end(stepper->diffusion);
    return STATUS_OK;
}

const TimeScheme scheme_linearised = {
    .step = step, scheme_theta, scheme_unlimited, .varying = true};
