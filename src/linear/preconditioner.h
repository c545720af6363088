// Preconditioners: exact or approximate inverses of the matrix of a linear system.
#pragma once

#include "base/setup_cache.h"
#include "linear/matrix.h"
#include "linear/null_space.h"
#include "linear/operator.h"

typedef struct LinearSystem LinearSystem;

// The coarse level of a discontinuous space: its continuous piecewise linear functions, on which
// algebraic multigrid works well.
typedef struct {
    const LinearSystem *system;
    const SparseMatrix *prolongation, *restriction; // ready for products
} CoarseSpace;

// A matrix, and what the solvers need to know about it. It owns none of these.
struct LinearSystem {
    SparseMatrix *matrix;
    const SparseMatrix
        *symmetric_approximation; // what is preconditioned; NULL if the matrix is symmetric
    const bool *fixed;            // marks the local entries with a Dirichlet value, or NULL
    const NullSpace *null_space;  // the null space, or NULL
    const CoarseSpace *coarse;    // or NULL
    Index null_space_offset;      // where the owned entries that `null_space` describes begin
    const char *name;             // of its preconditioner in the set-up cache
};

typedef enum {
    PRECONDITIONER_JACOBI, // Jacobi, or block Jacobi in a discontinuous space
    PRECONDITIONER_AMG,
    PRECONDITIONER_AMG_AGGRESSIVE, // aggressive coarsening: quick to set up, for a few solves
    PRECONDITIONER_DIRECT,
    PRECONDITIONER_DIRECT_SINGLE, // half the memory traffic; iteration restores the accuracy
} PreconditionerType;

typedef struct {
    LinearOperator *inverse;
    const char *method; // its name in the summary
    bool exact;         // one application solves the system to round-off
} Preconditioner;

// A factorisation or a multigrid hierarchy is kept in the cache, under the name of the system. With
// a NULL cache it lives in the arena. Collective.
Status preconditioner_create(Arena *arena, SetupCache *cache, const LinearSystem *system,
                             PreconditionerType kind, Report *report,
                             Preconditioner *preconditioner);
// The block diagonal preconditioner for the layout that layout_join makes of `first` and `second`.
Preconditioner preconditioner_block_diagonal(Arena *arena, const VectorLayout *first,
                                             Preconditioner of_first, const VectorLayout *second,
                                             Preconditioner of_second);
