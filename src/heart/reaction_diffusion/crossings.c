#include "heart/reaction_diffusion/crossings.h"

ThresholdCrossings crossings_create(Arena *arena, Index count, const GlobalIndex *keys,
                                    const double *threshold, const double *recovery,
                                    const double *v) {
    const ThresholdCrossings crossings = {count,
                                          keys,
                                          threshold,
                                          recovery,
                                          COPY(arena, double, v, count),
                                          NEW(arena, double, count),
                                          NEW(arena, double, count)};
    for (Index i = 0; i < count; i++) {
        crossings.activation[i] = v[i] >= threshold[i] ? 0 : INFINITY;
        crossings.repolarisation[i] = INFINITY;
    }
    return crossings;
}

// Stands in for the repolarisation time while V_m is on its last way down.
static const double FALLING = -INFINITY;

static double next_repolarisation(double so_far, double threshold, double recovery, double last,
                                  double v, double time, double step) {
    if (v < recovery && last >= recovery)
        return time - step * (v - recovery) / (v - last);
    if (so_far == FALLING && v >= threshold)
        return NAN;
    // Halfway between the levels lies below the notch of a spike-and-dome action potential.
    return v < (threshold + recovery) / 2 ? FALLING : so_far;
}

void crossings_record(const ThresholdCrossings *crossings, const double *v, double time,
                      double step) {
    for (Index i = 0; i < crossings->count; i++) {
        const double last = crossings->last[i], threshold = crossings->threshold[i];
        if (crossings->activation[i] == INFINITY) {
            if (v[i] >= threshold)
                crossings->activation[i] = time - step * (v[i] - threshold) / (v[i] - last);
        } else if (isinf(crossings->repolarisation[i])) {
            crossings->repolarisation[i] =
                next_repolarisation(crossings->repolarisation[i], threshold, crossings->recovery[i],
                                    last, v[i], time, step);
        }
        crossings->last[i] = v[i];
    }
}

void crossings_state(const ThresholdCrossings *crossings, const char *prefix,
                     CheckpointState *state) {
    const char *names[] = {"last", "activation", "repolarisation"};
    double *arrays[] = {crossings->last, crossings->activation, crossings->repolarisation};
    for (int k = 0; k < LENGTH(arrays); k++)
        state_add(state, (StateArray){arena_format(state->arena, "%s_%s", prefix, names[k]),
                                      arrays[k], crossings->count, crossings->keys});
}
