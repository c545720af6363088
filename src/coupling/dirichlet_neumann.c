// The couplings that give the torso the heart's potential as Dirichlet data: u_T = u_e on the
// interface. In `uncoupled` the heart is isolated. In `dirichlet_neumann` it gives up the current
// that the torso drew a step before,
//     sigma_e grad u_e^{n+1} . n = sigma_T grad u_T^n . n,
// which is unstable where the torso conducts better than the heart (Fernandez and Zemzemi 2010).
#include "coupling/initial.h"
#include "coupling/methods.h"
#include "coupling/mismatch.h"

typedef struct {
    Coupling base;
    const Interface *interface;
    TraceOperator *trace;
    double *dirichlet;
    GlobalIndex solved_at; // the step of the torso's potential
    // With a small ground: the torso's potential if the interface alone is at 1 mV, and the current
    // that it then draws.
    double *constant_mode, conductance, *work;
    // With the current fed back:
    InterfaceFlux flux;
    InterfaceMismatch monitor;
    double *inflow, *mismatch;
} DirichletCoupling;

// The net current that enters the torso from the interface, given the current at each entry.
static double net_current(const Interface *interface, const double *currents) {
    double sum = 0;
    for (Index k = 0; k < interface->count; k++)
        sum += currents[interface->nodes[k]];
    return comm_sum(&interface->torso->space->layout->comm, sum);
}

static Status find_constant_mode(Arena *arena, DirichletCoupling *self) {
    Torso *torso = self->base.torso;
    const VectorLayout *layout = torso->space->layout;
    double *mode = self->constant_mode = vector_create(arena, layout);
    self->work = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        mode[i] = self->interface->mask[i];
    const SparseMatrix *stiffness = matrix_prepare(arena, torso_stiffness(torso));
    matrix_apply(stiffness, mode, self->work);
    TRY(elliptic_solve_homogeneous(torso->problem, self->work, mode));
    for (Index i = 0; i < layout->owned; i++)
        mode[i] = self->interface->mask[i] - mode[i];
    matrix_apply(stiffness, mode, self->work);
    self->conductance = net_current(self->interface, self->work);
    return STATUS_OK;
}

// The heart's potential floats, so its constant is chosen to send no net current to the ground.
static Status conserve_current(DirichletCoupling *self) {
    Heart *heart = self->base.heart;
    Torso *torso = self->base.torso;
    torso_residual(torso, heart_time(heart), self->work);
    const double constant = -net_current(self->interface, self->work) / self->conductance;
    vector_axpby(torso->space->layout, constant, self->constant_mode, 1, torso->u);
    vector_axpby(heart->space->layout, constant, heart->space->one, 1, heart->u);
    return trace_operator_apply(self->trace, heart->u, self->dirichlet);
}

static Status update(Coupling *coupling) {
    DirichletCoupling *self = (DirichletCoupling *)coupling;
    Heart *heart = coupling->heart;
    if (self->solved_at == heart->steps)
        return STATUS_OK;
    TRY(heart_update_u(heart));
    TRY(trace_operator_apply(self->trace, heart->u, self->dirichlet));
    self->solved_at = heart->steps;
    const double time = heart_time(heart);
    const double *load = ground_load(coupling->ground, coupling->torso->space, time, NULL);
    TRY(torso_solve(coupling->torso, time, load, self->dirichlet));
    return self->constant_mode ? conserve_current(self) : STATUS_OK;
}

static Status create(const Coupling *base, const CouplingOperations *operations,
                     Coupling **coupling) {
    Arena *arena = base->arena;
    Torso *torso = base->torso;
    DirichletCoupling *self = NEW(arena, DirichletCoupling, 1);
    *self = (DirichletCoupling){.base = *base,
                                .dirichlet = vector_create(arena, torso->space->layout),
                                .solved_at = NO_INDEX};
    *coupling = &self->base;
    self->base.operations = operations;
    self->base.ground = ground_create(arena, base->heart, torso, true);
    self->interface = interface_create(arena, *coupling);
    TRY(trace_operator_create(arena, torso->context, base->heart->space, torso->space,
                              self->interface->ones, &self->trace));
    torso_connect(torso, NULL, self->interface->mask);
    return self->base.ground->kind == GROUND_SMALL ? find_constant_mode(arena, self) : STATUS_OK;
}

Status couple_one_way(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {.step = coupling_step_heart, .update = update};
    TRY(create(base, &operations, coupling));
    return heart_connect(base->heart, &(HeartSurroundings){0});
}

// The current that enters the torso leaves the heart.
static Status find_inflow(DirichletCoupling *self) {
    flux_update(&self->flux);
    TRY(trace_operator_apply_transpose(self->trace, self->flux.values, self->inflow));
    vector_axpby(self->base.heart->space->layout, 0, self->inflow, -1, self->inflow);
    return STATUS_OK;
}

static Status step_with_feedback(Coupling *coupling) {
    DirichletCoupling *self = (DirichletCoupling *)coupling;
    const VectorLayout *layout = coupling->torso->space->layout;
    TRY(find_inflow(self));
    TRY(heart_step(coupling->heart, self->inflow));
    // The two sides meet after the step, so the mismatch is the one that the heart worked with.
    vector_copy(layout, coupling->torso->u, self->mismatch);
    TRY(update(coupling));
    vector_axpby(layout, 1, self->dirichlet, -1, self->mismatch);
    double shift = 0;
    return mismatch_end_step(&self->monitor, self->mismatch, &shift);
}

static void list_state(Coupling *coupling, CheckpointState *state) {
    mismatch_state(&((DirichletCoupling *)coupling)->monitor, state);
}

Status couple_dirichlet_neumann(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {.step = step_with_feedback, .state = list_state};
    TRY(create(base, &operations, coupling));
    DirichletCoupling *self = (DirichletCoupling *)*coupling;
    Arena *arena = base->arena;
    Heart *heart = base->heart;
    self->flux = flux_create(arena, self->interface);
    self->monitor = mismatch_create(arena, self->interface, INFINITY);
    self->inflow = vector_create(arena, heart->space->layout);
    self->mismatch = vector_create(arena, base->torso->space->layout);
    TRY(heart_connect(heart, &(HeartSurroundings){.inflow = true}));
    TRY(initial_potentials(arena, self->interface));
    TRY(find_inflow(self));
    extracellular_set_inflow(heart->extracellular, self->inflow);
    return STATUS_OK;
}
