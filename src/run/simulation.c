#include "run/simulation.h"

#include "heart/reaction_diffusion/calibration.h"
#include "heart/reaction_diffusion/stability.h"
#include "norms/exact.h"
#include "run/advice.h"

struct Simulation {
    Arena *arena;
    Stock *stock;
    Anatomy anatomy;
    Ledger ledger;
    Scene scene;
    Heart *heart;
    Torso *torso;
    Coupling *coupling;
    Ecg ecg;
    Probes probes;
    NodalValues nodal;
    Activation *activation;
    Stability stability;
    Painter *painter;
    Readings readings;
    SimulationFacts facts;
    double clock[2]; // for a checkpoint: the steps taken, and whether u is up to date
};

static Status create_solvers(Simulation *simulation) {
    Scene *scene = &simulation->scene;
    const Case *settings = scene->settings;
    timers_switch(scene->timers, STAGE_ANATOMY);
    TRY(anatomy_create(simulation->arena, settings, scene->local_mesh, scene->report,
                       &simulation->anatomy));
    for (int b = 0; b < settings->boundary_count; b++)
        TRY(scene_check_point(scene, &settings->boundaries[b].point));
    TRY(boundary_check(simulation->arena, scene));
    TRY(exact_check(simulation->arena, scene));
    AxisScales scales = UNSCALED;
    TRY(velocity_calibrate(simulation->arena, scene, &scales));
    timers_switch(scene->timers, STAGE_ASSEMBLY);
    TRY(heart_create(simulation->arena, scene, scales, &simulation->heart));
    return settings->torso_count ? torso_create(simulation->arena, scene, &simulation->torso)
                                 : STATUS_OK;
}

static Status create_observers(Simulation *simulation) {
    Arena *arena = simulation->arena;
    timers_switch(simulation->scene.timers, STAGE_OUTPUT);
    TRY(ecg_create(arena, &simulation->scene, &simulation->ecg));
    TRY(probes_create(arena, simulation->heart, simulation->torso, &simulation->probes));
    simulation->nodal = nodal_values_create(arena, simulation->heart->space);
    simulation->activation =
        activation_create(arena, simulation->heart, &simulation->nodal, &simulation->probes);
    simulation->stability = stability_create(arena, simulation->heart, &simulation->nodal);
    simulation->readings =
        (Readings){.lead_names = simulation->ecg.system.lead_names,
                   .probe_names = simulation->probes.columns,
                   .leads = NEW(arena, double, simulation->ecg.system.lead_count),
                   .probes = NEW(arena, double, simulation->probes.column_count),
                   .lead_count = simulation->ecg.system.lead_count,
                   .probe_count = simulation->probes.column_count};
    advise_on_resolution(simulation->heart);
    advise_on_balance(arena, simulation->heart, simulation->torso);
    return STATUS_OK;
}

// Of the mesh, and of the map that a prescribed heart read.
static Checksum sum_inputs(const Simulation *simulation) {
    const LocalMesh *local_mesh = simulation->scene.local_mesh;
    if (simulation->scene.settings->heart.model != HEART_PRESCRIBED)
        return local_mesh->whole.checksum;
    const Layout *layout = simulation->heart->space->layout;
    GlobalIndex sum = 0;
    for (Index i = 0; i < layout->owned; i++) {
        const double times[] = {activation_times(simulation->activation)[i],
                                repolarisation_times(simulation->activation)[i]};
        sum += (GlobalIndex)(checksum_bytes(layout->keys[i], times, sizeof times) >> 32);
    }
    sum = comm_total(&local_mesh->comm, sum);
    return checksum_bytes(local_mesh->whole.checksum, &sum, sizeof sum);
}

static void enter_partition(const Simulation *simulation) {
    const Comm *comm = &simulation->scene.local_mesh->comm;
    const Space *spaces[] = {simulation->heart->space,
                             simulation->torso ? simulation->torso->space : NULL};
    const char *names[][2] = {{"heart_imbalance", "heart_largest_halo"},
                              {"torso_imbalance", "torso_largest_halo"}};
    for (int k = 0; k < LENGTH(spaces) && spaces[k]; k++) {
        const Layout *layout = spaces[k]->layout;
        scene_figure(&simulation->scene, "partition", names[k][0],
                     comm_max(comm, layout->owned) * comm->size / (double)layout->total);
        scene_figure(&simulation->scene, "partition", names[k][1],
                     comm_max(comm, layout->local - layout->owned));
    }
}

