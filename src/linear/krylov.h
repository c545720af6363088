// Conjugate gradients and GMRES. They are here, and not hypre's, because a good first guess leaves
// one iteration or none, and these apply the preconditioner only when they go on to use it.
#pragma once

#include "linear/floating.h"
#include "linear/operator.h"

typedef struct Krylov Krylov;

typedef struct {
    Operator *matrix, *preconditioner;
    double target; // for the 2-norm of the residual
    int max_iterations;
    // If not NULL, residuals are kept clear of this null space, which describes the owned entries
    // from `floating_offset` on.
    const Floating *floating;
    Index floating_offset;
} KrylovTask;

typedef struct {
    int iterations;
    double initial_residual, residual; // 2-norms
} KrylovResult;

// Conjugate gradients if `symmetric`, else restarted GMRES.
Krylov *krylov_create(Arena *arena, const Layout *layout, bool symmetric);
// Adds to x the solution of A d = r, and leaves in r what remains of it. Collective.
KrylovResult krylov_solve(Krylov *krylov, const KrylovTask *task, double *r, double *x);
// Makes a vector lie in the range of the task's matrix, if the task has a null space. Collective.
void krylov_make_consistent(const KrylovTask *task, double *r);
