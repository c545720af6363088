// The values of a function on the heart at its nodes. These are the mesh's nodes in a continuous
// space, and the Lagrange nodes of each element in a discontinuous one. There is one for each owned
// degree of freedom.
#pragma once

#include "fem/space.h"

typedef struct {
    const FunctionSpace *space;
    const Basis *basis;  // Lagrange's
    const double *table; // each function at each node; NULL if the entries are values already
    double *values;
} NodalValues;

NodalValues nodal_values_create(Arena *arena, const FunctionSpace *space);
// The result is x itself, or an array that the next call overwrites.
const double *nodal_values_of(const NodalValues *nodal, const double *x);
