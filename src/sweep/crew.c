#include "sweep/crew.h"

#include "run/driver.h"
#include "run/signals.h"
#include "sweep/record.h"

#include <string.h>

typedef struct {
    int member;
    Fate fate;
    char error[MESSAGE_SIZE];
} Outcome;

// The ranks that run their members one after another, in one workshop.
typedef struct {
    Arena *arena;
    const Sweep *sweep;
    Comm comm;
    int index, count; // among the crews
    Workshop *workshop;
    Outcome *outcomes; // on its first rank
    Index outcome_count;
} Crew;

static void free_communicator(void *mpi_comm) {
    MPI_Comm_free(mpi_comm);
}

static Crew *form_crew(Arena *arena, const Sweep *sweep, int waiting) {
    const Comm *all = sweep->plan->comm;
    const int most = all->size / (sweep->plan->ranks_per_run ? sweep->plan->ranks_per_run : 1);
    Crew *crew = NEW(arena, Crew, 1);
    *crew = (Crew){.arena = arena, .sweep = sweep, .count = waiting < most ? waiting : most};
    crew->index = (int)((GlobalIndex)all->rank * crew->count / all->size);
    MPI_Comm mpi_comm;
    MPI_Comm_split(all->mpi_comm, crew->index, all->rank, &mpi_comm);
    crew->comm = comm_create(arena, mpi_comm);
    arena_defer(arena, free_communicator, &crew->comm.mpi_comm);
    crew->workshop = workshop_create(arena_create(arena), &crew->comm);
    return crew;
}

static Status attempt(const Crew *crew, Arena *arena, int member, FolderMode mode, Report *report,
                      RunResult *result) {
    Case *settings = NEW(arena, Case, 1);
    TRY(member_case(arena, crew->sweep, member, report, settings));
    settings->leads.lead_field_file_is_borrowed = crew->index > 0;
    RunPlan plan = {&crew->comm, crew->workshop, settings, NULL, true};
    const char *directory = member_directory(arena, crew->sweep, member);
    TRY(comm_agree(&crew->comm, report,
                   crew->comm.rank == 0
                       ? folder_open(arena, directory, mode, run_results, report, &plan.folder)
                       : STATUS_OK));
    return driver_run(arena, &plan, report, result);
}

// A member goes on from its checkpoint, and starts again if that is of no use.
static Status compute(const Crew *crew, Arena *arena, int member, Report *report,
                      RunResult *result) {
    if (crew->sweep->plan->mode == FOLDER_RESUME) {
        Arena *first = arena_create(arena);
        const Status status = attempt(crew, first, member, FOLDER_RESUME, report, result);
        if (status != STATUS_REFUSED)
            return status;
        arena_destroy(first);
    }
    return attempt(crew, arena, member, FOLDER_OVERWRITE, report, result);
}

static void tell(const Crew *crew, const Outcome *outcome, const char *headline, double seconds) {
    const Sweep *sweep = crew->sweep;
    Report log = {.notes = sweep->plan->log};
    const char *name = sweep->members[outcome->member].name;
    if (outcome->fate == FATE_DONE)
        report_note(&log, "run     %s (%d of %d): done in %.1f s%s%s", name, outcome->member + 1,
                    sweep->member_count, seconds, *headline ? "; " : "", headline);
    else
        report_note(&log, "run     %s (%d of %d): %s", name, outcome->member + 1,
                    sweep->member_count,
                    outcome->fate == FATE_WAITING ? "stopped at a checkpoint" : outcome->error);
}

static void run_member(Crew *crew, int member, Checksum fingerprint) {
    Arena *arena = arena_create(crew->arena);
    Report report = {.arena = arena};
    RunResult result = {0};
    const double began = clock_seconds();
    Status status = compute(crew, arena, member, &report, &result);
    if (crew->comm.rank == 0) {
        const char *directory = member_directory(arena, crew->sweep, member);
        if (status != STATUS_REFUSED) // the results that it spoke for are gone
            record_remove(arena, directory);
        if (status == STATUS_OK && !result.stopped)
            status = record_write(arena, directory, fingerprint, &result.measures, &report);
        Outcome outcome = {.member = member,
                           .fate = result.stopped            ? FATE_WAITING
                                   : status == STATUS_OK     ? FATE_DONE
                                   : status == STATUS_FAILED ? FATE_FAILED
                                                             : FATE_REFUSED};
        memcpy(outcome.error, report.error, sizeof outcome.error);
        tell(crew, &outcome, outcome.fate == FATE_DONE ? ecg_headline(arena, &result.measures) : "",
             clock_seconds() - began);
        PUSH(crew->arena, crew->outcomes, crew->outcome_count, outcome);
    }
    arena_destroy(arena);
}

static void share_outcomes(Arena *arena, const Crew *crew, Standing *standings) {
    Index total;
    const Outcome *outcomes = comm_gather(crew->arena, crew->sweep->plan->comm, crew->outcomes,
                                          crew->outcome_count, sizeof(Outcome), &total);
    for (Index i = 0; i < total; i++) {
        Standing *standing = &standings[outcomes[i].member];
        standing->fate = outcomes[i].fate;
        if (standing->fate == FATE_FAILED || standing->fate == FATE_REFUSED)
            standing->error = arena_format(arena, "%s", outcomes[i].error);
    }
}

void crews_run(Arena *arena, const Sweep *sweep, Standing *standings, Report *report) {
    int *waiting = NULL, count = 0;
    for (int member = 0; member < sweep->member_count; member++)
        if (standings[member].fate == FATE_WAITING)
            PUSH(arena, waiting, count, member);
    if (count == 0)
        return;
    Crew *crew = form_crew(arena_create(arena), sweep, count);
    report_note(report, "sweep   %d of %d runs to do, %d at a time", count, sweep->member_count,
                crew->count);
    for (int i = crew->index; i < count && !comm_any(&crew->comm, signals_received());
         i += crew->count)
        run_member(crew, waiting[i], standings[waiting[i]].fingerprint);
    share_outcomes(arena, crew, standings);
    arena_destroy(crew->arena);
}
