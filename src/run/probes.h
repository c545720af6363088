// The points of [probes]. Every function is collective.
#pragma once

#include "coupling/coupling.h"
#include "fem/find.h"

typedef struct {
    const char *name;
    bool in_heart;
    LocatedPoint found;
} Probe;

typedef struct {
    Probe *probes;
    const char **columns; // of probes.csv
    int count, column_count;
} Probes;

// Refuses a probe outside the body.
Status probes_create(Arena *arena, const Heart *heart, const Torso *torso, Probes *probes);
// A value for each column.
Status probes_read(const Probes *probes, Coupling *coupling, double *values);
