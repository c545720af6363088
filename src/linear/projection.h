// An initial guess for A x = b from earlier solutions with the same matrix (Fischer, Comput.
// Methods Appl. Mech. Eng. 163, 1998). If v_1 ... v_k span those solutions and v_i^T A v_j is 1 for
// i = j and 0 otherwise, the guess with the least error in the energy norm is
//
//     x = sum over i of (v_i^T b) v_i.
//
// While the potentials change smoothly in time, this guess often meets the tolerance by itself.
#pragma once

#include "linear/layout.h"

typedef struct Projection Projection;

// The matrix must be symmetric, and positive on the solutions. The result lives in the arena.
Projection *projection_create(Arena *arena, const VectorLayout *layout);
// Sets x to the guess for b. Collective.
void projection_guess(Projection *projection, const double *b, double *x);
// Extends the basis by the correction that the solver added to the last guess. `product` is A times
// that correction. Collective.
void projection_learn(Projection *projection, const double *correction, const double *product);
