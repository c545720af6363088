#include "sweep/sweep.h"

#include "run/signals.h"
#include "sweep/crew.h"
#include "sweep/record.h"

#include <signal.h>

static const char *const results[] = {"sweep.csv", NULL}, *const no_results[] = {NULL};

static Status find_earlier_run(Arena *arena, const Sweep *sweep, int member, Report *report,
                               Standing *standing) {
    const char *directory = member_directory(arena, sweep, member);
    if (sweep->plan->mode == FOLDER_OVERWRITE)
        return record_mark_replaceable(arena, directory, report);
    Record record;
    TRY(record_read(arena, directory, report, &record));
    const bool done = record.found && record.fingerprint == standing->fingerprint;
    if (record.found && !done && !record.replaceable)
        return REFUSE(report, sweep->members[member].origin,
                      "%s was computed from other settings or files; undo the change, remove that "
                      "folder, or start again with --overwrite",
                      directory);
    standing->fate = done ? FATE_DONE : FATE_WAITING;
    return STATUS_OK;
}

// Reads every member's case before any is run. A fault that they all have refuses the sweep; any
// other is left for its member to meet.
static Status survey(Arena *arena, const Sweep *sweep, Report *report, Standing *standings) {
    FileSums sums = {.arena = arena};
    bool any_good = false;
    for (int member = sweep->member_count - 1; member >= 0; member--) {
        Report own = {.arena = arena_create(arena)};
        Case parsed;
        if (member_case(own.arena, sweep, member, &own, &parsed) == STATUS_OK) {
            any_good = true;
            standings[member].fingerprint = case_fingerprint(&parsed, &sums);
        }
        if (member == 0 && !any_good)
            return REFUSE(report, NOWHERE, "%s", own.error);
        arena_destroy(own.arena);
    }
    for (int member = 0; member < sweep->member_count; member++) {
        Arena *scratch = arena_create(arena);
        TRY(find_earlier_run(scratch, sweep, member, report, &standings[member]));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static Status prepare(Arena *arena, const Sweep *sweep, Report *report, Standing *standings,
                      Folder **folder) {
    const SweepPlan *plan = sweep->plan;
    const FolderMode mode = plan->mode == FOLDER_KEEP ? FOLDER_RESUME : plan->mode;
    TRY(folder_open(arena, plan->directory, mode, results, report, folder));
    if (plan->mode == FOLDER_KEEP &&
        (folder_holds(*folder, results[0]) || folder_holds(*folder, "runs")))
        return REFUSE(report, IN_FILE(plan->directory),
                      "this folder already holds a sweep; go on with --resume, replace it with "
                      "--overwrite, or choose another folder with --output");
    Folder *runs; // held here, so that no member removes it as another enters it
    TRY(folder_open(arena, folder_file(arena, *folder, "runs"), mode, no_results, report, &runs));
    return survey(arena, sweep, report, standings);
}

static Status publish(Arena *arena, const Sweep *sweep, const Standing *standings, Folder *folder,
                      Report *report) {
    FILE *stream;
    TRY(folder_draft(folder, results[0], report, &stream));
    TRY(sweep_table_write(arena, sweep, standings, stream, report));
    TRY(folder_publish(folder, report));
    report_note(report, "wrote   %s, and the results of each run in %s/",
                folder_file(arena, folder, results[0]), folder_file(arena, folder, "runs"));
    return STATUS_OK;
}

static Status conclude(Arena *arena, const Sweep *sweep, const Standing *standings, Folder *folder,
                       Report *report) {
    int tally[FATE_COUNT] = {0}, first_bad = NO_INDEX;
    for (int member = sweep->member_count - 1; member >= 0; member--) {
        tally[standings[member].fate]++;
        first_bad = standings[member].error ? member : first_bad;
    }
    if (tally[FATE_REFUSED] == sweep->member_count)
        return REFUSE(report, NOWHERE, "%s", standings[0].error);
    TRY(publish(arena, sweep, standings, folder, report));
    const char *stop =
        arena_format(arena, "the sweep was stopped with %d of %d runs to do; go on with --resume",
                     tally[FATE_WAITING], sweep->member_count);
    // As for one run, a queue's signal is part of the plan, and Ctrl-C is not.
    if (tally[FATE_WAITING] > 0 && signals_received() == SIGINT)
        return FAIL(report, "%s", stop);
    if (tally[FATE_WAITING] > 0)
        report_warning(report, NOWHERE, "%s", stop);
    if (first_bad == NO_INDEX)
        return STATUS_OK;
    return FAIL(report,
                "%d of %d runs gave no result; sweep.csv has each cause. The first is '%s': %s",
                tally[FATE_FAILED] + tally[FATE_REFUSED], sweep->member_count,
                sweep->members[first_bad].name, standings[first_bad].error);
}

Status sweep_run(Arena *arena, const SweepPlan *plan, Report *report) {
    const Comm *comm = plan->comm;
    signals_catch(SIGUSR1);
    Sweep sweep;
    TRY(comm_agree(comm, report, sweep_read(arena, plan, report, &sweep)));
    Standing *standings = NEW(arena, Standing, sweep.member_count);
    Folder *folder = NULL;
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? prepare(arena, &sweep, report, standings, &folder)
                                   : STATUS_OK));
    comm_broadcast(comm, 0, standings, (size_t)sweep.member_count * sizeof *standings);
    crews_run(arena, &sweep, standings, report);
    return comm_agree(comm, report,
                      comm->rank == 0 ? conclude(arena, &sweep, standings, folder, report)
                                      : STATUS_OK);
}
