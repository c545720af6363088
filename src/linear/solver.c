#include "linear/solver.h"

#include "base/assert.h"
#include "linear/krylov.h"
#include "linear/projection.h"

// The weight of the newest solution in the running mean of GUESS_CARRY_RESIDUAL. Each solution
// makes up for the error of the one before, so the last one alone would be a noisy guess.
static const double SMOOTHING = 0.25;

// Round-off gives the residual of a singular system a part in the null space, which no iteration
// can reduce. Below this tolerance that part can matter, so it is removed in each iteration, at the
// cost of one more reduction.
static const double TIGHT_TOLERANCE = 1e-6;
// A solve whose residual has grown by this factor has diverged. PETSc's default is the same.
static const double DIVERGENCE = 1e4;

// An operator whose Dirichlet rows are zero.
typedef struct {
    LinearOperator base;
    const LinearSolver *solver;
    LinearOperator *varying; // NULL for the solver's own matrix
} ConstrainedOperator;

struct LinearSolver {
    const SparseMatrix *matrix;
    const VectorLayout *layout;
    SolverOptions options;
    Preconditioner preconditioner;
    SolverStatistics *facts;
    Index *dirichlet_rows, dirichlet_count;
    const NullSpace *null_space;
    Index null_space_offset;
    ConstrainedOperator constrained;
    Krylov *krylov, *varying_krylov;
    Projection *projection;
    double *last, *last_product; // the next guess, and the matrix times it; or NULL
    double *b, *residual, *correction;
    double largest_rhs_norm;
};

void solver_zero_dirichlet(const LinearSolver *solver, double *vector) {
    for (Index k = 0; k < solver->dirichlet_count; k++)
        vector[solver->dirichlet_rows[k]] = 0;
}

static void apply_constrained(LinearOperator *self, double *x, double *y) {
    const ConstrainedOperator *constrained = (const ConstrainedOperator *)self;
    if (constrained->varying)
        constrained->varying->apply(constrained->varying, x, y);
    else
        matrix_apply(constrained->solver->matrix, x, y);
    solver_zero_dirichlet(constrained->solver, y);
}

static void prepare_iteration(Arena *arena, LinearSolver *solver, bool symmetric) {
    const VectorLayout *layout = solver->layout;
    solver->krylov = krylov_create(arena, layout, symmetric);
    if (solver->options.guess == GUESS_PROJECTION && symmetric) {
        solver->projection = projection_create(arena, layout);
        solver->correction = vector_create(arena, layout);
    } else if (solver->options.guess != GUESS_ZERO) {
        solver->last = vector_create(arena, layout);
        solver->last_product = vector_create(arena, layout);
    }
}

LinearSolver *solver_create(Arena *arena, const LinearSystem *system, Preconditioner preconditioner,
                            const SolverOptions *options) {
    const VectorLayout *layout = system->matrix->rows;
    ASSERT(!system->null_space ||
           system->null_space_offset + system->null_space->layout->owned <= layout->owned);
    LinearSolver *solver = NEW(arena, LinearSolver, 1);
    *solver =
        (LinearSolver){.matrix = matrix_prepare(arena, system->matrix),
                       .layout = layout,
                       .options = *options,
                       .preconditioner = preconditioner,
                       .facts = options->facts ? options->facts : NEW(arena, SolverStatistics, 1),
                       .null_space = system->null_space,
                       .null_space_offset = system->null_space_offset,
                       .constrained = {{apply_constrained}, solver, NULL},
                       .b = vector_create(arena, layout),
                       .residual = vector_create(arena, layout)};
    *solver->facts =
        (SolverStatistics){.name = options->name, preconditioner.method, layout->total};
    for (Index i = 0; system->fixed && i < layout->owned; i++)
        if (system->fixed[i])
            PUSH(arena, solver->dirichlet_rows, solver->dirichlet_count, i);
    if (!preconditioner.exact)
        prepare_iteration(arena, solver, !system->symmetric_approximation);
    if (options->varying)
        solver->varying_krylov = krylov_create(arena, layout, false);
    return solver;
}

static KrylovProblem krylov_problem(const LinearSolver *solver, LinearOperator *matrix,
                                    double tolerance, double rhs_norm) {
    return (KrylovProblem){.matrix = matrix,
                           .preconditioner = solver->preconditioner.inverse,
                           .target = tolerance * rhs_norm,
                           .max_iterations = solver->options.max_iterations,
                           .null_space = tolerance < TIGHT_TOLERANCE ? solver->null_space : NULL,
                           .null_space_offset = solver->null_space_offset};
}

static Status check_convergence(LinearSolver *solver, KrylovResult result, double target,
                                Report *report) {
    solver->facts->iterations += result.iterations;
    if (result.residual <= target && isfinite(target))
        return STATUS_OK;
    if (!isfinite(result.residual) || !isfinite(target))
        return FAIL(report,
                    "the run is unstable: the %s solver met a value that is not finite; take a "
                    "smaller time.step",
                    solver->options.name);
    if (result.residual > DIVERGENCE * result.initial_residual)
        return FAIL(report,
                    "the %s solver diverged: in %d iterations its residual grew %.2g times; raise "
                    "solver.tolerance, or set solver.linear = direct",
                    solver->options.name, result.iterations,
                    result.residual / result.initial_residual);
    return FAIL(report,
                "the %s solver did not converge: after %d iterations its residual is %.2g times "
                "what the tolerance allows; raise solver.max_iterations or solver.tolerance, or "
                "set solver.linear = direct",
                solver->options.name, result.iterations, result.residual / target);
}

