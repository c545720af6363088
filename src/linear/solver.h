// Solves one system of equations again and again, with new right-hand sides.
#pragma once

#include "linear/preconditioner.h"

typedef enum {
    GUESS_ZERO,
    // The last solutions, and what that solve left of its residual is added to this one's load. For
    // increments in time: their errors then cancel, where they would add up.
    GUESS_CARRY,
    GUESS_PROJECT, // on many earlier solutions; worth it where an iteration is dear
} Guess;

typedef struct SolverFacts {
    const char *name, *method;
    GlobalIndex unknowns, solves, iterations;
    struct SolverFacts *next;
} SolverFacts;

typedef struct {
    const char *name; // in messages and the summary
    Guess guess;
    // The residual must fall below this share of the largest right-hand side so far. That ties the
    // error to the size of the signal, and spends no effort on its quiet parts.
    double tolerance;
    int max_iterations;
    bool varying;       // make room for solver_solve_varying
    SolverFacts *facts; // where to keep count, or NULL
} SolverOptions;

typedef struct Solver Solver;

// The system's matrix and mask must outlive the solver.
Solver *solver_create(Arena *arena, const System *system, Preconditioner preconditioner,
                      const SolverOptions *options);
// `held` has the values of the fixed entries and zeros elsewhere; NULL holds them at zero. Its
// ghosts are updated. b and x may be the same vector. Collective.
Status solver_solve(Solver *solver, const double *b, double *dirichlet, double *x, Report *report);
// Aside from the sequence of solves: from a zero guess, with the fixed entries at zero, and with no
// effect on later solves. Collective.
Status solver_solve_aside(Solver *solver, const double *b, double *x, Report *report);
// Solves with an operator near the system's matrix, such as a Jacobian, from a zero guess until
// the residual is `reduction` times |b|. The fixed entries of x are zero. Collective.
Status solver_solve_varying(Solver *solver, Operator *matrix, const double *b, double reduction,
                            double *x, Report *report);
// Zeroes the fixed entries.
void solver_mask(const Solver *solver, double *vector);
SolverFacts solver_facts(const Solver *solver);
