// The potential in a conductor: an elliptic problem with its boundary conditions, solved at many
// times. Where nothing holds it, it floats, and its mean is taken off.
#pragma once

#include "fem/boundary_conditions.h"
#include "linear/floating.h"

typedef struct {
    const char *name;
    const Space *space;
    const BoundaryConditions *conditions;
    Matrix *matrix;
    const Matrix *symmetric_stand_in; // NULL if the matrix is symmetric
    const Coarse *coarse;             // of a discontinuous space
    const Matrix *robin;              // a part of the matrix that ties its rows down, or NULL
    const bool *also_fixed;           // for each local entry, or NULL
    const double *volumes;            // that the mean is taken over
    bool once;                        // a few unrelated solves, and no sequence in time
} EllipticOptions;

typedef struct {
    Arena *arena;
    const Scene *scene;
    EllipticOptions setup;
    System system;
    const Floating *floating;
    Solver *solver;    // set up by the first solve
    double *dirichlet; // NULL if all held values are zero
} EllipticProblem;

// Collective, as are the others.
EllipticProblem *elliptic_create(Arena *arena, const Scene *scene, const EllipticOptions *setup);
// The load is used up. `given` has the values of the entries that are also fixed, or is NULL.
Status elliptic_solve(EllipticProblem *potential, double time, double *load, const double *given,
                      double *u);
// The answer to this load alone, with every held value at zero. Nothing may float.
Status elliptic_solve_homogeneous(EllipticProblem *potential, const double *load, double *u);
