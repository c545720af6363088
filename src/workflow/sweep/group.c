#include "workflow/sweep/group.h"

#include "base/assert.h"
#include "run/driver.h"
#include "run/signals.h"
#include "workflow/sweep/record.h"

#include <string.h>

typedef struct {
    int member;
    MemberStatus status;
    char error[MESSAGE_SIZE];
} MemberResult;

// The ranks of one sub-communicator. They run their members one after another, and keep the set-up
// from one member to the next.
typedef struct {
    Arena *arena;
    const Sweep *sweep;
    Comm comm;
    int index, count; // the number of this group, and how many groups there are
    SetupCache *cache;
    MemberResult *finished; // on the group's first rank only
    Index finished_count;
} RankGroup;

static void free_communicator(void *mpi_comm) {
    MPI_Comm_free(mpi_comm);
}

static RankGroup *group_create(Arena *arena, const Sweep *sweep, int waiting) {
    const Comm *all = sweep->plan->comm;
    const int most = all->size / (sweep->plan->ranks_per_run ? sweep->plan->ranks_per_run : 1);
    RankGroup *group = NEW(arena, RankGroup, 1);
    *group = (RankGroup){.arena = arena, .sweep = sweep, .count = waiting < most ? waiting : most};
    ASSERT(group->count >= 1 && group->count <= all->size);
    group->index = (int)((GlobalIndex)all->rank * group->count / all->size);
    MPI_Comm mpi_comm;
    MPI_Comm_split(all->mpi_comm, group->index, all->rank, &mpi_comm);
    group->comm = comm_create(arena, mpi_comm);
    arena_defer(arena, free_communicator, &group->comm.mpi_comm);
    group->cache = setup_cache_create(arena_create(arena), &group->comm);
    return group;
}

static Status run_in_folder(const RankGroup *group, Arena *arena, int member, FolderMode mode,
                            Report *report, RunResult *result) {
    Case *settings = NEW(arena, Case, 1);
    TRY(member_case(arena, group->sweep, member, report, settings));
    settings->leads.lead_field_file_is_borrowed = group->index > 0;
    RunPlan plan = {&group->comm, group->cache, settings, NULL, true};
    const char *directory = member_directory(arena, group->sweep, member);
    TRY(comm_agree(&group->comm, report,
                   group->comm.rank == 0
                       ? folder_open(arena, directory, mode, run_results, report, &plan.folder)
                       : STATUS_OK));
    return driver_run(arena, &plan, report, result);
}

// A member resumes from its checkpoint. If the checkpoint is refused, it starts from the beginning.
static Status resume_or_restart(const RankGroup *group, Arena *arena, int member, Report *report,
                                RunResult *result) {
    if (group->sweep->plan->mode == FOLDER_RESUME) {
        Arena *first = arena_create(arena);
        const Status status = run_in_folder(group, first, member, FOLDER_RESUME, report, result);
        if (status != STATUS_REFUSED)
            return status;
        arena_destroy(first);
    }
    return run_in_folder(group, arena, member, FOLDER_OVERWRITE, report, result);
}

static void log_result(const RankGroup *group, const MemberResult *ended, const char *headline,
                       double seconds) {
    const Sweep *sweep = group->sweep;
    Report log = {.notes = sweep->plan->log};
    const char *name = sweep->members[ended->member].name;
    if (ended->status == MEMBER_DONE)
        report_note(&log, "run     %s (%d of %d): done in %.1f s%s%s", name, ended->member + 1,
                    sweep->member_count, seconds, *headline ? "; " : "", headline);
    else
        report_note(&log, "run     %s (%d of %d): %s", name, ended->member + 1, sweep->member_count,
                    ended->status == MEMBER_WAITING ? "stopped at a checkpoint" : ended->error);
}

static void run_member(RankGroup *group, int member, Checksum fingerprint) {
    Arena *arena = arena_create(group->arena);
    Report report = {.arena = arena};
    RunResult result = {0};
    const double began = clock_seconds();
    Status status = resume_or_restart(group, arena, member, &report, &result);
    if (group->comm.rank == 0) {
        const char *directory = member_directory(arena, group->sweep, member);
        if (status != STATUS_REFUSED) // the run has replaced the results of any earlier record
            record_remove(arena, directory);
        if (status == STATUS_OK && !result.stopped)
            status = record_write(arena, directory, fingerprint, &result.measures, &report);
        MemberResult ended = {.member = member,
                              .status = result.stopped            ? MEMBER_WAITING
                                        : status == STATUS_OK     ? MEMBER_DONE
                                        : status == STATUS_FAILED ? MEMBER_FAILED
                                                                  : MEMBER_REFUSED};
        memcpy(ended.error, report.error, sizeof ended.error);
        log_result(group, &ended,
                   ended.status == MEMBER_DONE ? ecg_headline(arena, &result.measures) : "",
                   clock_seconds() - began);
        PUSH(group->arena, group->finished, group->finished_count, ended);
    }
    arena_destroy(arena);
}

static void gather_results(Arena *arena, const RankGroup *group, MemberState *states) {
    Index total;
    const MemberResult *finished =
        comm_allgather(group->arena, group->sweep->plan->comm, group->finished,
                       group->finished_count, sizeof(MemberResult), &total);
    for (Index i = 0; i < total; i++) {
        MemberState *state = &states[finished[i].member];
        state->status = finished[i].status;
        if (state->status == MEMBER_FAILED || state->status == MEMBER_REFUSED)
            state->error = arena_format(arena, "%s", finished[i].error);
    }
}

void groups_run(Arena *arena, const Sweep *sweep, MemberState *states, Report *report) {
    int *waiting = NULL, count = 0;
    for (int member = 0; member < sweep->member_count; member++)
        if (states[member].status == MEMBER_WAITING)
            PUSH(arena, waiting, count, member);
    if (count == 0)
        return;
    RankGroup *group = group_create(arena_create(arena), sweep, count);
    report_note(report, "sweep   %d of %d runs to do, %d at a time", count, sweep->member_count,
                group->count);
    for (int i = group->index; i < count && !comm_any(&group->comm, signals_received());
         i += group->count)
        run_member(group, waiting[i], states[waiting[i]].fingerprint);
    gather_results(arena, group, states);
    arena_destroy(group->arena);
}
