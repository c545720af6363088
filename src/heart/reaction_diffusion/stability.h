// Watches V_m for the two ways in which a run becomes unstable: it grows without bound, or it stays
// bounded and oscillates from step to step.
#pragma once

#include "base/state.h"
#include "cell/cells.h"
#include "fem/nodal_values.h"

typedef struct {
    const NodalValues *nodal;
    double bound, noticeable; // in mV: the largest sane V_m, and the least change that counts
    // For each node, if oscillations are watched for: V_m and its change in the last step, and how
    // many steps in a row it has reversed. Otherwise they are NULL.
    double *last, *change, *reversals;
} StabilityMonitor;

// Only a step that was not checked against the cells' limit can oscillate, so `unchecked_step`
// decides whether that is watched for. `v` is the initial V_m.
StabilityMonitor stability_create(Arena *arena, const NodalValues *nodal, const CellTraits *traits,
                                  bool unchecked_step, const double *v);
// After each step. Collective.
Status stability_check(const StabilityMonitor *stability, const double *v, Report *report);
void stability_state(const StabilityMonitor *stability, CheckpointState *state);
