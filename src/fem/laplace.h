// Solves Laplace's equation, div grad u = 0, on the heart, with Dirichlet values at some nodes.
#pragma once

#include "fem/space.h"
#include "linear/matrix.h"

// The matrix is kept for several solves.
typedef struct {
    const FunctionSpace *space;
    SparseMatrix *matrix;
} LaplaceProblem;

// Collective, as is the solve.
LaplaceProblem laplace_create(Arena *arena, const LocalMesh *local_mesh);
// Both arrays are for each local node of the local mesh, and need be right on owned nodes only. The
// values of the fixed nodes stay; those of the other heart nodes, ghosts included, are filled in.
// The rest of the boundary is insulated, and a piece of heart with no fixed node gets 0.
Status laplace_solve(Arena *arena, const LaplaceProblem *laplace, const bool *fixed, double *values,
                     Report *report);
