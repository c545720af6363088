// The null space of a pure Neumann problem. A connected piece of a conductor floats if no Dirichlet
// or Robin condition acts on it. The matrix A is then singular: with c the constant function on
// that piece, A c = 0. So A x = b has a solution only if c^T b = 0, and that solution is known only
// up to a multiple of c (Bochev and Lehoucq, SIAM Review 47, 2005).
#pragma once

#include "linear/matrix.h"

typedef struct {
    const VectorLayout *layout;
    int count;         // of floating pieces, on all ranks
    int *pieces;       // each owned entry's piece, or NO_INDEX if it does not float
    bool *anchors;     // marks one owned entry in each piece; NULL if nothing floats
    const double *one; // the coefficients of the constant function 1
    double *weights;   // a function's mean over a piece is its inner product with these
    double *sums;      // workspace, one for each piece
} NullSpace;

// `grounded` marks the owned entries with a Dirichlet or Robin condition, or is NULL if there are
// none. `volumes` are the integrals of the basis functions over the part of the conductor that
// means are taken over. The result lives in the arena, and keeps the pointer `one`. Collective.
NullSpace *null_space_create(Arena *arena, const SparseMatrix *matrix, const bool *grounded,
                             const double *one, const double *volumes);
// Makes c^T load = 0 on each piece. The excess current leaves at the anchor, as it would if the
// anchor were grounded. Collective.
void null_space_make_consistent(const NullSpace *null_space, double *load);
// Subtracts from x its mean on each floating piece. Collective.
void null_space_remove_mean(const NullSpace *null_space, double *x);
