#include "heart/reaction_diffusion/scheme.h"

const Scheme *scheme_of(Method method) {
    static const Scheme *const schemes[] = {
        [METHOD_SEMI_IMPLICIT] = &scheme_semi_implicit,
        [METHOD_BDF2] = &scheme_bdf2,
        [METHOD_OPERATOR_SPLITTING] = &scheme_splitting,
        [METHOD_IMPLICIT] = &scheme_newton,
        [METHOD_LINEARLY_IMPLICIT] = &scheme_linearised,
        [METHOD_QUASI_IMPLICIT] = &scheme_linearised,
    };
    return schemes[method];
}

double scheme_theta(const SchemeSettings *settings) {
    return settings->theta;
}

double scheme_unlimited(const Heart *heart) {
    (void)heart;
    return INFINITY;
}

void scheme_rate(const Heart *heart, double *current) {
    for (Index i = 0; i < heart->samples->count; i++)
        current[i] = -current[i];
    const double now = heart_time(heart);
    if (heart->scheme->exact_pulses)
        stimuli_add_mean(heart->stimuli, now - heart->scene->settings->step, now, 1, current);
    else
        stimuli_add(heart->stimuli, now, current);
}
