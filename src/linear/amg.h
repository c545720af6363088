// Algebraic multigrid as a preconditioner: one V-cycle of hypre's BoomerAMG (Henson and Yang,
// Appl. Numer. Math. 41, 2002). The cycle is a symmetric operator, as conjugate gradients require.
#pragma once

#include "linear/matrix.h"
#include "linear/operator.h"

// Aggressive coarsening halves the set-up and the cost of a cycle, and needs twice the cycles.
typedef enum { COARSENING_STANDARD, COARSENING_AGGRESSIVE } Coarsening;

// The matrix must be symmetric and positive definite. The result lives in the arena, and keeps no
// pointer into the matrix. Collective.
Status amg_create(Arena *arena, const SparseMatrix *matrix, Coarsening coarsening, Report *report,
                  LinearOperator **inverse);