Status simulation_create(Arena *arena, Workshop *workshop, const Case *settings,
                         StageTimers *timers, Report *report, Simulation **created) {
    Simulation *simulation = *created = NEW(arena, Simulation, 1);
    simulation->arena = simulation->ledger.arena = arena;
    timers_switch(timers, STAGE_MESH);
    TRY(workshop_stock(workshop, settings, report, &simulation->stock));
    const LocalMesh *local_mesh = &simulation->stock->local_mesh;
    simulation->scene = (Scene){.settings = settings,
                                .local_mesh = local_mesh,
                                .anatomy = &simulation->anatomy,
                                .plan = plan_linear(settings, local_mesh),
                                .inverses = simulation->stock->inverses,
                                .ledger = &simulation->ledger,
                                .timers = timers,
                                .report = report};
    advise_on_memory(&simulation->scene);
    TRY(create_solvers(simulation));
    TRY(create_observers(simulation));
    enter_partition(simulation);
    simulation->facts = (SimulationFacts){local_mesh, sum_inputs(simulation),
                                          simulation->scene.plan.predicted_bytes,
                                          simulation->scene.plan.reason, &simulation->ledger};
    return STATUS_OK;
}

static Status name_the_time(const Simulation *simulation, Status status) {
    Report *report = simulation->scene.report;
    if (status == STATUS_FAILED)
        report_error(report, NOWHERE, "at t = %g ms, %s", simulation_time(simulation),
                     arena_format(simulation->arena, "%s", report->error));
    return status;
}

Status simulation_start(Simulation *simulation) {
    TRY(ecg_start(simulation->arena, &simulation->ecg, simulation->heart, simulation->torso,
                  &simulation->stock->lead_fields));
    return name_the_time(simulation, coupling_start(simulation->arena, simulation->heart,
                                                    simulation->torso, &simulation->coupling));
}

static Status step(Simulation *simulation) {
    TRY(coupling_step(simulation->coupling));
    timers_switch(simulation->scene.timers, STAGE_OUTPUT);
    TRY(stability_check(&simulation->stability));
    activation_note(simulation->activation);
    return STATUS_OK;
}

Status simulation_step(Simulation *simulation) {
    return name_the_time(simulation, step(simulation));
}

Status simulation_finish(Simulation *simulation) {
    const Scene *scene = &simulation->scene;
    activation_conclude(simulation->activation);
    if (exact_given(scene->settings)) {
        TRY(name_the_time(simulation, coupling_update_ghosts(simulation->coupling)));
        exact_enter_errors(simulation->arena, simulation->heart, simulation->torso);
    }
    advise_on_mismatch(scene);
    return STATUS_OK;
}

GlobalIndex simulation_steps_taken(const Simulation *simulation) {
    return simulation->heart->steps;
}

double simulation_time(const Simulation *simulation) {
    return heart_time(simulation->heart);
}

const Readings *simulation_readings(const Simulation *simulation) {
    return &simulation->readings;
}

Status simulation_read(Simulation *simulation) {
    TRY(name_the_time(
        simulation, ecg_read(&simulation->ecg, simulation->coupling, simulation->readings.leads)));
    return name_the_time(simulation, probes_read(&simulation->probes, simulation->coupling,
                                                 simulation->readings.probes));
}

Solution simulation_solvers(const Simulation *simulation) {
    return (Solution){&simulation->scene, simulation->heart, simulation->torso};
}

Status simulation_solution(Simulation *simulation, Solution *solution) {
    *solution = simulation_solvers(simulation);
    return name_the_time(simulation, coupling_update_ghosts(simulation->coupling));
}

Status simulation_picture(Simulation *simulation, const Picture **picture) {
    TRY(name_the_time(simulation, coupling_update_ghosts(simulation->coupling)));
    if (!simulation->painter)
        simulation->painter = painter_create(simulation->arena, simulation->coupling,
                                             &simulation->nodal, simulation->activation);
    *picture = painter_paint(simulation->painter);
    return STATUS_OK;
}

State simulation_state(Arena *arena, Simulation *simulation) {
    State state = {.arena = arena};
    simulation->clock[0] = (double)simulation->heart->steps;
    simulation->clock[1] = simulation->heart->u_current;
    state_add(&state, (StateArray){"clock", simulation->clock, LENGTH(simulation->clock), NULL});
    coupling_state(simulation->coupling, &state);
    activation_state(simulation->activation, &state);
    stability_state(&simulation->stability, &state);
    return state;
}

Status simulation_restored(Simulation *simulation) {
    heart_restored(simulation->heart, (GlobalIndex)simulation->clock[0], simulation->clock[1] != 0);
    return STATUS_OK;
}

const SimulationFacts *simulation_facts(const Simulation *simulation) {
    return &simulation->facts;
}
