#include "heart/extracellular.h"

// The heart and a conductor around it, on the body's space. Means are taken over the heart.
static Status assemble_body(Arena *arena, const HeartDomain *domain,
                            const HeartSurroundings *surroundings, EllipticOptions *options) {
    const FunctionSpace *body = space_continuous(arena, domain->space->local_mesh, DOMAIN_BODY);
    Arena *scratch = arena_create(arena);
    const FunctionSpace *inner = space_linear_part(scratch, domain->space);
    const Index *from_heart = space_map(scratch, inner, body);
    const Index *from_outside = space_map(scratch, surroundings->conductor_space, body);
    const MatrixTerm terms[] = {
        {heart_domain_stiffness(scratch, domain, inner, SIGMA_BULK), 1, from_heart, from_heart},
        {surroundings->conductor, 1, from_outside, from_outside}};
    double *volumes = vector_create(arena, body->layout);
    vector_copy(inner->layout, inner->volumes, volumes);
    BoundaryConditions *boundary = NULL;
    TRY(boundary_conditions_on(arena, domain->boundary, body, &boundary));
    *options = (EllipticOptions){
        .name = "body",
        .cache_name = "body",
        .space = body,
        .boundary = boundary,
        .matrix = matrix_sum(arena, body->layout, body->layout, terms, LENGTH(terms)),
        .volumes = volumes};
    arena_destroy(scratch);
    return STATUS_OK;
}

Status extracellular_body_problem(Arena *arena, const HeartDomain *domain, const char *name,
                                  const HeartSurroundings *surroundings,
                                  EllipticProblem **problem) {
    EllipticOptions options;
    TRY(assemble_body(arena, domain, surroundings, &options));
    options.name = name;
    options.once = true;
    *problem = elliptic_create(arena, domain->context, &options);
    return STATUS_OK;
}

static Status create_problem(const HeartDomain *domain, const HeartSurroundings *surroundings,
                             EllipticProblem **problem) {
    if (surroundings->conductor) {
        EllipticOptions options;
        TRY(assemble_body(domain->arena, domain, surroundings, &options));
        *problem = elliptic_create(domain->arena, domain->context, &options);
        return STATUS_OK;
    }
    const EllipticOperator elliptic = {.name = "ue",
                                       .space = domain->space,
                                       .boundary = domain->boundary,
                                       .sigma =
                                           conductivity_field(domain->conductivity, SIGMA_BULK),
                                       .robin_weights = surroundings->robin_weights,
                                       .like = heart_domain_pattern(domain)};
    return elliptic_assemble(domain->arena, domain->context, &elliptic, problem);
}

Status extracellular_create(HeartDomain *domain, const HeartSurroundings *surroundings,
                            double *heart_u, ExtracellularProblem **extracellular) {
    Arena *arena = domain->arena;
    EllipticProblem *problem = NULL;
    TRY(create_problem(domain, surroundings, &problem));
    const FunctionSpace *space = problem->options.space;
    ExtracellularProblem *made = *extracellular = NEW(arena, ExtracellularProblem, 1);
    *made = (ExtracellularProblem){
        .domain = domain,
        .problem = problem,
        .space = space,
        .load = vector_create(arena, space->layout),
        .inflow = surroundings->inflow ? vector_create(arena, space->layout) : NULL,
        .inflow_earlier = surroundings->inflow ? vector_create(arena, space->layout) : NULL,
        .work = quadrature_points_array(arena, domain->points)};
    made->u = space == domain->space ? heart_u : vector_create(arena, space->layout);
    heart_domain_intracellular(domain);
    return STATUS_OK;
}

void extracellular_set_inflow(ExtracellularProblem *extracellular, const double *inflow) {
    vector_copy(extracellular->space->layout, extracellular->inflow, extracellular->inflow_earlier);
    vector_copy(extracellular->space->layout, inflow, extracellular->inflow);
}

void extracellular_add_applied(const ExtracellularProblem *extracellular, double time, double scale,
                               double *load) {
    heart_domain_add_applied(extracellular->domain, extracellular->problem->options.boundary, time,
                             scale, extracellular->work, load);
}

Status extracellular_solve(ExtracellularProblem *extracellular, double time, double *v) {
    const HeartDomain *domain = extracellular->domain;
    const TimedStage before = timers_switch(domain->context->timers, STAGE_UE);
    double *load = extracellular->load;
    if (extracellular->inflow)
        vector_copy(extracellular->space->layout, extracellular->inflow, load);
    else
        vector_zero(extracellular->space->layout, load);
    extracellular_add_applied(extracellular, time, 1, load);
    matrix_apply_add(domain->intracellular, -1, v, load);
    TRY(elliptic_solve(extracellular->problem, time, load, NULL, extracellular->u));
    timers_switch(domain->context->timers, before);
    return STATUS_OK;
}

void extracellular_state(ExtracellularProblem *extracellular, CheckpointState *state) {
    const VectorLayout *layout = extracellular->space->layout;
    if (extracellular->space != extracellular->domain->space)
        state_add(state, (StateArray){"u_body", extracellular->u, layout->owned, layout->keys});
    if (extracellular->inflow)
        state_add(state,
                  (StateArray){"inflow", extracellular->inflow, layout->owned, layout->keys});
}
