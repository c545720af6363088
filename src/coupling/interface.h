// The surface between heart and torso. Functions and currents on it are vectors of the torso's
// space, zero away from it. Every function is collective.
#pragma once

#include "coupling/coupling.h"
#include "fem/trace_operator.h"

typedef struct {
    Coupling *coupling;
    Heart *heart;
    Torso *torso;
    Ground *ground;

    Index count;  // of its owned nodes
    Index *nodes; // their entries in the torso's space
    bool *mask;   // for each local entry of the torso's space
    double *ones; // for each facet of the local mesh: 1 on the interface, else 0
} Interface;

// The coupling's ground must have been made.
Interface *interface_create(Arena *arena, Coupling *coupling);

// The current that enters the torso at each node of the interface. The variational flux is the
// residual of the torso's equations, and the facewise flux is sigma_T grad u_T . n on each face.
typedef struct {
    const Interface *interface;
    const SparseMatrix *facewise; // NULL for the variational flux
    double *values;
} InterfaceFlux;

InterfaceFlux flux_create(Arena *arena, const Interface *interface);
// Of the torso's present potential.
void flux_update(InterfaceFlux *flux);
