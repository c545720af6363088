// PETSc's matrices and solvers, on our arrays. An error in PETSc ends the program with its message.
#pragma once

#include "base/report.h"
#include "linear/matrix.h"

typedef enum { KRYLOV_JACOBI, KRYLOV_AMG, FACTOR_CHOLMOD } Technique;

typedef struct {
    double setup_seconds, seconds; // of the processor
    GlobalIndex solves, iterations;
} Cost;

typedef struct Equations Equations;

// PETSc ends with the arena.
void equations_begin(Arena *arena);
// Keeps the matrix's arrays. Its set-up and its solves are added to `cost`.
Equations *equations_create(Arena *arena, const SparseMatrix *matrix, Technique technique,
                            Cost *cost);
// An iteration starts from what `x` holds.
Status equations_solve(Equations *equations, const double *b, double *x, Report *report);
