#include "heart/reaction_diffusion/diffusion.h"

#include "heart/reaction_diffusion/diffusion_system.h"

#include <float.h>

struct DiffusionStage {
    LinearOperator jacobian;
    Heart *heart;
    const HeartDomain *domain;
    DiffusionOptions options;
    DiffusionSystem system;
    double theta;
    const double *slope;
    // In the system's layout, which begins with the heart's entries.
    double *load, *unknowns, *dirichlet, *residual, *correction;
    double *u_earlier, *u_ahead, *sum; // in the heart's layout
    double *work;                      // at the quadrature points
};

static void apply_jacobian(LinearOperator *self, double *x, double *y) {
    DiffusionStage *diffusion = (DiffusionStage *)self;
    const QuadraturePoints *points = diffusion->domain->points;
    matrix_apply(diffusion->system.matrix, x, y);
    quadrature_points_evaluate(points, x, diffusion->work);
    for (Index i = 0; i < points->count; i++)
        diffusion->work[i] *= diffusion->slope[i];
    quadrature_points_integrate(points, heart_capacity(diffusion->domain->options), diffusion->work,
                                y);
}

Status diffusion_create(Heart *heart, const DiffusionOptions *options, DiffusionStage **diffusion) {
    Arena *arena = heart->domain->arena;
    DiffusionSystem system;
    TRY(diffusion_system_create(heart->domain, heart->extracellular, options->length,
                                options->varying, &system));
    const VectorLayout *layout = system.matrix->rows;
    *diffusion = NEW(arena, DiffusionStage, 1);
    **diffusion = (DiffusionStage){.jacobian = {apply_jacobian},
                                   .heart = heart,
                                   .domain = heart->domain,
                                   .options = *options,
                                   .system = system,
                                   .load = vector_create(arena, layout),
                                   .unknowns = vector_create(arena, layout),
                                   .residual = vector_create(arena, layout),
                                   .correction = vector_create(arena, layout),
                                   .u_earlier = vector_create(arena, heart->space->layout),
                                   .u_ahead = vector_create(arena, heart->space->layout),
                                   .sum = vector_create(arena, heart->space->layout),
                                   .work = quadrature_points_array(arena, heart->domain->points)};
    if (system.coupled && heart->extracellular->problem->dirichlet)
        (*diffusion)->dirichlet = vector_create(arena, layout);
    return STATUS_OK;
}

bool diffusion_lags_u(const DiffusionStage *diffusion) {
    return heart_is_bidomain(diffusion->domain->options) && !diffusion->system.coupled;
}

// The first step has no earlier u_e to extrapolate from.
void diffusion_extrapolate_u(DiffusionStage *diffusion) {
    const Heart *heart = diffusion->heart;
    const VectorLayout *layout = heart->space->layout;
    const double ahead = diffusion->options.extrapolation;
    vector_copy(layout, heart->u, diffusion->u_ahead);
    if (ahead > 0 && heart->steps > 0)
        vector_axpby(layout, -ahead, diffusion->u_earlier, 1 + ahead, diffusion->u_ahead);
    if (ahead > 0)
        vector_copy(layout, heart->u, diffusion->u_earlier);
}

void diffusion_state(const DiffusionStage *diffusion, CheckpointState *state) {
    const VectorLayout *layout = diffusion->heart->space->layout;
    if (diffusion_lags_u(diffusion))
        state_add(state,
                  (StateArray){"ue_earlier", diffusion->u_earlier, layout->owned, layout->keys});
}

// Adds the sources and the boundary data at one time, with the weight of that time in the stage.
static void add_data(DiffusionStage *diffusion, double time, double weight, const double *inflow) {
    const Heart *heart = diffusion->heart;
    heart_domain_add_source(diffusion->domain, diffusion->domain->membrane_source, time, weight,
                            diffusion->work, diffusion->load);
    boundary_add(diffusion->domain->boundary, DATA_MEMBRANE, time, weight, diffusion->load);
    if (!diffusion->system.coupled)
        return;
    const ExtracellularProblem *outer = heart->extracellular;
    const Index offset = heart->space->layout->owned;
    extracellular_add_applied(outer, time, weight, diffusion->load + offset);
    if (inflow)
        vector_axpby(outer->space->layout, weight, inflow, 1, diffusion->load + offset);
    if (diffusion->dirichlet)
        boundary_add(outer->problem->options.boundary, DATA_DIRICHLET, time, weight,
                     diffusion->dirichlet + offset);
}

// Adds the diffusion of v and of a known u_e to the load. v is V_m, or V_m plus part of its change.
static void add_diffusion(DiffusionStage *diffusion, double *v) {
    Heart *heart = diffusion->heart;
    const VectorLayout *layout = heart->space->layout;
    const SparseMatrix *stiffness = diffusion->system.stiffness;
    const bool lags = diffusion_lags_u(diffusion),
               together = lags && stiffness == diffusion->domain->intracellular;
    if (together)
        vector_axpby(layout, 1, v, 1, diffusion->u_ahead);
    else
        matrix_apply_add(stiffness, -1, v, diffusion->load);
    if (lags)
        matrix_apply_add(diffusion->domain->intracellular, -1, diffusion->u_ahead, diffusion->load);
    if (diffusion->system.coupled) {
        matrix_apply_add(diffusion->domain->intracellular, -1, v, diffusion->load + layout->owned);
        null_space_make_consistent(heart->extracellular->problem->system.null_space,
                                   diffusion->load + layout->owned);
    }
}

