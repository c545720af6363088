// The surface between heart and torso. Functions and currents on it are vectors of the torso's
// space, zero away from it. Every function is collective.
#pragma once

#include "coupling/coupling.h"

typedef struct {
    Heart *heart;
    Torso *torso;
    Ground *ground;
    Index count;  // of its owned nodes
    Index *nodes; // their entries in the torso's space,
    Index *twins; // and in a continuous space on the heart
    bool *mask;   // for each local entry of the torso's space
    double *ones; // for each facet of the local mesh: 1 on the interface, else 0
} Interface;

Interface *interface_create(Arena *arena, const Coupling *coupling);
// From a continuous heart's entries to the torso's; and back, times a scale.
void interface_to_torso(const Interface *interface, const double *in_heart, double *in_torso);
void interface_to_heart(const Interface *interface, double scale, const double *in_torso,
                        double *in_heart);

// The current that enters the torso, as scheme.flux has it.
typedef struct {
    const Interface *interface;
    const Matrix *facewise; // NULL for the variational flux
    double *values;
} Flux;

Flux flux_create(Arena *arena, const Interface *interface);
// Of the torso's present potential.
void flux_update(Flux *flux);
