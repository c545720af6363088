// Watches V_m for the two ways in which a run goes unstable: it grows without bound, or it stays
// bounded and swings from step to step.
#pragma once

#include "fem/nodal_values.h"

#include "heart/heart.h"

typedef struct {
    const Heart *heart;
    const NodalValues *nodal;
    double bound, swing;
    // Only for a step that may be too long; else NULL.
    double *last, *change, *swings;
} Stability;

Stability stability_create(Arena *arena, const Heart *heart, const NodalValues *nodal);
// After each step. Collective.
Status stability_check(const Stability *stability);
void stability_state(const Stability *stability, State *state);
