// Solves A x = b for one matrix and a sequence of right-hand sides, such as one for each time step.
// Entries with a Dirichlet value g are eliminated: the other rows are solved with b - A g. An exact
// preconditioner is applied once. Any other is used in conjugate gradients, or in GMRES if A is not
// symmetric.
#pragma once

#include "linear/preconditioner.h"

// Where an iteration starts.
typedef enum {
    GUESS_ZERO,
    // A running mean of the last solutions. The residual that the last solve left is added to the
    // next right-hand side. This is for increments in time, whose errors then cancel instead of
    // adding up.
    GUESS_CARRY_RESIDUAL,
    // The projection on earlier solutions (linear/projection.h), for expensive iterations.
    GUESS_PROJECTION,
} InitialGuess;

// What a solver has done so far, for the summary.
typedef struct SolverStatistics {
    const char *name, *method;
    GlobalIndex unknowns, solves, iterations;
    struct SolverStatistics *next;
} SolverStatistics;

typedef struct {
    const char *name; // in messages and the summary
    InitialGuess guess;
    // The norm of the residual must fall below this fraction of the largest right-hand side so far.
    // That ties the error to the size of the signal, and spends no effort on its quiet parts.
    double tolerance;
    int max_iterations;
    bool varying;            // allocate the workspace of solver_solve_varying
    SolverStatistics *facts; // where the solver counts its work, or NULL
} SolverOptions;

typedef struct LinearSolver LinearSolver;

// The solver lives in the arena. The system's matrix and null space, and the preconditioner, must
// outlive it.
LinearSolver *solver_create(Arena *arena, const LinearSystem *system, Preconditioner preconditioner,
                            const SolverOptions *options);
// `dirichlet` has the values of the Dirichlet entries and zeros elsewhere, and its ghosts are
// updated. NULL stands for all zeros. b and x may be the same vector. Collective.
Status solver_solve(LinearSolver *solver, const double *b, double *dirichlet, double *x,
                    Report *report);
// Solves outside the sequence: from a zero guess, with zero Dirichlet values, and with no effect on
// the guesses or the tolerance of later solves. Collective.
Status solver_solve_independent(LinearSolver *solver, const double *b, double *x, Report *report);
// Solves with an operator near the system's matrix, such as a Jacobian, from a zero guess until
// the residual is `reduction` times |b|. The Dirichlet entries of x are zero. Collective.
Status solver_solve_varying(LinearSolver *solver, LinearOperator *matrix, const double *b,
                            double reduction, double *x, Report *report);
// Sets the Dirichlet entries to zero.
void solver_zero_dirichlet(const LinearSolver *solver, double *vector);
SolverStatistics solver_statistics(const LinearSolver *solver);
