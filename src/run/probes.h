// The points of [probes], at which the potentials are recorded. Both functions are collective.
#pragma once

#include "case/case.h"
#include "coupling/coupling.h"

typedef struct {
    const char *name;
    bool in_heart; // else it is in the torso
    LocatedPoint location;
} Probe;

typedef struct {
    Probe *probes;
    const char **columns; // of probes.csv
    int count, column_count;
    PointSet in_heart; // its keys are positions in `probes`
} Probes;

// Refuses a probe outside the body. `torso` is NULL for an isolated heart.
Status probes_create(Arena *arena, const ProbeOptions *options, int count,
                     const FunctionSpace *heart, const FunctionSpace *torso, Report *report,
                     Probes *probes);
// Gives every rank the present value of each column, in mV.
Status probes_read(const Probes *probes, Coupling *coupling, double *values);
