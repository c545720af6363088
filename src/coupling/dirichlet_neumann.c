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
    // With the current fed back:
    Flux flux;
    Gap gap;
    double *inflow, *mismatch;
} Dirichlet;

static Status update(Coupling *coupling) {
    Dirichlet *self = (Dirichlet *)coupling;
    Heart *heart = coupling->heart;
    if (self->solved_at == heart->steps)
        return STATUS_OK;
    TRY(heart_update_u(heart));
    interface_to_torso(self->interface, heart->u, self->dirichlet);
    self->solved_at = heart->steps;
    return torso_solve(coupling->torso, heart_time(heart), NULL, self->dirichlet);
}

static Dirichlet *create(Arena *arena, const CouplingOperations *operations, Heart *heart,
                         Torso *torso) {
    Dirichlet *self = NEW(arena, Dirichlet, 1);
    *self = (Dirichlet){.base = {operations, heart, torso},
                        .interface = interface_create(arena, heart, torso),
                        .dirichlet = vector_create(arena, torso->space->layout),
                        .solved_at = NO_INDEX};
    torso_connect(torso, NULL, self->interface->mask);
    return self;
}

Status couple_one_way(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling) {
    static const CouplingOperations operations = {.step = coupling_step_heart, update};
    *coupling = &create(arena, &operations, heart, torso)->base;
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
    Dirichlet *self = create(arena, &operations, heart, torso);
    *coupling = &self->base;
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
