#include "run/driver.h"

#include "run/console.h"
#include "run/progress.h"
#include "run/recorder.h"
#include "run/results.h"
#include "run/resume.h"
#include "run/signals.h"

#include <signal.h>

// The rows so far are written out every so often, so that a kill does not lose them.
static const double SAVE_SECONDS = 10, SAVE_SHARE = 0.01; // at most this share of the time

typedef struct {
    Run *run;
    Progress progress;
    bool stop_on_signal;
    int signal;       // that stopped the run, or 0
    double next_save; // by rank 0's clock
} TimeLoop;

static Status create(Arena *arena, const RunPlan *plan, Report *report, Run *run) {
    *run = (Run){.arena = arena,
                 .comm = plan->comm,
                 .settings = plan->settings,
                 .folder = plan->folder,
                 .report = report,
                 .saved_step = NO_INDEX};
    run->measures = ecg_measure(arena, &run->rows);
    timers_switch(&run->timers, STAGE_MESH);
    TRY(simulation_create(arena, plan->cache, plan->settings, &run->timers, report,
                          &run->simulation));
    if (plan->settings->output.profile &&
        simulation_metrics(run->simulation)->local_mesh->mesh.dimension != 1)
        return REFUSE(report, case_origin(plan->settings, "output", "profile"),
                      "output.profile needs a mesh of lines; remove it, and set "
                      "output.field_interval to see the fields");
    double recorded_bytes = 0;
    TRY(recorder_check(run, &recorded_bytes));
    console_print_plan(run, recorded_bytes);
    return STATUS_OK;
}

Status driver_check(Arena *arena, const RunPlan *plan, Report *report) {
    return create(arena, plan, report, NEW(arena, Run, 1));
}

// Earlier results are replaced only by a checkpoint or by the end of this run.
static bool may_commit(const Run *run) {
    return run->comm->rank == 0 && !folder_holds_earlier_results(run->folder);
}

static Status start(Run *run) {
    Checkpoint *checkpoint = NULL;
    CheckpointLabel label;
    TRY(resume_find(run, &checkpoint, &label));
    recorder_create(run, label.row_count);
    TRY(simulation_start(run->simulation));
    timers_switch(&run->timers, STAGE_OUTPUT);
    if (checkpoint)
        TRY(resume_restore(run, checkpoint));
    TRY(recorder_start(run));
    // A viewer can then follow the fields as they grow.
    if (comm_any(run->comm, run->fields && may_commit(run)))
        TRY(results_save(run, false));
    return STATUS_OK;
}

// Signals and clocks differ between the ranks, so they agree on both, in one reduction.
static Status save_if_due(TimeLoop *loop) {
    Run *run = loop->run;
    const GlobalIndex step = simulation_steps_taken(run->simulation);
    const GlobalIndex every = run->settings->output.checkpoint_every;
    if (step == run->settings->step_count)
        return STATUS_OK;
    const double now = clock_seconds();
    double requests[] = {loop->stop_on_signal ? -signals_received() : 0,
                         may_commit(run) && now > loop->next_save ? -1 : 0};
    comm_min_array(run->comm, requests, LENGTH(requests));
    loop->signal = -(int)requests[0];
    const bool checkpoint = loop->signal || (every && step % every == 0);
    if (!checkpoint && requests[1] == 0)
        return STATUS_OK;
    const Status status = results_save(run, checkpoint);
    run->write_failed = status != STATUS_OK;
    loop->next_save = clock_seconds() + fmax(SAVE_SECONDS, (clock_seconds() - now) / SAVE_SHARE);
    return status;
}

static Status take_step(Run *run) {
    const CommCounters before = *run->comm->traffic;
    TRY(simulation_step(run->simulation));
    timers_switch(&run->timers, STAGE_OUTPUT);
    run->traffic.messages += run->comm->traffic->messages - before.messages;
    run->traffic.reductions += run->comm->traffic->reductions - before.reductions;
    return recorder_sample(run);
}

static Status take_steps(TimeLoop *loop) {
    Run *run = loop->run;
    while (!loop->signal && simulation_steps_taken(run->simulation) < run->settings->step_count) {
        TRY(take_step(run));
        progress_update(&loop->progress, simulation_time(run->simulation));
        TRY(save_if_due(loop));
    }
    return STATUS_OK;
}

static Status advance(TimeLoop *loop) {
    Run *run = loop->run;
    if (loop->stop_on_signal)
        signals_catch(SIGINT);
    loop->next_save = clock_seconds() + SAVE_SECONDS;
    loop->progress = progress_begin(run->report->notes, simulation_time(run->simulation),
                                    run->settings->step * (double)run->settings->step_count);
    const Status status = take_steps(loop);
    progress_end(&loop->progress);
    TRY(status);
    run->outcome = loop->signal ? RUN_STOPPED : RUN_FINISHED;
    return loop->signal ? STATUS_OK : simulation_finish(run->simulation);
}

// Saves what the run has recorded. But if it never started, or could not write, it must not replace
// the results of an earlier run. The user is told of the first error, whatever fails afterwards.
static Status conclude_failure(Run *run, Status status, bool started) {
    const bool may_replace = started && !run->write_failed;
    if (!may_replace && !comm_any(run->comm, may_commit(run)))
        return status;
    const char *error = arena_format(run->arena, "%s", run->report->error);
    if (!may_replace && run->comm->rank == 0)
        folder_discard_staged(run->folder);
    run->outcome = RUN_FAILED;
    if (results_conclude(run) == STATUS_OK)
        console_print_results(run);
    report_error(run->report, NOWHERE, "%s", error);
    return status;
}

static Status conclude_stop(const Run *run, int signal_number) {
    const char *words = arena_format(
        run->arena, "%s stopped the run at %g ms; go on from its checkpoint with --resume",
        signal_name(signal_number), simulation_time(run->simulation));
    // A batch queue's signal is an expected end, with status 0. Ctrl-C is a failure, so that it
    // also
    // ends a script that started the run.
    if (signal_number == SIGINT)
        return FAIL(run->report, "%s", words);
    if (run->report->alerts)
        fprintf(run->report->alerts, "%s\n", words);
    return STATUS_OK;
}

Status driver_run(Arena *arena, const RunPlan *plan, Report *report, RunResult *result) {
    Run *run = NEW(arena, Run, 1);
    TimeLoop loop = {.run = run, .stop_on_signal = plan->stop_on_signal};
    if (plan->stop_on_signal)
        signals_catch(SIGUSR1);
    Status status = create(arena, plan, report, run);
    *result = (RunResult){.measures = run->measures};
    TRY(status);
    if (plan->stop_on_signal)
        signals_catch(SIGTERM); // no sooner, since meshing is slow and has nothing to save
    status = start(run);
    if (status == STATUS_FAILED && !run->resumed)
        return conclude_failure(run, status, false);
    TRY(status);
    status = advance(&loop);
    if (status != STATUS_OK)
        return conclude_failure(run, status, true);
    TRY(results_conclude(run));
    console_print_results(run);
    *result = (RunResult){loop.signal != 0, run->measures};
    return loop.signal ? conclude_stop(run, loop.signal) : STATUS_OK;
}
