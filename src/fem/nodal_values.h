// A function on the heart by its values at points: the nodes, or each element's Lagrange nodes.
// There is a point for each owned entry of the space.
#pragma once

#include "fem/space.h"

typedef struct {
    const Space *space;
    const Basis *basis;  // Lagrange's
    const double *table; // each function at each node; NULL if the entries are values already
    double *values;
} NodalValues;

NodalValues nodal_values_create(Arena *arena, const Space *space);
// The result is x itself, or holds until the next call.
const double *nodal_values_of(const NodalValues *nodal, const double *x);
