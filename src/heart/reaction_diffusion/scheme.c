#include "heart/reaction_diffusion/scheme.h"

double scheme_theta(const SchemeOptions *options) {
    return options->theta;
}

double scheme_unlimited(const TimeStepper *stepper) {
    (void)stepper;
    return INFINITY;
}

void scheme_add_stimuli(const TimeStepper *stepper) {
    for (Index i = 0; i < stepper->points->count; i++)
        stepper->rate[i] = -stepper->rate[i];
    const double now = heart_time(stepper->heart);
    if (stepper->scheme->exact_pulses)
        stimuli_add_mean(stepper->stimuli, now - stepper->step, now, 1, stepper->rate);
    else
        stimuli_add(stepper->stimuli, now, stepper->rate);
}
