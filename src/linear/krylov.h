// Preconditioned conjugate gradients and restarted GMRES for A x = b (Saad, Iterative Methods for
// Sparse Linear Systems, 2nd edition, 2003, algorithms 9.1 and 9.5). Both stop when the 2-norm of
// the residual r = b - A x reaches a target.
//
// hypre's versions are not used because they apply the preconditioner before they test for
// convergence. A good initial guess leaves one iteration or none, so that would double the cost.
#pragma once

#include "linear/null_space.h"
#include "linear/operator.h"

typedef struct Krylov Krylov;

typedef struct {
    LinearOperator *matrix, *preconditioner;
    double target; // for the 2-norm of the residual
    int max_iterations;
    // If not NULL, residuals are kept clear of this null space, which describes the owned entries
    // from `null_space_offset` on.
    const NullSpace *null_space;
    Index null_space_offset;
} KrylovProblem;

typedef struct {
    int iterations;
    double initial_residual, residual; // 2-norms
} KrylovResult;

// The workspace of conjugate gradients if `symmetric`, or else of GMRES. It lives in the arena.
Krylov *krylov_create(Arena *arena, const VectorLayout *layout, bool symmetric);
// Solves A d = r, adds d to x, and leaves the remaining residual in r. Collective.
KrylovResult krylov_solve(Krylov *krylov, const KrylovProblem *problem, double *r, double *x);
// Makes r lie in the range of the matrix, if the problem has a null space. Collective.
void krylov_make_consistent(const KrylovProblem *problem, double *r);
