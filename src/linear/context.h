// The services that all solvers of one simulation share: the choice of linear solvers, the cache
// of their preconditioners, the timers, and the report. It holds nothing of the model.
#pragma once

#include "base/timers.h"
#include "linear/plan.h"
#include "linear/solver.h"

// The statistics of every linear solver that was created. They outlive the solvers.
typedef struct {
    Arena *arena;
    SolverStatistics *first;
} SolverLog;

typedef struct {
    LinearPlan plan;
    SetupCache *cache;
    SolverLog *log;
    StageTimers *timers;
    Report *report;
} SolverContext;

// A context with an empty cache, an empty log and timers of its own, all in `arena`.
SolverContext solver_context_create(Arena *arena, const Comm *comm, LinearPlan plan,
                                    Report *report);
// Takes the preconditioner from the cache if the system is unchanged. Collective.
Status solver_context_precondition(Arena *arena, const SolverContext *context,
                                   const LinearSystem *system, PreconditionerType kind,
                                   Preconditioner *preconditioner);
// Creates a solver with the plan's limit on iterations, and enters it in the log.
LinearSolver *solver_context_solver(Arena *arena, const SolverContext *context,
                                    const LinearSystem *system, Preconditioner preconditioner,
                                    SolverOptions options);
