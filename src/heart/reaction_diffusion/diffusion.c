#include "heart/reaction_diffusion/diffusion.h"

#include "heart/reaction_diffusion/diffusion_system.h"
#include "heart/reaction_diffusion/scheme.h"

#include <float.h>

struct Diffusion {
    Operator jacobian;
    Heart *heart;
    DiffusionSystem system;
    Workspace work;
    double theta;
    const double *slope;
    // In the system's layout, which begins with the heart's entries.
    double *load, *unknowns, *dirichlet, *residual, *correction;
    double *u_ahead, *sum; // in the heart's
    double *sampled;
};

static void apply_jacobian(Operator *self, double *x, double *y) {
    Diffusion *diffusion = (Diffusion *)self;
    const QuadraturePoints *samples = diffusion->heart->samples;
    matrix_apply(diffusion->system.matrix, x, y);
    quadrature_points_evaluate(samples, x, diffusion->sampled);
    for (Index i = 0; i < samples->count; i++)
        diffusion->sampled[i] *= diffusion->slope[i];
    quadrature_points_integrate(samples, heart_capacity(diffusion->heart), diffusion->sampled, y);
}

Status diffusion_create(Arena *arena, Heart *heart, Diffusion **diffusion) {
    DiffusionSystem system;
    TRY(diffusion_system_create(arena, heart, &system));
    const QuadraturePoints *samples = heart->samples;
    const Layout *layout = system.matrix->rows;
    *diffusion = NEW(arena, Diffusion, 1);
    **diffusion = (Diffusion){
        .jacobian = {apply_jacobian},
        .heart = heart,
        .system = system,
        .work = {quadrature_points_array(arena, samples), quadrature_points_array(arena, samples),
                 quadrature_points_array(arena, samples), quadrature_points_array(arena, samples),
                 quadrature_points_array(arena, samples)},
        .load = vector_create(arena, layout),
        .unknowns = vector_create(arena, layout),
        .residual = vector_create(arena, layout),
        .correction = vector_create(arena, layout),
        .u_ahead = vector_create(arena, heart->space->layout),
        .sum = vector_create(arena, heart->space->layout),
        .sampled = quadrature_points_array(arena, samples)};
    if (system.coupled && heart->extracellular->potential->dirichlet)
        (*diffusion)->dirichlet = vector_create(arena, layout);
    return STATUS_OK;
}

const Workspace *diffusion_workspace(const Diffusion *diffusion) {
    return &diffusion->work;
}

bool diffusion_lags_u(const Diffusion *diffusion) {
    return diffusion->heart->scene->settings->heart.model == HEART_BIDOMAIN &&
           !diffusion->system.coupled;
}

// A first-order scheme takes u^n, as the paper does. A second-order one extrapolates to the end of
// its stage, which is stable because sigma_i is less than sigma_i + sigma_e.
void diffusion_note_u(Diffusion *diffusion) {
    Heart *heart = diffusion->heart;
    const Layout *layout = heart->space->layout;
    const double theta = heart->scene->settings->scheme.theta;
    const double ahead = heart->scene->settings->scheme.method == METHOD_BDF2 ? 1
                         : theta < 1                                          ? theta
                                                                              : 0;
    vector_copy(layout, heart->u, diffusion->u_ahead);
    if (ahead > 0) {
        vector_combine(layout, -ahead, heart->u_earlier, 1 + ahead, diffusion->u_ahead);
        vector_copy(layout, heart->u, heart->u_earlier);
    }
}

// The sources and boundary data at one time, with its weight in the stage.
static void add_data(Diffusion *diffusion, double time, double weight, const double *inflow) {
    const Heart *heart = diffusion->heart;
    heart_add_source(heart, heart->membrane_source, time, weight, diffusion->sampled,
                     diffusion->load);
    boundary_add(heart->conditions, DATA_MEMBRANE, time, weight, diffusion->load);
    if (!diffusion->system.coupled)
        return;
    const Extracellular *outer = heart->extracellular;
    const Index offset = heart->space->layout->owned;
    extracellular_add_applied(outer, time, weight, diffusion->load + offset);
    if (inflow)
        vector_combine(outer->space->layout, weight, inflow, 1, diffusion->load + offset);
    if (diffusion->dirichlet)
        boundary_add(outer->potential->setup.conditions, DATA_DIRICHLET, time, weight,
                     diffusion->dirichlet + offset);
}

// Of V_m, or of V_m and a first part of its change.
static void add_diffusion(Diffusion *diffusion, double *v) {
    Heart *heart = diffusion->heart;
    const Layout *layout = heart->space->layout;
    const Matrix *stiffness = diffusion->system.stiffness;
    const bool lags = diffusion_lags_u(diffusion),
               together = lags && stiffness == heart->intracellular;
    if (together)
        vector_combine(layout, 1, v, 1, diffusion->u_ahead);
    else
        matrix_apply_add(stiffness, -1, v, diffusion->load);
    if (lags)
        matrix_apply_add(heart->intracellular, -1, diffusion->u_ahead, diffusion->load);
    if (diffusion->system.coupled) {
        matrix_apply_add(heart->intracellular, -1, v, diffusion->load + layout->owned);
        floating_balance(heart->extracellular->potential->floating,
                         diffusion->load + layout->owned);
    }
}

