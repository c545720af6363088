// The potential u in a conductor,
//     -div (sigma grad u) = f,
// with its boundary conditions, solved for many loads. Where no Dirichlet or Robin condition ties
// it down, u is known only up to a constant, and its mean is taken off. Every function is
// collective.
#pragma once

#include "fem/boundary_conditions.h"
#include "linear/context.h"

// All that these point to must outlive the problem.
typedef struct {
    const char *name;       // of the solver, in messages and in the summary
    const char *cache_name; // of its preconditioner in the set-up cache; NULL for the same
    const FunctionSpace *space;
    const BoundaryConditions *boundary;
    SparseMatrix *matrix;
    const SparseMatrix *robin; // the part of the matrix that is a Robin term, or NULL
    const bool *also_fixed;    // further Dirichlet entries, for each local entry; or NULL
    const double *volumes;     // the weights of the mean
    bool once;                 // there will be a few unrelated solves, and no sequence in time
} EllipticOptions;

typedef struct {
    Arena *arena;
    const SolverContext *context;
    EllipticOptions options;
    LinearSystem system;
    LinearSolver *solver; // set up by the first solve
    double *dirichlet;    // NULL if all Dirichlet values are zero
    // If one node is grounded and its potential is not zero: that node. The solve takes it at zero
    // and adds the constant afterwards, so that the constant does not loosen the relative
    // tolerance.
    DirichletSet reference;
} EllipticProblem;

// From a matrix that the caller has assembled in a continuous space.
EllipticProblem *elliptic_create(Arena *arena, const SolverContext *context,
                                 const EllipticOptions *options);

typedef struct {
    const char *name;
    const FunctionSpace *space;
    const BoundaryConditions *boundary;
    const TensorField *sigma;
    const double *robin_weights; // for each facet of the local mesh, in S/cm^2; or NULL
    const SparseMatrix *like;    // as in assemble_new_stiffness
} EllipticOperator;

// From the coefficients, in a space of either kind.
Status elliptic_assemble(Arena *arena, const SolverContext *context,
                         const EllipticOperator *elliptic, EllipticProblem **problem);

// Overwrites the load. `given` has the values of the entries that are also fixed, or is NULL.
Status elliptic_solve(EllipticProblem *problem, double time, double *load, const double *given,
                      double *u);
// Sets the constants that a solve leaves open: a mean of zero on each piece that floats, and the
// potential of a reference node on the rest.
void elliptic_level(const EllipticProblem *problem, double time, double *u);
// The response to this load alone, with every Dirichlet value at zero. Nothing may float.
Status elliptic_solve_homogeneous(EllipticProblem *problem, const double *load, double *u);
