// What the activation and repolarisation times of the first beat come to, at the end of a run.
#pragma once

#include "run/probes.h"

typedef struct {
    double first, last; // in ms, and not finite if no node has a time
    double share;       // of the nodes that have one
    double *at_probes;  // for each probe; it has a meaning only for those in the heart
} TimeRange;

typedef struct {
    TimeRange activation, repolarisation;
    bool has_velocities; // false for a space whose values are not on the mesh's nodes
    MeasuredVelocities velocities;
    double refired_share; // of the nodes, which fired again before they had repolarised
    bool propagated;      // false if it is known that only stimulated tissue fired
} ActivationSummary;

// NULL if the heart's model cannot fire. Collective.
const ActivationSummary *activation_summarise(Arena *arena, const Heart *heart,
                                              const Probes *probes);
