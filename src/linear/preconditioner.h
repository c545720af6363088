// Inverses of a matrix, exact or approximate.
#pragma once

#include "linear/floating.h"
#include "linear/matrix.h"
#include "linear/operator.h"

typedef struct System System;

// The continuous linear functions within a discontinuous space, on which multigrid works.
typedef struct {
    const System *system;
    const Matrix *prolongation, *restriction; // prepared
} Coarse;

struct System {
    Matrix *matrix;
    const Matrix *symmetric_stand_in; // NULL if the matrix is symmetric
    const bool *fixed;                // for each local entry, or NULL: its value is given
    const Floating *floating;         // the matrix's null space, or NULL
    const Coarse *coarse;             // or NULL
    Index floating_offset;            // where the owned entries that `floating` describes begin
};

typedef enum {
    PRECONDITION_DIAGONAL, // by element blocks, in a discontinuous space
    PRECONDITION_AMG,
    PRECONDITION_AMG_LIGHT, // quick to set up, for a few solves
    PRECONDITION_DIRECT,
    PRECONDITION_DIRECT_SINGLE, // half the memory traffic; iteration restores the accuracy
} Precondition;

typedef struct {
    Operator *inverse;
    const char *method;
    bool exact; // to round-off
} Preconditioner;

// Keeps factorisations and multigrid hierarchies for the next user of the same matrix.
typedef struct Inverses Inverses;
Inverses *inverses_create(Arena *arena);
// Frees those that nobody has asked for since the last call.
void inverses_prune(Inverses *inverses);

// With no `shared`, all of it lives in the arena. Collective.
Status preconditioner_create(Arena *arena, Inverses *shared, const System *system,
                             Precondition kind, Report *report, Preconditioner *preconditioner);
// Block diagonal, for a layout that joins `first` and `second`.
Preconditioner preconditioner_pair(Arena *arena, const Layout *first, Preconditioner of_first,
                                   const Layout *second, Preconditioner of_second);
