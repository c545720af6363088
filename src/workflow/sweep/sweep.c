#include "workflow/sweep/sweep.h"

#include "run/signals.h"
#include "workflow/sweep/group.h"
#include "workflow/sweep/record.h"

#include <signal.h>

static const char *const results[] = {"sweep.csv", NULL}, *const no_results[] = {NULL};

static Status find_earlier_run(Arena *arena, const Sweep *sweep, int member, Report *report,
                               MemberState *state) {
    const char *directory = member_directory(arena, sweep, member);
    if (sweep->plan->mode == FOLDER_OVERWRITE)
        return record_mark_replaceable(arena, directory, report);
    MemberRecord record;
    TRY(record_read(arena, directory, report, &record));
    const bool done = record.found && record.fingerprint == state->fingerprint;
    if (record.found && !done && !record.replaceable)
        return REFUSE(report, sweep->members[member].origin,
                      "%s was computed from other settings or files; undo the change, remove that "
                      "folder, or start again with --overwrite",
                      directory);
    state->status = done ? MEMBER_DONE : MEMBER_WAITING;
    return STATUS_OK;
}

// Parses every member's case before any is run. If none is valid, the sweep is refused. Otherwise
// an invalid one is reported when its turn comes, so that the others still run.
static Status check_members(Arena *arena, const Sweep *sweep, Report *report, MemberState *states) {
    ChecksumCache cache = {.arena = arena};
    bool any_good = false;
    for (int member = sweep->member_count - 1; member >= 0; member--) {
        Report own = {.arena = arena_create(arena)};
        Case parsed;
        if (member_case(own.arena, sweep, member, &own, &parsed) == STATUS_OK) {
            any_good = true;
            states[member].fingerprint = case_fingerprint(&parsed, &cache);
        }
        if (member == 0 && !any_good)
            return REFUSE(report, NOWHERE, "%s", own.error);
        arena_destroy(own.arena);
    }
    for (int member = 0; member < sweep->member_count; member++) {
        Arena *scratch = arena_create(arena);
        TRY(find_earlier_run(scratch, sweep, member, report, &states[member]));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static Status prepare(Arena *arena, const Sweep *sweep, Report *report, MemberState *states,
                      OutputFolder **folder) {
    const SweepPlan *plan = sweep->plan;
    const FolderMode mode = plan->mode == FOLDER_KEEP ? FOLDER_RESUME : plan->mode;
    TRY(folder_open(arena, plan->directory, mode, results, report, folder));
    if (plan->mode == FOLDER_KEEP &&
        (folder_holds(*folder, results[0]) || folder_holds(*folder, "runs")))
        return REFUSE(report, IN_FILE(plan->directory),
                      "this folder already holds a sweep; go on with --resume, replace it with "
                      "--overwrite, or choose another folder with --output");
    OutputFolder *runs; // open throughout, so that no member removes it while another enters it
    TRY(folder_open(arena, folder_file(arena, *folder, "runs"), mode, no_results, report, &runs));
    return check_members(arena, sweep, report, states);
}

static Status publish(Arena *arena, const Sweep *sweep, const MemberState *states,
                      OutputFolder *folder, Report *report) {
    FILE *stream;
    TRY(folder_stage(folder, results[0], report, &stream));
    TRY(sweep_results_write(arena, sweep, states, stream, report));
    TRY(folder_commit(folder, report));
    report_note(report, "wrote   %s, and the results of each run in %s/",
                folder_file(arena, folder, results[0]), folder_file(arena, folder, "runs"));
    return STATUS_OK;
}

static Status finish_sweep(Arena *arena, const Sweep *sweep, const MemberState *states,
                           OutputFolder *folder, Report *report) {
    int counts[MEMBER_STATUS_COUNT] = {0}, first_bad = NO_INDEX;
    for (int member = sweep->member_count - 1; member >= 0; member--) {
        counts[states[member].status]++;
        first_bad = states[member].error ? member : first_bad;
    }
    if (counts[MEMBER_REFUSED] == sweep->member_count)
        return REFUSE(report, NOWHERE, "%s", states[0].error);
    TRY(publish(arena, sweep, states, folder, report));
    const char *stop =
        arena_format(arena, "the sweep was stopped with %d of %d runs to do; go on with --resume",
                     counts[MEMBER_WAITING], sweep->member_count);
    // As for a single run, a stop by the batch system is expected, while Ctrl-C is a failure.
    if (counts[MEMBER_WAITING] > 0 && signals_received() == SIGINT)
        return FAIL(report, "%s", stop);
    if (counts[MEMBER_WAITING] > 0)
        report_warning(report, NOWHERE, "%s", stop);
    if (first_bad == NO_INDEX)
        return STATUS_OK;
    return FAIL(report,
                "%d of %d runs gave no result; sweep.csv has each cause. The first is '%s': %s",
                counts[MEMBER_FAILED] + counts[MEMBER_REFUSED], sweep->member_count,
                sweep->members[first_bad].name, states[first_bad].error);
}

Status sweep_run(Arena *arena, const SweepPlan *plan, Report *report) {
    const Comm *comm = plan->comm;
    signals_catch(SIGUSR1);
    Sweep sweep;
    TRY(comm_agree(comm, report, sweep_read(arena, plan, report, &sweep)));
    MemberState *states = NEW(arena, MemberState, sweep.member_count);
    OutputFolder *folder = NULL;
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? prepare(arena, &sweep, report, states, &folder) : STATUS_OK));
    comm_broadcast(comm, 0, states, (size_t)sweep.member_count * sizeof *states);
    groups_run(arena, &sweep, states, report);
    return comm_agree(comm, report,
                      comm->rank == 0 ? finish_sweep(arena, &sweep, states, folder, report)
                                      : STATUS_OK);
}
