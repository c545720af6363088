// case -> mesh -> anatomy -> heart <-> coupling <-> torso -> leads, probes and fields
#include "run/simulation.h"

#include "base/assert.h"
#include "case/options.h"
#include "coupling/methods.h"
#include "heart/models.h"
#include "norms/exact.h"
#include "output/lead_file.h"
#include "run/mesh_setup.h"
#include "run/warnings.h"
#include "run/workload.h"

struct Simulation {
    Arena *arena;
    const Case *settings;
    SolverContext context;
    SolverLog solvers;
    Anatomy anatomy;
    HeartOptions heart_options;
    Heart *heart;
    Torso *torso;       // NULL if the heart is isolated
    Coupling *coupling; // NULL until the simulation is started
    Leads leads;
    Probes probes;
    NodalValues nodal;
    FieldSnapshot *fields; // NULL until they are asked for
    SimulationReadings readings;
    SimulationMetrics metrics;
    double clock[2]; // for a checkpoint: the steps taken, and whether u_e is up to date
};

static Status create_models(Simulation *simulation, const LocalMesh *local_mesh) {
    Arena *arena = simulation->arena;
    const Case *settings = simulation->settings;
    const SolverContext *context = &simulation->context;
    const MeshCoordinates *coordinates = &simulation->anatomy.coordinates;
    timers_switch(context->timers, STAGE_ANATOMY);
    const AnatomyOptions anatomy = case_anatomy_options(arena, settings);
    TRY(anatomy_create(arena, context->cache, local_mesh, &anatomy, context->report,
                       &simulation->anatomy));
    const HeartOptions *heart = &simulation->heart_options;
    TRY(boundary_check(arena, local_mesh, heart->boundaries, &heart->space, context->report));
    TRY(exact_check(arena, &settings->exact, coordinates,
                    settings->step * (double)settings->step_count, context->report));
    TRY(heart_create(arena, context, &simulation->anatomy, heart, &simulation->heart));
    timers_switch(context->timers, STAGE_ASSEMBLY);
    const TorsoOptions torso = case_torso_options(settings);
    if (torso.tissue_count > 0)
        TRY(torso_create(arena, context, coordinates, &torso, &simulation->torso));
    return STATUS_OK;
}

static Status create_observers(Simulation *simulation) {
    Arena *arena = simulation->arena;
    const Case *settings = simulation->settings;
    const FunctionSpace *space = simulation->heart->space;
    Report *report = simulation->context.report;
    Probes *probes = &simulation->probes;
    timers_switch(simulation->context.timers, STAGE_OUTPUT);
    TRY(leads_create(arena, space->local_mesh, &settings->leads, report, &simulation->leads));
    TRY(probes_create(arena, settings->probes, settings->probe_count, space,
                      simulation->torso ? simulation->torso->space : NULL, report, probes));
    simulation->nodal = nodal_values_create(arena, space);
    heart_start_monitor(simulation->heart, &simulation->nodal, &probes->in_heart);
    const LeadSystem *system = &simulation->leads.system;
    simulation->readings = (SimulationReadings){.lead_names = system->lead_names,
                                                .probe_names = probes->columns,
                                                .leads = NEW(arena, double, system->lead_count),
                                                .probes = NEW(arena, double, probes->column_count),
                                                .lead_count = system->lead_count,
                                                .probe_count = probes->column_count};
    return STATUS_OK;
}

static PartitionQuality partition_quality(const VectorLayout *layout) {
    const Comm *comm = &layout->comm;
    const double most = comm_max(comm, layout->owned);
    return (PartitionQuality){most * comm->size / (double)layout->total,
                              comm_max(comm, layout->local - layout->owned)};
}

static void begin_metrics(Simulation *simulation) {
    const Heart *heart = simulation->heart;
    const Torso *torso = simulation->torso;
    SimulationMetrics *metrics = &simulation->metrics;
    *metrics = (SimulationMetrics){.local_mesh = heart->space->local_mesh,
                                   .inputs = heart->inputs,
                                   .plan = &simulation->context.plan,
                                   .torso_partition = {NAN, NAN},
                                   .scales = heart->domain->scales,
                                   .front_width =
                                       simulation->settings->step_count ? heart->front_width : NAN,
                                   .farthest_from_skin = simulation->leads.farthest_from_skin,
                                   .probes = &simulation->probes,
                                   .solvers = &simulation->solvers,
                                   .newton = &heart->newton,
                                   .errors = errors_unknown()};
    metrics->currents = current_balance(simulation->arena, heart->domain, torso);
    metrics->heart_partition = partition_quality(heart->space->layout);
    if (torso)
        metrics->torso_partition = partition_quality(torso->space->layout);
}

