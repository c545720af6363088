#include "linear/context.h"

SolverContext solver_context_create(Arena *arena, const Comm *comm, LinearPlan plan,
                                    Report *report) {
    return (SolverContext){.plan = plan,
                           .cache = setup_cache_create(arena, comm),
                           .log = COPY(arena, SolverLog, &(SolverLog){.arena = arena}, 1),
                           .timers = NEW(arena, StageTimers, 1),
                           .report = report};
}

Status solver_context_precondition(Arena *arena, const SolverContext *context,
                                   const LinearSystem *system, PreconditionerType kind,
                                   Preconditioner *preconditioner) {
    const TimedStage before = timers_switch(context->timers, STAGE_SOLVER_SETUP);
    TRY(preconditioner_create(arena, context->cache, system, kind, context->report,
                              preconditioner));
    timers_switch(context->timers, before);
    return STATUS_OK;
}

LinearSolver *solver_context_solver(Arena *arena, const SolverContext *context,
                                    const LinearSystem *system, Preconditioner preconditioner,
                                    SolverOptions options) {
    options.max_iterations = context->plan.max_iterations;
    SolverStatistics **last = &context->log->first;
    while (*last)
        last = &(*last)->next;
    options.facts = *last = NEW(context->log->arena, SolverStatistics, 1);
    return solver_create(arena, system, preconditioner, &options);
}
