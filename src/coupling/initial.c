#include "coupling/initial.h"

#include "fem/assemble.h"

static bool at_rest(const Heart *heart) {
    const HeartOptions *options = heart->domain->options;
    const FunctionSpace *space = heart->space;
    bool driven = options->extracellular_source.given ||
                  boundary_is_inhomogeneous(heart->domain->boundary) ||
                  boundary_list_has_currents(options->boundaries);
    const Comm *comm = &space->local_mesh->comm;
    const double level = comm_min(comm, space->layout->owned ? heart->v[0] : INFINITY);
    for (Index i = 0; i < space->layout->owned; i++)
        driven |= fabs(heart->v[i] - level * space->one[i]) > 1e-12 * fabs(level);
    return !comm_any(comm, driven);
}

// The load of V_m and f_e, on the continuous functions that come first in the body's space.
static void add_heart_load(Arena *arena, Heart *heart, double *load) {
    HeartDomain *domain = heart->domain;
    double *own = vector_create(arena, heart->space->layout);
    heart_domain_add_source(domain, domain->extracellular_source, 0, 1, heart->extracellular->work,
                            own);
    matrix_apply_add(heart_domain_intracellular(domain), -1, heart->v, own);
    assemble_restrict_load(arena, heart->space, own, load);
}

Status initial_potentials(Arena *arena, const Interface *interface) {
    Heart *heart = interface->heart;
    Torso *torso = interface->torso;
    heart_update_v(heart);
    if (at_rest(heart)) {
        heart_set_u(heart, heart->u);
        return STATUS_OK;
    }
    Arena *scratch = arena_create(arena);
    EllipticProblem *body = NULL;
    TRY(extracellular_body_problem(
        scratch, heart->domain, "initial",
        &(HeartSurroundings){.conductor = torso_stiffness(torso), torso->space}, &body));
    const FunctionSpace *space = body->options.space;
    double *load = vector_create(scratch, space->layout),
           *u = vector_create(scratch, space->layout);
    add_heart_load(scratch, heart, load);
    boundary_add(body->options.boundary, DATA_INTRACELLULAR, 0, 1, load);
    boundary_add(body->options.boundary, DATA_EXTRACELLULAR, 0, 1, load);
    const double *reference = boundary_released_point(body->options.boundary);
    if (reference) // the net applied current leaves there
        vector_axpby(space->layout, -vector_dot(space->layout, space->one, load), reference, 1,
                     load);
    timers_switch(torso->context->timers, STAGE_UE);
    TRY(elliptic_solve(body, 0, load, NULL, u));
    for (Index i = 0; i < torso->space->layout->owned; i++)
        torso->u[i] = u[space->node_dofs[torso->space->dof_nodes[i]]];
    if (space_is_on_nodes(heart->space))
        heart_set_u(heart, u);
    arena_destroy(scratch);
    return STATUS_OK;
}
