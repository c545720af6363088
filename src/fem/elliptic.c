#include "fem/elliptic.h"

#include "fem/assemble.h"

EllipticProblem *elliptic_create(Arena *arena, const SolverContext *context,
                                 const EllipticOptions *options) {
    const VectorLayout *layout = options->space->layout;
    bool *fixed = COPY(arena, bool, boundary_dirichlet_mask(options->boundary), layout->local);
    bool *tied = COPY(arena, bool, boundary_grounded_mask(options->boundary), layout->owned);
    for (Index i = 0; options->also_fixed && i < layout->local; i++)
        fixed[i] |= options->also_fixed[i];
    const SparseMatrix *robin = options->robin;
    for (Index i = 0; i < layout->owned; i++)
        tied[i] |= fixed[i] || (robin && robin->starts[i + 1] > robin->starts[i]);
    const LinearSystem system = {
        .name = options->cache_name ? options->cache_name : options->name,
        .matrix = options->matrix,
        .fixed = fixed,
        .null_space =
            null_space_create(arena, options->matrix, tied, options->space->one, options->volumes)};
    EllipticProblem *problem = NEW(arena, EllipticProblem, 1);
    *problem = (EllipticProblem){
        .arena = arena, .context = context, .options = *options, .system = system};
    if (!options->also_fixed && !boundary_is_inhomogeneous(options->boundary))
        return problem;
    const DirichletSet set = boundary_dirichlet_set(options->boundary);
    if (dirichlet_set_is_point(set) && options->space->continuous && !options->also_fixed && !robin)
        problem->reference = set;
    else
        problem->dirichlet = vector_create(arena, layout);
    return problem;
}

static EllipticOptions assemble_in(Arena *arena, const EllipticOperator *elliptic,
                                   const FunctionSpace *space, const BoundaryConditions *boundary) {
    Arena *scratch = elliptic->robin_weights ? arena_create(arena) : arena;
    EllipticOptions options = {
        .name = elliptic->name,
        .space = space,
        .boundary = boundary,
        .matrix = assemble_new_stiffness(scratch, space, elliptic->sigma, elliptic->like),
        .volumes = space->volumes};
    boundary_add_matrix(scratch, boundary, space, options.matrix);
    if (elliptic->robin_weights) {
        options.robin = assemble_facet_mass(arena, space, space, elliptic->robin_weights);
        const MatrixTerm terms[] = {{.matrix = options.matrix, 1}, {.matrix = options.robin, 1}};
        options.matrix = matrix_sum(arena, space->layout, space->layout, terms, LENGTH(terms));
        arena_destroy(scratch);
    }
    return options;
}

// The preconditioners of a discontinuous space need the same operator with the symmetric penalty,
// and on the continuous linear functions.
static Status add_auxiliary_systems(const EllipticOperator *elliptic, EllipticProblem *problem) {
    Arena *arena = problem->arena;
    const FunctionSpace *space = elliptic->space;
    if (space->penalty.symmetry != 1)
        problem->system.symmetric_approximation =
            assemble_in(arena, elliptic, space_symmetric(arena, space), elliptic->boundary).matrix;
    const FunctionSpace *linear = space_linear_part(arena, space);
    BoundaryConditions *boundary = NULL;
    TRY(boundary_conditions_on(arena, elliptic->boundary, linear, &boundary));
    const EllipticOptions coarse = assemble_in(arena, elliptic, linear, boundary);
    problem->system.coarse = assemble_coarse_level(
        arena, space, linear, &elliptic_create(arena, problem->context, &coarse)->system);
    return STATUS_OK;
}

Status elliptic_assemble(Arena *arena, const SolverContext *context,
                         const EllipticOperator *elliptic, EllipticProblem **problem) {
    const TimedStage before = timers_switch(context->timers, STAGE_ASSEMBLY);
    const EllipticOptions options =
        assemble_in(arena, elliptic, elliptic->space, elliptic->boundary);
    *problem = elliptic_create(arena, context, &options);
    if (!elliptic->space->continuous)
        TRY(add_auxiliary_systems(elliptic, *problem));
    timers_switch(context->timers, before);
    return STATUS_OK;
}

// A factorisation repays its cost only over many solves, so a few solves get a light multigrid.
// Their results are used for the whole run, so their tolerance is tighter.
static Status start_solver(EllipticProblem *problem) {
    const SolverContext *context = problem->context;
    PreconditionerType kind = context->plan.elliptic;
    SolverOptions options = {
        .name = problem->options.name, GUESS_PROJECTION, context->plan.tolerance};
    if (problem->options.once) {
        kind = kind == PRECONDITIONER_DIRECT ? kind : PRECONDITIONER_AMG_AGGRESSIVE;
        options.guess = GUESS_ZERO;
        options.tolerance /= 3;
    }
    Preconditioner preconditioner;
    TRY(solver_context_precondition(problem->arena, context, &problem->system, kind,
                                    &preconditioner));
    problem->solver =
        solver_context_solver(problem->arena, context, &problem->system, preconditioner, options);
    return STATUS_OK;
}

Status elliptic_solve(EllipticProblem *problem, double time, double *load, const double *given,
                      double *u) {
    if (!problem->solver)
        TRY(start_solver(problem));
    const EllipticOptions *options = &problem->options;
    if (problem->dirichlet) {
        const bool *fixed = boundary_dirichlet_mask(options->boundary);
        for (Index i = 0; i < options->space->layout->owned; i++)
            problem->dirichlet[i] = given && options->also_fixed[i] && !fixed[i] ? given[i] : 0;
        boundary_add(options->boundary, DATA_DIRICHLET, time, 1, problem->dirichlet);
    }
    null_space_make_consistent(problem->system.null_space, load);
    TRY(solver_solve(problem->solver, load, problem->dirichlet, u, problem->context->report));
    elliptic_level(problem, time, u);
    return STATUS_OK;
}

void elliptic_level(const EllipticProblem *problem, double time, double *u) {
    const NullSpace *null_space = problem->system.null_space;
    null_space_remove_mean(null_space, u);
    if (!problem->reference.potential)
        return;
    const double constant =
        field_value(problem->reference.potential, &problem->reference.place, time);
    for (Index i = 0; i < null_space->layout->owned; i++)
        if (null_space->pieces[i] == NO_INDEX)
            u[i] += constant;
}

Status elliptic_solve_homogeneous(EllipticProblem *problem, const double *load, double *u) {
    if (!problem->solver)
        TRY(start_solver(problem));
    return solver_solve_independent(problem->solver, load, u, problem->context->report);
}
