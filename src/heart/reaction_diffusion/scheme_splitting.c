// Operator splitting (Sundnes, Lines and Tveito 2005, Mathematical Biosciences 194, 233-248). With
// R the exact flow of the cells alone and D that of the diffusion alone, a step approximates
//     R((1 - a) dt) D(dt) R(a dt),
// where a is the split fraction. a = 1/2 is Strang's splitting, and a = 1 is Godunov's.
#include "heart/reaction_diffusion/scheme.h"

#include <string.h>

// Over the part of the step between the fractions `from` and `to`.
static void react(TimeStepper *stepper, double from, double to) {
    if (from == to)
        return;
    Heart *heart = stepper->heart;
    const SchemeOptions *options = stepper->options;
    const double step = stepper->step, begin = heart_time(heart) - step;
    timers_switch(stepper->timers, STAGE_CELLS);
    memset(stepper->rate, 0, stepper->points->count * sizeof(double));
    const bool stimulated = stimuli_add_mean(stepper->stimuli, begin + from * step,
                                             begin + to * step, 1, stepper->rate);
    quadrature_points_evaluate(stepper->points, heart->v, stepper->v_new);
    membrane_react(&stepper->membrane, options->reaction, options->reaction_substeps,
                   (to - from) * step, stimulated ? stepper->rate : NULL, stepper->v_new);
    quadrature_points_project(stepper->points, stepper->v_new, heart->v);
    // V_m has changed, and only in the Jacobi splitting is u_e meant to be that of an earlier V_m.
    heart->u_current &= options->splitting == SPLITTING_JACOBI;
}

static Status step(TimeStepper *stepper) {
    react(stepper, 0, stepper->options->split_fraction);
    diffusion_begin(stepper->diffusion, stepper->options->theta);
    TRY(diffusion_solve(stepper->diffusion, NULL));
    diffusion_end(stepper->diffusion);
    react(stepper, stepper->options->split_fraction, 1);
    return STATUS_OK;
}

static double step_limit(const TimeStepper *stepper) {
    const SchemeOptions *options = stepper->options;
    return membrane_reaction_limit(&stepper->membrane, options->reaction) *
           options->reaction_substeps / fmax(options->split_fraction, 1 - options->split_fraction);
}

const TimeScheme scheme_splitting = {.step = step, scheme_theta, step_limit, .exact_pulses = true};
