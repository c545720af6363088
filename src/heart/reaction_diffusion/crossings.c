#include "heart/reaction_diffusion/crossings.h"

Crossings crossings_create(Arena *arena, Index count, const GlobalIndex *keys,
                           const double *threshold, const double *recovery, const double *v) {
    const Crossings crossings = {count,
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

void crossings_note(const Crossings *crossings, const double *v, double time, double step) {
    for (Index i = 0; i < crossings->count; i++) {
        const double last = crossings->last[i];
        if (crossings->activation[i] == INFINITY) {
            if (v[i] >= crossings->threshold[i])
                crossings->activation[i] =
                    time - step * (v[i] - crossings->threshold[i]) / (v[i] - last);
        } else if (v[i] < crossings->recovery[i] && last >= crossings->recovery[i] &&
                   crossings->repolarisation[i] == INFINITY) {
            crossings->repolarisation[i] =
                time - step * (v[i] - crossings->recovery[i]) / (v[i] - last);
        }
        crossings->last[i] = v[i];
    }
}

void crossings_state(const Crossings *crossings, const char *prefix, State *state) {
    const char *names[] = {"last", "activation", "repolarisation"};
    double *arrays[] = {crossings->last, crossings->activation, crossings->repolarisation};
    for (int k = 0; k < LENGTH(arrays); k++)
        state_add(state, (StateArray){arena_format(state->arena, "%s_%s", prefix, names[k]),
                                      arrays[k], crossings->count, crossings->keys});
}
