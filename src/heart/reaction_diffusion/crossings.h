// When V_m at some points first rises through its threshold, and when it has then recovered.
#pragma once

#include "base/state.h"

typedef struct {
    Index count;
    const GlobalIndex *keys;
    const double *threshold, *recovery;
    double *last; // V_m after the previous step
    // In ms, and infinite until they happen. The repolarisation is NAN at a point that was excited
    // again before it had recovered, since a later crossing belongs to another beat.
    double *activation, *repolarisation;
} ThresholdCrossings;

// A point that starts above its threshold is activated at time zero.
ThresholdCrossings crossings_create(Arena *arena, Index count, const GlobalIndex *keys,
                                    const double *threshold, const double *recovery,
                                    const double *v);
// Interpolates in the step that ends at `time`.
void crossings_record(const ThresholdCrossings *crossings, const double *v, double time,
                      double step);
void crossings_state(const ThresholdCrossings *crossings, const char *prefix,
                     CheckpointState *state);