static KrylovResult solve_from_projection(LinearSolver *solver, const KrylovProblem *problem,
                                          double *x) {
    const VectorLayout *layout = solver->layout;
    // The matrix times the correction is the first residual minus the last, so it needs no product.
    double *product = solver->b;
    projection_guess(solver->projection, solver->b, x);
    matrix_apply_add(solver->matrix, -1, x, product);
    solver_zero_dirichlet(solver, product);
    vector_copy(layout, product, solver->residual);
    vector_zero(layout, solver->correction);
    const KrylovResult result =
        krylov_solve(solver->krylov, problem, solver->residual, solver->correction);
    if (result.iterations > 0) {
        vector_axpby(layout, 1, solver->correction, 1, x);
        vector_axpby(layout, -1, solver->residual, 1, product);
        krylov_make_consistent(problem, product);
        projection_learn(solver->projection, solver->correction, product);
    }
    return result;
}

static KrylovResult solve_from_last(LinearSolver *solver, const KrylovProblem *problem, double *x) {
    const Index count = solver->layout->owned;
    double *b = solver->b, *residual = solver->residual, *product = solver->last_product;
    double *last = solver->last;
    const bool carries = solver->options.guess == GUESS_CARRY_RESIDUAL;
    const double carried = carries, newest = carries ? SMOOTHING : 1;
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        b[i] += carried * residual[i];
        residual[i] = b[i] - product[i];
        x[i] = last[i];
    }
    const KrylovResult result = krylov_solve(solver->krylov, problem, residual, x);
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        product[i] += newest * (b[i] - residual[i] - product[i]);
        last[i] += newest * (x[i] - last[i]);
    }
    return result;
}

static KrylovResult solve_without_guess(LinearSolver *solver, const KrylovProblem *problem,
                                        double *x) {
    vector_zero(solver->layout, x);
    return krylov_solve(solver->krylov, problem, solver->b, x);
}

static Status iterate(LinearSolver *solver, double *x, Report *report) {
    const double size = vector_norm(solver->layout, solver->b);
    solver->largest_rhs_norm =
        solver->options.guess == GUESS_ZERO ? size : fmax(solver->largest_rhs_norm, size);
    const KrylovProblem problem = krylov_problem(
        solver, &solver->constrained.base, solver->options.tolerance, solver->largest_rhs_norm);
    const KrylovResult result = solver->projection ? solve_from_projection(solver, &problem, x)
                                : solver->last     ? solve_from_last(solver, &problem, x)
                                                   : solve_without_guess(solver, &problem, x);
    return check_convergence(solver, result, problem.target, report);
}

Status solver_solve(LinearSolver *solver, const double *b, double *dirichlet, double *x,
                    Report *report) {
    solver->facts->solves++;
    vector_copy(solver->layout, b, solver->b);
    if (dirichlet)
        matrix_apply_add(solver->matrix, -1, dirichlet, solver->b);
    solver_zero_dirichlet(solver, solver->b);
    if (solver->preconditioner.exact)
        solver->preconditioner.inverse->apply(solver->preconditioner.inverse, solver->b, x);
    else
        TRY(iterate(solver, x, report));
    for (Index k = 0; k < solver->dirichlet_count; k++)
        x[solver->dirichlet_rows[k]] = dirichlet ? dirichlet[solver->dirichlet_rows[k]] : 0;
    return STATUS_OK;
}

static Status solve_from_zero(LinearSolver *solver, Krylov *krylov, LinearOperator *matrix,
                              const double *b, double reduction, double *x, Report *report) {
    solver->facts->solves++;
    vector_copy(solver->layout, b, solver->residual);
    solver_zero_dirichlet(solver, solver->residual);
    ConstrainedOperator constrained = {{apply_constrained}, solver, matrix};
    const KrylovProblem problem = krylov_problem(solver, &constrained.base, reduction,
                                                 vector_norm(solver->layout, solver->residual));
    vector_zero(solver->layout, x);
    const KrylovResult result = krylov_solve(krylov, &problem, solver->residual, x);
    solver_zero_dirichlet(solver, x);
    return check_convergence(solver, result, problem.target, report);
}

Status solver_solve_independent(LinearSolver *solver, const double *b, double *x, Report *report) {
    if (solver->preconditioner.exact)
        return solver_solve(solver, b, NULL, x, report);
    return solve_from_zero(solver, solver->krylov, NULL, b, solver->options.tolerance, x, report);
}

Status solver_solve_varying(LinearSolver *solver, LinearOperator *matrix, const double *b,
                            double reduction, double *x, Report *report) {
    ASSERT(solver->options.varying);
    return solve_from_zero(solver, solver->varying_krylov, matrix, b, reduction, x, report);
}

SolverStatistics solver_statistics(const LinearSolver *solver) {
    return *solver->facts;
}
