// The public interface, on top of a simulation.
#include "ecgsim/ecgsim.h"

#include "base/launch.h"
#include "run/simulation.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

// Each arena is a child of the one before.
struct ecgsim {
    Arena *arena;
    Arena *kept; // of the set-up cache
    Arena *run;
    Report report;
    Comm comm;
    CaseText text; // empty if loading failed
    SettingOverride *overrides;
    int override_count;
    SetupCache *cache;
    Case settings;
    StageTimers timers;
    Simulation *simulation; // NULL without a run
};

typedef struct {
    const char *name, *value;
    const double *number;
    const int *mpi_comm;
} CallArguments;

typedef Status ApiCall(ecgsim *sim, const CallArguments *arguments);

static const char no_memory[] = "out of memory; use a coarser mesh, or solver.linear = amg";

static void end_run(ecgsim *sim) {
    arena_destroy(sim->run);
    sim->run = NULL;
    sim->simulation = NULL;
    sim->report = (Report){.arena = sim->arena};
}

static Status act_within_memory(ecgsim *sim, ApiCall *action, const CallArguments *arguments) {
    jmp_buf exhausted;
    if (setjmp(exhausted) != 0) {
        end_run(sim);
        arena_destroy(sim->kept); // it may be half built
        sim->kept = NULL;
        return FAIL(&sim->report, "%s", no_memory);
    }
    arena_on_exhaustion(sim->arena, &exhausted);
    sim->report.error[0] = '\0';
    return action(sim, arguments);
}

// Every action runs in the C locale. Gmsh changes the locale of the whole process as it starts, so
// that is put back too.
static ecgsim_status act(ecgsim *sim, ApiCall *action, CallArguments arguments) {
    if (!sim)
        return ECGSIM_REFUSED;
    char *process_locale = strdup(setlocale(LC_ALL, NULL));
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    Status status = FAIL(&sim->report, "%s", no_memory);
    if (process_locale && plain) {
        const locale_t callers = uselocale(plain);
        status = act_within_memory(sim, action, &arguments);
        arena_on_exhaustion(sim->arena, NULL);
        if (strcmp(process_locale, setlocale(LC_ALL, NULL)) != 0)
            setlocale(LC_ALL, process_locale);
        uselocale(callers);
    }
    if (plain)
        freelocale(plain);
    free(process_locale);
    return (ecgsim_status)status;
}

static bool mpi_has_ended(void) {
    int ended;
    MPI_Finalized(&ended);
    return ended;
}

static void end_mpi(void) {
    if (!mpi_has_ended())
        MPI_Finalize();
}

static void free_communicator(void *mpi_comm) {
    MPI_Comm_free(mpi_comm);
}

static Status load(ecgsim *sim, const CallArguments *arguments) {
    if (!arguments->name)
        return REFUSE(&sim->report, NOWHERE, "the path is NULL; name a case file");
    int started;
    MPI_Initialized(&started);
    if (mpi_has_ended() || (arguments->mpi_comm && !started))
        return REFUSE(&sim->report, NOWHERE,
                      "MPI is not running; call this between MPI_Init and MPI_Finalize");
    if (!started) {
        launch_mpi();
        atexit(end_mpi);
    }
    MPI_Comm callers = arguments->mpi_comm ? MPI_Comm_f2c(*arguments->mpi_comm) : MPI_COMM_WORLD;
    if (!callers || callers == MPI_COMM_NULL)
        return REFUSE(&sim->report, NOWHERE, "that is no communicator; pass MPI_Comm_c2f(comm)");
    MPI_Comm own; // so that our messages never meet the caller's
    MPI_Comm_dup(callers, &own);
    sim->comm = comm_create(sim->arena, own);
    arena_defer(sim->arena, free_communicator, &sim->comm.mpi_comm);
    return case_read(sim->arena, &sim->comm, arguments->name, &sim->report, &sim->text);
}

static ecgsim_status create(CallArguments arguments, ecgsim **sim) {
    if (!sim)
        return ECGSIM_REFUSED;
    Arena *arena = arena_create(NULL);
    *sim = arena ? calloc(1, sizeof(ecgsim)) : NULL;
    if (!*sim) {
        arena_destroy(arena);
        return ECGSIM_FAILED;
    }
    (*sim)->arena = (*sim)->report.arena = arena;
    return act(*sim, load, arguments);
}

ecgsim_status ecgsim_load(const char *path, ecgsim **sim) {
    return create((CallArguments){.name = path}, sim);
}

ecgsim_status ecgsim_load_on(int mpi_comm, const char *path, ecgsim **sim) {
    return create((CallArguments){.name = path, .mpi_comm = &mpi_comm}, sim);
}

// Once MPI has ended, releasing its objects would abort the process: they are left to the exit.
void ecgsim_free(ecgsim *sim) {
    if (sim && !mpi_has_ended())
        arena_destroy(sim->arena);
    free(sim);
}

static Status check_usable(ecgsim *sim) {
    if (!sim->text.text)
        return REFUSE(&sim->report, NOWHERE, "no case is loaded; check the status of ecgsim_load");
    if (mpi_has_ended())
        return REFUSE(&sim->report, NOWHERE, "MPI has ended; call MPI_Finalize last");
    return STATUS_OK;
}

