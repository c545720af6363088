#include "heart/extracellular.h"

#include "fem/assemble.h"
#include "heart/heart.h"

// The heart's boundary conditions on a continuous space.
static Status conditions_on(Arena *arena, const Heart *heart, const Space *space,
                            BoundaryConditions **conditions) {
    TRY(boundary_conditions_create(arena, heart->scene, space, NULL, conditions));
    if (boundary_released_point(heart->conditions))
        boundary_release_point(*conditions);
    return STATUS_OK;
}

// The heart and a conductor around it, on the body's space. Means are taken over the heart.
static Status body_setup(Arena *arena, const Heart *heart, const Surroundings *surroundings,
                         EllipticOptions *setup) {
    const LocalMesh *local_mesh = heart->scene->local_mesh;
    const Space *body = space_continuous(arena, local_mesh, DOMAIN_BODY);
    Arena *scratch = arena_create(arena);
    const Space *inner = heart->space->continuous
                             ? heart->space
                             : space_continuous(scratch, local_mesh, DOMAIN_HEART);
    const Index *from_heart = space_map(scratch, inner, body);
    const Index *from_outside = space_map(scratch, surroundings->conductor_space, body);
    const Term terms[] = {
        {heart_stiffness(scratch, heart, inner, SIGMA_BULK), 1, from_heart, from_heart},
        {surroundings->conductor, 1, from_outside, from_outside}};
    double *volumes = vector_create(arena, body->layout);
    vector_copy(inner->layout, inner->volumes, volumes);
    BoundaryConditions *conditions = NULL;
    TRY(conditions_on(arena, heart, body, &conditions));
    *setup = (EllipticOptions){.name = "body",
                               .space = body,
                               .conditions = conditions,
                               .matrix = matrix_sum(arena, body->layout, body->layout, terms, 2),
                               .volumes = volumes};
    arena_destroy(scratch);
    return STATUS_OK;
}

Status extracellular_body_problem(Arena *arena, const Heart *heart, const char *name,
                                  const Surroundings *surroundings, EllipticProblem **potential) {
    EllipticOptions setup;
    TRY(body_setup(arena, heart, surroundings, &setup));
    setup.name = name;
    setup.once = true;
    *potential = elliptic_create(arena, heart->scene, &setup);
    return STATUS_OK;
}

// The heart alone, in one of the spaces on it.
static EllipticOptions heart_setup(Arena *arena, const Heart *heart, const Space *space,
                                   const BoundaryConditions *conditions,
                                   const double *robin_weights) {
    Arena *scratch = robin_weights ? arena_create(arena) : arena;
    EllipticOptions setup = {.name = "ue",
                             .space = space,
                             .conditions = conditions,
                             .matrix = heart_stiffness(scratch, heart, space, SIGMA_BULK),
                             .volumes = space->volumes};
    boundary_add_matrix(scratch, conditions, space, setup.matrix);
    if (robin_weights) {
        setup.robin = assemble_facet_mass(arena, space, space, robin_weights);
        const Term terms[] = {{.matrix = setup.matrix, 1}, {.matrix = setup.robin, 1}};
        setup.matrix = matrix_sum(arena, space->layout, space->layout, terms, 2);
        arena_destroy(scratch);
    }
    return setup;
}

// What the preconditioners of a discontinuous space need.
static Status add_stand_ins(Arena *arena, const Heart *heart, const double *robin_weights,
                            EllipticOptions *setup) {
    const Scene *scene = heart->scene;
    if (heart->space->penalty.symmetry != 1) {
        const Space *symmetric = space_symmetric(arena, heart->space);
        setup->symmetric_stand_in =
            heart_setup(arena, heart, symmetric, heart->conditions, robin_weights).matrix;
    }
    const Space *linear = space_continuous(arena, scene->local_mesh, DOMAIN_HEART);
    BoundaryConditions *conditions = NULL;
    TRY(conditions_on(arena, heart, linear, &conditions));
    const EllipticOptions below = heart_setup(arena, heart, linear, conditions, robin_weights);
    Coarse *coarse = NEW(arena, Coarse, 1);
    *coarse = (Coarse){&elliptic_create(arena, scene, &below)->system,
                       assemble_embedding(arena, heart->space, linear, false),
                       assemble_embedding(arena, heart->space, linear, true)};
    setup->coarse = coarse;
    return STATUS_OK;
}

Status extracellular_create(Arena *arena, Heart *heart, const Surroundings *surroundings,
                            Extracellular **extracellular) {
    EllipticOptions setup;
    if (surroundings->conductor)
        TRY(body_setup(arena, heart, surroundings, &setup));
    else
        setup =
            heart_setup(arena, heart, heart->space, heart->conditions, surroundings->robin_weights);
    if (!heart->space->continuous)
        TRY(add_stand_ins(arena, heart, surroundings->robin_weights, &setup));
    const Layout *layout = setup.space->layout;
    *extracellular = NEW(arena, Extracellular, 1);
    **extracellular = (Extracellular){
        .heart = heart,
        .potential = elliptic_create(arena, heart->scene, &setup),
        .space = setup.space,
        .u = setup.space == heart->space ? heart->u : vector_create(arena, layout),
        .load = vector_create(arena, layout),
        .inflow = surroundings->inflow ? vector_create(arena, layout) : NULL,
        .inflow_earlier = surroundings->inflow ? vector_create(arena, layout) : NULL,
        .source = quadrature_points_array(arena, heart->samples)};
    heart_intracellular(heart);
    return STATUS_OK;
}

void extracellular_set_inflow(Extracellular *extracellular, const double *inflow) {
    vector_copy(extracellular->space->layout, extracellular->inflow, extracellular->inflow_earlier);
    vector_copy(extracellular->space->layout, inflow, extracellular->inflow);
}

void extracellular_add_source(const Extracellular *extracellular, double time, double scale,
                              double *load) {
    const Heart *heart = extracellular->heart;
    heart_add_source(heart, heart->extracellular_source, time, scale, extracellular->source, load);
}

void extracellular_add_applied(const Extracellular *extracellular, double time, double scale,
                               double *load) {
    extracellular_add_source(extracellular, time, scale, load);
    const BoundaryConditions *conditions = extracellular->potential->setup.conditions;
    boundary_add(conditions, DATA_INTRACELLULAR, time, scale, load);
    boundary_add(conditions, DATA_EXTRACELLULAR, time, scale, load);
}

Status extracellular_solve(Extracellular *extracellular) {
    Heart *heart = extracellular->heart;
    const Stage before = timers_switch(heart->scene->timers, STAGE_UE);
    double *load = extracellular->load;
    if (extracellular->inflow)
        vector_copy(extracellular->space->layout, extracellular->inflow, load);
    else
        vector_zero(extracellular->space->layout, load);
    extracellular_add_applied(extracellular, heart_time(heart), 1, load);
    matrix_apply_add(heart->intracellular, -1, heart->v, load);
    TRY(elliptic_solve(extracellular->potential, heart_time(heart), load, NULL, extracellular->u));
    vector_copy(heart->space->layout, extracellular->u, heart->u);
    timers_switch(heart->scene->timers, before);
    return STATUS_OK;
}

void extracellular_state(Extracellular *extracellular, State *state) {
    const Layout *layout = extracellular->space->layout;
    if (extracellular->u != extracellular->heart->u)
        state_add(state, (StateArray){"u_body", extracellular->u, layout->owned, layout->keys});
    if (extracellular->inflow)
        state_add(state,
                  (StateArray){"inflow", extracellular->inflow, layout->owned, layout->keys});
}
