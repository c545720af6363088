#include "workflow/study/study.h"

#include "norms/between.h"
#include "norms/exact.h"
#include "run/progress.h"
#include "workflow/study/runs.h"

#include <inttypes.h>

// The table so far is written after a run that took this long, so that a kill does not lose it.
static const double WORTH_SAVING_SECONDS = 2;

static void note_plan(const Study *study) {
    const StudyRun *largest = study->runs;
    GlobalIndex steps = 0;
    for (const StudyRun *run = study->runs; run < study->runs + study->run_count; run++) {
        largest = run->body.nodes > largest->body.nodes ? run : largest;
        steps += run->settings.step_count;
    }
    report_note(study->report, "case    %s", study->plan->settings->path);
    report_note(study->report,
                "study   %d series of %d levels, against %s; %" PRId64 " steps in all",
                study->convergence.series_count, study->convergence.level_count,
                study->has_reference ? "a reference run" : "the exact solution", steps);
    report_note(study->report, "largest %s: %" PRId64 " nodes, about %.0f MB", largest->label,
                largest->body.nodes, largest->predicted_bytes / 1e6);
}

static void note_run(const Study *study, const StudyRun *run) {
    const StudyLevel *result = run->result;
    ErrorKind kind = 0;
    while (kind < ERROR_KINDS && isnan(result->errors.norms[kind]))
        kind++;
    const char *outcome = run->error ? "; failed" : "";
    if (kind < ERROR_KINDS)
        outcome = arena_format(study->arena, "; error_%s %.4g", error_names[kind].name,
                               result->errors.norms[kind]);
    report_note(study->report, "run     %s: h %.4g cm, step %g ms, %s%s", run->label, result->h,
                result->step, describe_seconds(run->seconds).text, outcome);
}

static Status take_steps(const Study *study, Simulation *simulation, StudyRun *run) {
    const Case *settings = &run->settings;
    const double began = clock_seconds();
    // A log gets one line for each run, and a terminal a bar as well.
    Progress progress =
        progress_begin(study->report->notes, 0, settings->step * (double)settings->step_count);
    Status status = STATUS_OK;
    while (status == STATUS_OK && simulation_steps_taken(simulation) < settings->step_count) {
        status = simulation_step(simulation);
        if (progress.columns > 0)
            progress_update(&progress, simulation_time(simulation));
    }
    progress_end(&progress);
    run->stepping_seconds = clock_seconds() - began;
    return status;
}

static void keep_solver_statistics(Arena *arena, const SolverLog *log, StudyRun *run) {
    SolverStatistics **last = &run->solvers;
    for (const SolverStatistics *facts = log->first; facts; facts = facts->next) {
        *last = COPY(arena, SolverStatistics, facts, 1);
        (*last)->method = arena_format(arena, "%s", facts->method);
        last = &(*last)->next;
    }
}

// The simulation lives in `arena`.
static Status solve(Arena *arena, const Study *study, StudyRun *run, SimulationParts *solution) {
    const double began = clock_seconds();
    Simulation *simulation = NULL;
    TRY(simulation_create(arena, study->plan->cache, &run->settings, NEW(arena, StageTimers, 1),
                          study->report, &simulation));
    TRY(simulation_start(simulation));
    TRY(take_steps(study, simulation, run));
    TRY(simulation_finish(simulation));
    TRY(simulation_solution(simulation, solution));
    run->seconds = clock_seconds() - began;
    keep_solver_statistics(study->arena, simulation_metrics(simulation)->solvers, run);
    run->result->errors = simulation_metrics(simulation)->errors;
    return STATUS_OK;
}

// The reference run sets `*reference`, and the others read it.
static Status conduct(const Study *study, StudyRun *run, const SolutionCopy **reference) {
    Arena *arena = arena_create(study->arena);
    SimulationParts solution;
    const Status status = solve(arena, study, run, &solution);
    if (status != STATUS_OK)
        run->error = arena_format(study->arena, "%s", study->report->error);
    else if (study->has_reference && run == study->runs)
        *reference = solution_copy_create(study->arena, solution.heart, solution.torso);
    else if (!exact_given(&run->settings.exact))
        run->result->errors = errors_between(
            arena, solution_copy_create(arena, solution.heart, solution.torso), *reference);
    arena_destroy(arena);
    run->ended = true;
    note_run(study, run);
    return status;
}

// Earlier results are replaced only by a whole study.
static Status save_if_due(const Study *study, const StudyRun *run) {
    const bool due = study->plan->comm->rank == 0 && run->seconds > WORTH_SAVING_SECONDS &&
                     !folder_holds_earlier_results(study->plan->folder);
    return comm_any(study->plan->comm, due) ? study_write_results(study) : STATUS_OK;
}

static Status conclude(const Study *study) {
    convergence_warn_of_round_off(&study->convergence, study->report);
    TRY(study_write_results(study));
    if (study->plan->comm->rank == 0)
        report_note(study->report, "wrote   %s/: convergence.csv, convergence.svg, summary.json",
                    folder_path(study->plan->folder));
    const StudyRun *first = NULL;
    int failures = 0;
    for (const StudyRun *run = study->runs; run < study->runs + study->run_count; run++)
        if (run->error && failures++ == 0)
            first = run;
    if (!first)
        return STATUS_OK;
    return FAIL(study->report, "%d of the study's %d runs failed, first %s: %s", failures,
                study->run_count, first->label, first->error);
}

static Status begin(Arena *arena, const RunPlan *plan, const StudySource *source, Report *report,
                    Study *study) {
    *study = (Study){.arena = arena, .plan = plan, .report = report};
    TRY(study_prepare(study, source));
    note_plan(study);
    return STATUS_OK;
}

Status study_check(Arena *arena, const RunPlan *plan, const StudySource *source, Report *report) {
    Study study;
    return begin(arena, plan, source, report, &study);
}

Status study_run(Arena *arena, const RunPlan *plan, const StudySource *source, Report *report) {
    if (comm_any(plan->comm, plan->comm->rank == 0 && folder_mode(plan->folder) == FOLDER_RESUME))
        return REFUSE(report, plan->settings->study.origin,
                      "a study keeps no checkpoints to resume from; run it anew with --overwrite");
    Study study;
    TRY(begin(arena, plan, source, report, &study));
    const SolutionCopy *reference = NULL;
    for (StudyRun *run = study.runs; run < study.runs + study.run_count; run++) {
        const Status status = conduct(&study, run, &reference);
        if (study.has_reference && run == study.runs)
            TRY(study_name_run(&study, run, status));
        else
            TRY(save_if_due(&study, run));
    }
    return conclude(&study);
}
