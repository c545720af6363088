// Preconditioners: exact or approximate inverses of the matrix of a linear system.
#pragma once

#include "base/setup_cache.h"
#include "linear/floating.h"
#include "linear/matrix.h"
#include "linear/operator.h"

typedef struct System System;

// The coarse level of a discontinuous space: its continuous piecewise linear functions, on which
// algebraic multigrid works well.
typedef struct {
    const System *system;
    const Matrix *prolongation, *restriction; // ready for products
} Coarse;

// A matrix, and what the solvers need to know about it. It owns none of these.
struct System {
    Matrix *matrix;
    const Matrix *symmetric_stand_in; // what is preconditioned; NULL if the matrix is symmetric
    const bool *fixed;                // marks the local entries with a Dirichlet value, or NULL
    const Floating *floating;         // the null space, or NULL
    const Coarse *coarse;             // or NULL
    Index floating_offset;            // where the owned entries that `floating` describes begin
    const char *name;                 // of its preconditioner in the set-up cache
};

typedef enum {
    PRECONDITION_DIAGONAL, // Jacobi, or block Jacobi in a discontinuous space
    PRECONDITION_AMG,
    PRECONDITION_AMG_LIGHT, // aggressive coarsening: quick to set up, for a few solves
    PRECONDITION_DIRECT,
    PRECONDITION_DIRECT_SINGLE, // half the memory traffic; iteration restores the accuracy
} Precondition;

typedef struct {
    Operator *inverse;
    const char *method; // its name in the summary
    bool exact;         // one application solves the system to round-off
} Preconditioner;

// A factorisation or a multigrid hierarchy is kept in the cache, under the name of the system. With
// a NULL cache it lives in the arena. Collective.
Status preconditioner_create(Arena *arena, SetupCache *cache, const System *system,
                             Precondition kind, Report *report, Preconditioner *preconditioner);
// The block diagonal preconditioner for the layout that layout_join makes of `first` and `second`.
Preconditioner preconditioner_pair(Arena *arena, const Layout *first, Preconditioner of_first,
                                   const Layout *second, Preconditioner of_second);