void diffusion_begin(DiffusionStage *diffusion, double theta) {
    const Heart *heart = diffusion->heart;
    const VectorLayout *layout = diffusion->system.matrix->rows;
    const bool coupled = diffusion->system.coupled;
    timers_switch(diffusion->domain->context->timers, STAGE_VM);
    diffusion->theta = theta;
    vector_zero(layout, diffusion->load);
    if (diffusion->dirichlet)
        vector_zero(layout, diffusion->dirichlet);
    add_data(diffusion, heart_time(heart), theta, coupled ? heart->extracellular->inflow : NULL);
    if (theta < 1)
        add_data(diffusion, (double)(heart->steps - 1) * diffusion->domain->options->time.step,
                 1 - theta, coupled ? heart->extracellular->inflow_earlier : NULL);
    if (!diffusion->options.varying)
        return;
    add_diffusion(diffusion, heart->v);
    // Newton's method starts from no change in V_m, and from the last u.
    vector_zero(heart->space->layout, diffusion->unknowns);
    solver_zero_dirichlet(diffusion->system.solver, diffusion->unknowns);
    if (diffusion->dirichlet)
        vector_axpby(layout, 1, diffusion->dirichlet, 1, diffusion->unknowns);
}

// Where the mass term dominates, the change is mostly tau times the rate, which needs no solve. The
// solver finds only the rest. That is smoother in time, and its load needs no product with the
// mass matrix.
Status diffusion_solve(DiffusionStage *diffusion, double *rate) {
    const Heart *heart = diffusion->heart;
    const VectorLayout *layout = heart->space->layout;

    const double tau = diffusion->options.length;
    const bool apart = rate && diffusion->system.mass_dominated;
    if (rate && !apart)
        quadrature_points_integrate(diffusion->domain->points,
                                    heart_capacity(diffusion->domain->options), rate,
                                    diffusion->load);
    if (apart) {
        quadrature_points_project(diffusion->domain->points, rate, diffusion->correction);
        vector_copy(layout, heart->v, diffusion->sum);
        vector_axpby(layout, tau, diffusion->correction, 1, diffusion->sum);
    }
    add_diffusion(diffusion, apart ? diffusion->sum : heart->v);
    TRY(solver_solve(diffusion->system.solver, diffusion->load, diffusion->dirichlet,
                     diffusion->unknowns, diffusion->domain->context->report));
    if (apart)
        vector_axpby(layout, tau, diffusion->correction, 1, diffusion->unknowns);
    return STATUS_OK;
}

double diffusion_residual(DiffusionStage *diffusion, double *rate) {
    const Heart *heart = diffusion->heart;
    const VectorLayout *layout = diffusion->system.matrix->rows;
    timers_switch(diffusion->domain->context->timers, STAGE_VM);
    vector_copy(layout, diffusion->load, diffusion->residual);
    quadrature_points_integrate(diffusion->domain->points,
                                heart_capacity(diffusion->domain->options), rate,
                                diffusion->residual);
    matrix_apply_add(diffusion->system.matrix, -1, diffusion->unknowns, diffusion->residual);
    solver_zero_dirichlet(diffusion->system.solver, diffusion->residual);
    if (diffusion->system.coupled)
        null_space_make_consistent(heart->extracellular->problem->system.null_space,
                                   diffusion->residual + heart->space->layout->owned);
    return vector_norm(layout, diffusion->residual);
}

Status diffusion_correct(DiffusionStage *diffusion, const double *slope, double reduction) {
    diffusion->slope = slope;
    TRY(solver_solve_varying(diffusion->system.solver, &diffusion->jacobian, diffusion->residual,
                             reduction, diffusion->correction, diffusion->domain->context->report));
    vector_axpby(diffusion->system.matrix->rows, 1, diffusion->correction, 1, diffusion->unknowns);
    return STATUS_OK;
}

void diffusion_backtrack(DiffusionStage *diffusion) {
    const VectorLayout *layout = diffusion->system.matrix->rows;
    vector_axpby(layout, 0, diffusion->correction, 0.5, diffusion->correction);
    vector_axpby(layout, -1, diffusion->correction, 1, diffusion->unknowns);
}

double diffusion_round_off(DiffusionStage *diffusion) {
    const Heart *heart = diffusion->heart;
    const VectorLayout *layout = heart->space->layout;
    matrix_diagonal(diffusion->system.matrix, diffusion->correction);
    for (Index i = 0; i < layout->owned; i++)
        diffusion->correction[i] *= heart->v[i];
    return 100 * DBL_EPSILON * vector_norm(layout, diffusion->correction);
}

void diffusion_trial(DiffusionStage *diffusion, double *values) {
    const Heart *heart = diffusion->heart;
    vector_copy(heart->space->layout, heart->v, diffusion->sum);
    vector_axpby(heart->space->layout, 1 / diffusion->theta, diffusion->unknowns, 1,
                 diffusion->sum);
    quadrature_points_evaluate(diffusion->domain->points, diffusion->sum, values);
}

void diffusion_end(DiffusionStage *diffusion) {
    Heart *heart = diffusion->heart;
    const VectorLayout *layout = heart->space->layout;
    vector_axpby(layout, 1 / diffusion->theta, diffusion->unknowns, 1, heart->v);
    if (!diffusion->system.coupled || diffusion->theta < 1)
        return;
    const ExtracellularProblem *outer = heart->extracellular;
    vector_copy(outer->space->layout, diffusion->unknowns + layout->owned, outer->u);
    elliptic_level(outer->problem, heart_time(heart), outer->u);
    vector_copy(layout, outer->u, heart->u);
    heart->u_current = true;
}
