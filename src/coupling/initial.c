#include "coupling/initial.h"

#include "fem/assemble.h"

static bool at_rest(const Heart *heart) {
    const Case *settings = heart->scene->settings;
    const Space *space = heart->space;
    bool driven =
        settings->extracellular_source.given || boundary_is_inhomogeneous(heart->conditions);
    for (int b = 0; b < settings->boundary_count; b++) {
        const BoundaryOptions *boundary = &settings->boundaries[b];
        driven |= boundary->flux_i.given || boundary->flux_e.given;
    }
    const Comm *comm = &space->local_mesh->comm;
    const double level = comm_min(comm, space->layout->owned ? heart->v[0] : INFINITY);
    for (Index i = 0; i < space->layout->owned; i++)
        driven |= fabs(heart->v[i] - level * space->one[i]) > 1e-12 * fabs(level);
    return !comm_any(comm, driven);
}

// The load of V_m and f_e, on the continuous functions that come first in the body's space.
static void add_heart_load(Arena *arena, Heart *heart, double *load) {
    double *own = heart->space->continuous ? load : vector_create(arena, heart->space->layout);
    extracellular_add_source(heart->extracellular, 0, 1, own);
    matrix_apply_add(heart_intracellular(heart), -1, heart->v, own);
    if (own != load)
        matrix_apply_add(heart->extracellular->potential->setup.coarse->restriction, 1, own, load);
}

Status initial_potentials(Arena *arena, const Interface *interface) {
    Heart *heart = interface->heart;
    Torso *torso = interface->torso;
    heart_update_v(heart);
    if (at_rest(heart)) {
        heart_start_u(heart, heart->u);
        return STATUS_OK;
    }
    Arena *scratch = arena_create(arena);
    EllipticProblem *body = NULL;
    TRY(extracellular_body_problem(
        scratch, heart, "initial",
        &(Surroundings){.conductor = torso_stiffness(torso), torso->space}, &body));
    const Space *space = body->setup.space;
    double *load = vector_create(scratch, space->layout),
           *u = vector_create(scratch, space->layout);
    add_heart_load(scratch, heart, load);
    boundary_add(body->setup.conditions, DATA_INTRACELLULAR, 0, 1, load);
    boundary_add(body->setup.conditions, DATA_EXTRACELLULAR, 0, 1, load);
    const double *reference = boundary_released_point(body->setup.conditions);
    if (reference) // the net applied current leaves there
        vector_combine(space->layout, -vector_dot(space->layout, space->one, load), reference, 1,
                       load);
    timers_switch(heart->scene->timers, STAGE_UE);
    TRY(elliptic_solve(body, 0, load, NULL, u));
    for (Index i = 0; i < torso->space->layout->owned; i++)
        torso->u[i] = u[space->node_dofs[torso->space->dof_nodes[i]]];
    if (heart->space->continuous)
        heart_start_u(heart, u);
    arena_destroy(scratch);
    return STATUS_OK;
}
