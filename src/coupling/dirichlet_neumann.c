// The couplings that hold the torso at the heart's potential: `uncoupled`, whose heart is isolated,
// and `dirichlet_neumann`, whose heart gives up the current that the torso drew a step before.
#include "coupling/initial.h"
#include "coupling/methods.h"
#include "coupling/mismatch.h"

typedef struct {
    Coupling base;
    const Interface *interface;
    double *dirichlet;
    GlobalIndex solved_at; // the step of the torso's potential
    // With a small ground: the torso's potential if the interface alone is at 1 mV, and the current
    // that it then draws.
    double *constant_mode, conductance, *work;
    // With the current fed back:
    Flux flux;
    Gap gap;
    double *inflow, *mismatch;
} Dirichlet;

// The net current that enters the torso from the interface, given the current at each entry.
static double net_current(const Interface *interface, const double *currents) {
    double sum = 0;
    for (Index k = 0; k < interface->count; k++)
        sum += currents[interface->nodes[k]];
    return comm_sum(&interface->torso->space->layout->comm, sum);
}

static Status find_constant_mode(Arena *arena, Dirichlet *self) {
    Torso *torso = self->base.torso;
    const Layout *layout = torso->space->layout;
    double *mode = self->constant_mode = vector_create(arena, layout);
    self->work = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        mode[i] = self->interface->mask[i];
    const Matrix *stiffness = matrix_prepare(arena, torso_stiffness(torso));
    matrix_apply(stiffness, mode, self->work);
    TRY(elliptic_solve_homogeneous(torso->potential, self->work, mode));
    for (Index i = 0; i < layout->owned; i++)
        mode[i] = self->interface->mask[i] - mode[i];
    matrix_apply(stiffness, mode, self->work);
    self->conductance = net_current(self->interface, self->work);
    return STATUS_OK;
}

// The heart's potential floats, so its constant is chosen to send no net current to the ground.
static void conserve_current(Dirichlet *self) {
    Heart *heart = self->base.heart;
    Torso *torso = self->base.torso;
    torso_residual(torso, heart_time(heart), self->work);
    const double constant = -net_current(self->interface, self->work) / self->conductance;
    vector_combine(torso->space->layout, constant, self->constant_mode, 1, torso->u);
    vector_combine(heart->space->layout, constant, heart->space->one, 1, heart->u);
    interface_to_torso(self->interface, heart->u, self->dirichlet);
}

static Status update(Coupling *coupling) {
    Dirichlet *self = (Dirichlet *)coupling;
    Heart *heart = coupling->heart;
    if (self->solved_at == heart->steps)
        return STATUS_OK;
    TRY(heart_update_u(heart));
    interface_to_torso(self->interface, heart->u, self->dirichlet);
    self->solved_at = heart->steps;
    const double time = heart_time(heart);
    const double *load = ground_load(coupling->ground, coupling->torso->space, time, NULL);
    TRY(torso_solve(coupling->torso, time, load, self->dirichlet));
    if (self->constant_mode)
        conserve_current(self);
    return STATUS_OK;
}

static Status create(Arena *arena, const CouplingOperations *operations, Heart *heart, Torso *torso,
                     Coupling **coupling) {
    Dirichlet *self = NEW(arena, Dirichlet, 1);
    *self =
        (Dirichlet){.base = {operations, heart, torso, ground_create(arena, heart, torso, true)},
                    .dirichlet = vector_create(arena, torso->space->layout),
                    .solved_at = NO_INDEX};
    *coupling = &self->base;
    self->interface = interface_create(arena, *coupling);
    torso_connect(torso, NULL, self->interface->mask);
    return self->base.ground->kind == GROUND_SMALL ? find_constant_mode(arena, self) : STATUS_OK;
}

Status couple_one_way(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling) {
    static const CouplingOperations operations = {.step = coupling_step_heart, update};
    TRY(create(arena, &operations, heart, torso, coupling));
    return heart_connect(heart, &(Surroundings){0});
}

static Status step_with_feedback(Coupling *coupling) {
    Dirichlet *self = (Dirichlet *)coupling;
    const Layout *layout = coupling->torso->space->layout;
    flux_update(&self->flux);
    interface_to_heart(self->interface, -1, self->flux.values, self->inflow);
    TRY(heart_step(coupling->heart, self->inflow));
    // The two sides meet after the step, so the gap is the one that the heart worked with.
    vector_copy(layout, coupling->torso->u, self->mismatch);
    TRY(update(coupling));
    vector_combine(layout, 1, self->dirichlet, -1, self->mismatch);
    double shift = 0;
    return gap_close_step(&self->gap, self->mismatch, &shift);
}

static void list_state(Coupling *coupling, State *state) {
    gap_state(&((Dirichlet *)coupling)->gap, state);
}

Status couple_dirichlet_neumann(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling) {
    static const CouplingOperations operations = {.step = step_with_feedback, .state = list_state};
    TRY(create(arena, &operations, heart, torso, coupling));
    Dirichlet *self = (Dirichlet *)*coupling;
    self->flux = flux_create(arena, self->interface);
    self->gap = gap_create(arena, self->interface, INFINITY);
    self->inflow = vector_create(arena, heart->space->layout);
    self->mismatch = vector_create(arena, torso->space->layout);
    TRY(heart_connect(heart, &(Surroundings){.inflow = true}));
    TRY(initial_potentials(arena, self->interface));
    flux_update(&self->flux);
    interface_to_heart(self->interface, -1, self->flux.values, self->inflow);
    extracellular_set_inflow(heart->extracellular, self->inflow);
    return STATUS_OK;
}