void diffusion_begin(Diffusion *diffusion, double theta) {
    const Heart *heart = diffusion->heart;
    const Layout *layout = diffusion->system.matrix->rows;
    const bool coupled = diffusion->system.coupled;
    timers_switch(heart->scene->timers, STAGE_VM);
    diffusion->theta = theta;
    vector_zero(layout, diffusion->load);
    if (diffusion->dirichlet)
        vector_zero(layout, diffusion->dirichlet);
    add_data(diffusion, heart_time(heart), theta, coupled ? heart->extracellular->inflow : NULL);
    if (theta < 1)
        add_data(diffusion, (double)(heart->steps - 1) * heart->scene->settings->step, 1 - theta,
                 coupled ? heart->extracellular->inflow_earlier : NULL);
    if (!heart->scheme->varying)
        return;
    add_diffusion(diffusion, heart->v);
    // Newton's method starts from no change in V_m, and from the last u.
    vector_zero(heart->space->layout, diffusion->unknowns);
    solver_mask(diffusion->system.solver, diffusion->unknowns);
    if (diffusion->dirichlet)
        vector_combine(layout, 1, diffusion->dirichlet, 1, diffusion->unknowns);
}

// Where the mass term leads, the change is mostly tau times the rate, which needs no solve. What is
// left for the solver is smoother in time, and its load needs no product with the mass matrix.
Status diffusion_solve(Diffusion *diffusion, double *rate) {
    const Heart *heart = diffusion->heart;
    const Layout *layout = heart->space->layout;
    const Case *settings = heart->scene->settings;
    const double tau = settings->step * heart->scheme->stage_share(&settings->scheme);
    const bool apart = rate && diffusion->system.mass_leads;
    if (rate && !apart)
        quadrature_points_integrate(heart->samples, heart_capacity(heart), rate, diffusion->load);
    if (apart) {
        quadrature_points_project(heart->samples, rate, diffusion->correction);
        vector_copy(layout, heart->v, diffusion->sum);
        vector_combine(layout, tau, diffusion->correction, 1, diffusion->sum);
    }
    add_diffusion(diffusion, apart ? diffusion->sum : heart->v);
    TRY(solver_solve(diffusion->system.solver, diffusion->load, diffusion->dirichlet,
                     diffusion->unknowns, heart->scene->report));
    if (apart)
        vector_combine(layout, tau, diffusion->correction, 1, diffusion->unknowns);
    return STATUS_OK;
}

double diffusion_residual(Diffusion *diffusion, double *rate) {
    const Heart *heart = diffusion->heart;
    const Layout *layout = diffusion->system.matrix->rows;
    timers_switch(heart->scene->timers, STAGE_VM);
    vector_copy(layout, diffusion->load, diffusion->residual);
    quadrature_points_integrate(heart->samples, heart_capacity(heart), rate, diffusion->residual);
    matrix_apply_add(diffusion->system.matrix, -1, diffusion->unknowns, diffusion->residual);
    solver_mask(diffusion->system.solver, diffusion->residual);
    if (diffusion->system.coupled)
        floating_balance(heart->extracellular->potential->floating,
                         diffusion->residual + heart->space->layout->owned);
    return vector_norm(layout, diffusion->residual);
}

Status diffusion_correct(Diffusion *diffusion, const double *slope, double reduction) {
    diffusion->slope = slope;
    TRY(solver_solve_varying(diffusion->system.solver, &diffusion->jacobian, diffusion->residual,
                             reduction, diffusion->correction, diffusion->heart->scene->report));
    vector_combine(diffusion->system.matrix->rows, 1, diffusion->correction, 1,
                   diffusion->unknowns);
    return STATUS_OK;
}

void diffusion_retreat(Diffusion *diffusion) {
    const Layout *layout = diffusion->system.matrix->rows;
    vector_combine(layout, 0, diffusion->correction, 0.5, diffusion->correction);
    vector_combine(layout, -1, diffusion->correction, 1, diffusion->unknowns);
}

double diffusion_noise(const Diffusion *diffusion) {
    const Heart *heart = diffusion->heart;
    const Layout *layout = heart->space->layout;
    matrix_diagonal(diffusion->system.matrix, diffusion->correction);
    for (Index i = 0; i < layout->owned; i++)
        diffusion->correction[i] *= heart->v[i];
    return 100 * DBL_EPSILON * vector_norm(layout, diffusion->correction);
}

void diffusion_trial(Diffusion *diffusion, double *values) {
    const Heart *heart = diffusion->heart;
    vector_copy(heart->space->layout, heart->v, diffusion->sum);
    vector_combine(heart->space->layout, 1 / diffusion->theta, diffusion->unknowns, 1,
                   diffusion->sum);
    quadrature_points_evaluate(heart->samples, diffusion->sum, values);
}

void diffusion_end(Diffusion *diffusion) {
    Heart *heart = diffusion->heart;
    const Layout *layout = heart->space->layout;
    vector_combine(layout, 1 / diffusion->theta, diffusion->unknowns, 1, heart->v);
    if (!diffusion->system.coupled || diffusion->theta < 1)
        return;
    const Extracellular *outer = heart->extracellular;
    vector_copy(outer->space->layout, diffusion->unknowns + layout->owned, outer->u);
    floating_level(outer->potential->floating, outer->u);
    vector_copy(layout, outer->u, heart->u);
    heart->u_current = true;
}
