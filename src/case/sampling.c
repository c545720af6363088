#include "case/sampling.h"

// The theta method gives the start of each step the weight 1 - theta. Summed over the steps, bdf2
// with its first step has the weights of theta = 1/2.
TimeSampling sampling_of_membrane(const Case *settings) {
    if (!settings->cell.model)
        return (TimeSampling){0};
    const double share = settings->scheme.method == METHOD_BDF2 ? 0.5 : 1 - settings->scheme.theta;
    return (TimeSampling){settings->step, settings->step * (double)settings->step_count, share,
                          share};
}

// Only a bidomain's membrane feels the potentials, and so adds them up over time. A splitting of
// first order takes each step with the potentials at its start, the initial ones included.
TimeSampling sampling_of_potentials(const Case *settings) {
    if (settings->heart.model != HEART_BIDOMAIN)
        return (TimeSampling){0};
    TimeSampling sampling = sampling_of_membrane(settings);
    if (settings->scheme.splitting != SPLITTING_COUPLED && sampling.lead == 0)
        sampling.first_weight = 1;
    return sampling;
}
