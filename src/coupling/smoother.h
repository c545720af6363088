// Diffuses a load along the interface, without changing its sum.
#pragma once

#include "coupling/interface.h"

typedef struct {
    const Interface *interface;
    const SparseMatrix *spread; // what a sweep brings to each node from the densities round it
    double *outflow, *inverse_areas, *density;
    int sweeps;
} InterfaceSmoother;

// A wave of number k loses the fraction k^2 squares[f] of its size, with `squares` in cm^2 by
// facet.
InterfaceSmoother smoother_create(Arena *arena, const Interface *interface, const double *squares);
// The load is in the torso's layout. Collective.
void smoother_apply(const InterfaceSmoother *smoother, double *load);