Status simulation_create(Arena *arena, SetupCache *cache, const Case *settings, StageTimers *timers,
                         Report *report, Simulation **created) {
    Simulation *simulation = *created = NEW(arena, Simulation, 1);
    *simulation = (Simulation){.arena = arena,
                               .settings = settings,
                               .solvers = {.arena = arena},
                               .heart_options = case_heart_options(settings)};
    timers_switch(timers, STAGE_MESH);
    const CachedMesh *mesh = NULL;
    TRY(mesh_setup(cache, settings, report, &mesh));
    const LocalMesh *local_mesh = &mesh->local_mesh;
    const Workload workload = workload_of(settings, local_mesh);
    simulation->context =
        (SolverContext){.plan = plan_linear(&local_mesh->comm, &settings->solver, &workload),
                        .cache = mesh->dependents,
                        .log = &simulation->solvers,
                        .timers = timers,
                        .report = report};
    warn_of_memory(settings, &simulation->context.plan, report);
    TRY(create_models(simulation, local_mesh));
    TRY(create_observers(simulation));
    begin_metrics(simulation);
    warn_before_run(settings, &simulation->metrics, report);
    return STATUS_OK;
}

// Puts the present time before the message of a failure.
static Status at_this_time(const Simulation *simulation, Status status) {
    Report *report = simulation->context.report;
    if (status == STATUS_FAILED)
        report_error(report, NOWHERE, "at t = %g ms, %s", simulation_time(simulation),
                     report->error);
    return status;
}

Status simulation_start(Simulation *simulation) {
    ASSERT(!simulation->coupling);
    const LeadSettings *leads = &simulation->settings->leads;
    CouplingOptions options = case_coupling_options(simulation->settings);
    if (leads->lead_field_file)
        options.store = lead_file_store(simulation->arena, &simulation->metrics.local_mesh->comm,
                                        leads->lead_field_file, leads->lead_field_file_is_borrowed,
                                        simulation->context.report);
    const Status status =
        coupling_create(simulation->arena, &options, simulation->heart, simulation->torso,
                        &simulation->leads.electrodes, &simulation->coupling);
    if (status == STATUS_OK)
        simulation->metrics.coupling = &simulation->coupling->results;
    return at_this_time(simulation, status);
}

static Status step(Simulation *simulation) {
    TRY(coupling_step(simulation->coupling));
    timers_switch(simulation->context.timers, STAGE_OUTPUT);
    const Status status = heart_monitor(simulation->heart);
    Report *report = simulation->context.report;
    if (status != STATUS_OK && simulation->coupling->options.kind == COUPLING_DIRICHLET_NEUMANN)
        report_error(report, NOWHERE, "%s, or set scheme.coupling = robin2", report->error);
    return status;
}

Status simulation_step(Simulation *simulation) {
    ASSERT(simulation->coupling);
    return at_this_time(simulation, step(simulation));
}

Status simulation_finish(Simulation *simulation) {
    const Case *settings = simulation->settings;
    SimulationMetrics *metrics = &simulation->metrics;
    metrics->activation =
        activation_summarise(simulation->arena, simulation->heart, &simulation->probes);
    if (exact_given(&settings->exact)) {
        TRY(at_this_time(simulation, coupling_update_ghosts(simulation->coupling)));
        metrics->errors =
            exact_errors(simulation->arena, &settings->exact, simulation->heart, simulation->torso);
    }
    warn_after_run(settings, metrics, simulation->context.report);
    return STATUS_OK;
}

GlobalIndex simulation_steps_taken(const Simulation *simulation) {
    return simulation->heart->steps;
}

double simulation_time(const Simulation *simulation) {
    return heart_time(simulation->heart);
}

const SimulationMetrics *simulation_metrics(const Simulation *simulation) {
    return &simulation->metrics;
}

const SimulationReadings *simulation_readings(const Simulation *simulation) {
    return &simulation->readings;
}

Status simulation_read(Simulation *simulation) {
    Coupling *coupling = simulation->coupling;
    const SimulationReadings *readings = &simulation->readings;
    TRY(at_this_time(simulation, leads_read(&simulation->leads, coupling, readings->leads)));
    return at_this_time(simulation, probes_read(&simulation->probes, coupling, readings->probes));
}

Status simulation_fields(Simulation *simulation, const FieldSnapshot **fields) {
    TRY(at_this_time(simulation, coupling_update_ghosts(simulation->coupling)));
    if (!simulation->fields)
        simulation->fields =
            field_snapshot_create(simulation->arena, &simulation->anatomy, &simulation->nodal);
    field_snapshot_update(simulation->fields, simulation->heart, simulation->torso);
    *fields = simulation->fields;
    return STATUS_OK;
}

SimulationParts simulation_solvers(const Simulation *simulation) {
    return (SimulationParts){simulation->heart, simulation->torso, &simulation->leads};
}

Status simulation_solution(Simulation *simulation, SimulationParts *solution) {
    *solution = simulation_solvers(simulation);
    return at_this_time(simulation, coupling_update_ghosts(simulation->coupling));
}

CheckpointState simulation_state(Arena *arena, Simulation *simulation) {
    CheckpointState state = {.arena = arena};
    simulation->clock[0] = (double)simulation->heart->steps;
    simulation->clock[1] = simulation->heart->u_current;
    state_add(&state, (StateArray){"clock", simulation->clock, LENGTH(simulation->clock), NULL});
    coupling_state(simulation->coupling, &state);
    return state;
}

void simulation_restored(Simulation *simulation) {
    heart_restored(simulation->heart, (GlobalIndex)simulation->clock[0], simulation->clock[1] != 0);
}