// A name that is set again leaves its earlier place, so that the list does not grow in a search.
static void forget(ecgsim *sim, const char *name) {
    int kept = 0;
    for (int i = 0; i < sim->override_count; i++)
        if (strcmp(sim->overrides[i].name, name) != 0)
            sim->overrides[kept++] = sim->overrides[i];
    sim->override_count = kept;
}

static Status set(ecgsim *sim, const CallArguments *arguments) {
    TRY(check_usable(sim));
    if (!arguments->name || (!arguments->value && !arguments->number))
        return REFUSE(&sim->report, NOWHERE, "a name or a value is NULL; pass two strings");
    end_run(sim);
    const SettingOverride override = {arena_format(sim->arena, "%s", arguments->name),
                                      arguments->number
                                          ? arena_format(sim->arena, "%.17g", *arguments->number)
                                          : arena_format(sim->arena, "%s", arguments->value),
                                      IN_FILE("ecgsim_set")};
    forget(sim, override.name);
    PUSH(sim->arena, sim->overrides, sim->override_count, override);
    return STATUS_OK;
}

ecgsim_status ecgsim_set(ecgsim *sim, const char *name, const char *value) {
    return act(sim, set, (CallArguments){.name = name, .value = value});
}

ecgsim_status ecgsim_set_number(ecgsim *sim, const char *name, double value) {
    return act(sim, set, (CallArguments){.name = name, .number = &value});
}

// Brings the readings up to date. Only a simulation that got so far becomes the run in progress.
static Status arrive(ecgsim *sim, Simulation *simulation) {
    TRY(simulation_read(simulation));
    if (simulation_steps_taken(simulation) == sim->settings.step_count)
        TRY(simulation_finish(simulation));
    sim->simulation = simulation;
    return STATUS_OK;
}

static Status start(ecgsim *sim, const CallArguments *arguments) {
    (void)arguments;
    TRY(check_usable(sim));
    end_run(sim);
    if (!sim->kept) {
        sim->kept = arena_create(sim->arena);
        sim->cache = setup_cache_create(sim->kept, &sim->comm);
    }
    sim->report.arena = sim->run = arena_create(sim->kept);
    TRY(case_parse(sim->run, &sim->text, sim->overrides, sim->override_count, 0, &sim->report,
                   &sim->settings));
    Simulation *simulation;
    TRY(simulation_create(sim->run, sim->cache, &sim->settings, &sim->timers, &sim->report,
                          &simulation));
    TRY(simulation_start(simulation));
    return arrive(sim, simulation);
}

ecgsim_status ecgsim_start(ecgsim *sim) {
    return act(sim, start, (CallArguments){0});
}

static Status step(ecgsim *sim, const CallArguments *arguments) {
    (void)arguments;
    TRY(check_usable(sim));
    if (!ecgsim_running(sim))
        return REFUSE(&sim->report, NOWHERE, "%s; call ecgsim_start",
                      sim->simulation ? "the run has reached time.end" : "no run is in progress");
    Simulation *simulation = sim->simulation;
    sim->simulation = NULL;
    TRY(simulation_step(simulation));
    return arrive(sim, simulation);
}

ecgsim_status ecgsim_step(ecgsim *sim) {
    return act(sim, step, (CallArguments){0});
}

int ecgsim_running(const ecgsim *sim) {
    return sim && sim->simulation &&
           simulation_steps_taken(sim->simulation) < sim->settings.step_count;
}

double ecgsim_time(const ecgsim *sim) {
    return sim && sim->simulation ? simulation_time(sim->simulation) : NAN;
}

static SimulationReadings readings(const ecgsim *sim) {
    return sim && sim->simulation ? *simulation_readings(sim->simulation) : (SimulationReadings){0};
}

static bool is_within(int index, int count) {
    return index >= 0 && index < count;
}

int ecgsim_lead_count(const ecgsim *sim) {
    return readings(sim).lead_count;
}

const char *ecgsim_lead_name(const ecgsim *sim, int lead) {
    const SimulationReadings now = readings(sim);
    return is_within(lead, now.lead_count) ? now.lead_names[lead] : NULL;
}

double ecgsim_lead(const ecgsim *sim, int lead) {
    const SimulationReadings now = readings(sim);
    return is_within(lead, now.lead_count) ? now.leads[lead] : NAN;
}

int ecgsim_probe_count(const ecgsim *sim) {
    return readings(sim).probe_count;
}

const char *ecgsim_probe_name(const ecgsim *sim, int probe) {
    const SimulationReadings now = readings(sim);
    return is_within(probe, now.probe_count) ? now.probe_names[probe] : NULL;
}

double ecgsim_probe(const ecgsim *sim, int probe) {
    const SimulationReadings now = readings(sim);
    return is_within(probe, now.probe_count) ? now.probes[probe] : NAN;
}

const char *ecgsim_error(const ecgsim *sim) {
    return sim ? sim->report.error
               : "there is no handle: it is NULL, or memory ran out as it was made";
}

const char *ecgsim_warning(const ecgsim *sim, int index) {
    return sim && is_within(index, sim->report.warning_count) ? sim->report.warnings[index] : NULL;
}

const char *ecgsim_version(void) {
    return ECGSIM_VERSION;
}
