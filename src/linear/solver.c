#include "linear/solver.h"

#include "linear/krylov.h"
#include "linear/projection.h"

// A solution that makes up for the last one's error is noisy, so its guess is a running mean.
static const double SMOOTHING = 0.25;

// Round-off gives the residual of a singular system a part in the null space, which no iteration
// can remove. Below this tolerance that part can matter, and is taken out at a reduction an
// iteration.
static const double TIGHT_TOLERANCE = 1e-6;
// A solve whose residual has grown by this factor has diverged. PETSc's default is the same.
static const double DIVERGENCE = 1e4;

// An operator with the rows of the fixed entries taken out.
typedef struct {
    Operator base;
    const Solver *solver;
    Operator *varying; // NULL for the solver's own matrix
} Masked;

struct Solver {
    const Matrix *matrix;
    const Layout *layout;
    SolverOptions options;
    Preconditioner preconditioner;
    SolverFacts *facts;
    Index *fixed, fixed_count;
    const Floating *floating;
    Index floating_offset;
    Masked masked;
    Krylov *krylov, *varying_krylov;
    Projection *projection;
    double *last, *last_product; // the next guess, and the matrix times it; or NULL
    double *b, *residual, *correction;
    double largest; // of the right-hand sides' norms
};

void solver_mask(const Solver *solver, double *vector) {
    for (Index k = 0; k < solver->fixed_count; k++)
        vector[solver->fixed[k]] = 0;
}

static void apply_masked(Operator *self, double *x, double *y) {
    const Masked *masked = (const Masked *)self;
    if (masked->varying)
        masked->varying->apply(masked->varying, x, y);
    else
        matrix_apply(masked->solver->matrix, x, y);
    solver_mask(masked->solver, y);
}

static void prepare_iteration(Arena *arena, Solver *solver, bool symmetric) {
    const Layout *layout = solver->layout;
    solver->krylov = krylov_create(arena, layout, symmetric);
    if (solver->options.guess == GUESS_PROJECT && symmetric) {
        solver->projection = projection_create(arena, layout);
        solver->correction = vector_create(arena, layout);
    } else if (solver->options.guess != GUESS_ZERO) {
        solver->last = vector_create(arena, layout);
        solver->last_product = vector_create(arena, layout);
    }
}

Solver *solver_create(Arena *arena, const System *system, Preconditioner preconditioner,
                      const SolverOptions *options) {
    const Layout *layout = system->matrix->rows;
    Solver *solver = NEW(arena, Solver, 1);
    *solver = (Solver){.matrix = matrix_prepare(arena, system->matrix),
                       .layout = layout,
                       .options = *options,
                       .preconditioner = preconditioner,
                       .facts = options->facts ? options->facts : NEW(arena, SolverFacts, 1),
                       .floating = system->floating,
                       .floating_offset = system->floating_offset,
                       .masked = {{apply_masked}, solver, NULL},
                       .b = vector_create(arena, layout),
                       .residual = vector_create(arena, layout)};
    *solver->facts = (SolverFacts){.name = options->name, preconditioner.method, layout->total};
    for (Index i = 0; system->fixed && i < layout->owned; i++)
        if (system->fixed[i])
            PUSH(arena, solver->fixed, solver->fixed_count, i);
    if (!preconditioner.exact)
        prepare_iteration(arena, solver, !system->symmetric_stand_in);
    if (options->varying)
        solver->varying_krylov = krylov_create(arena, layout, false);
    return solver;
}

static KrylovTask create_task(const Solver *solver, Operator *matrix, double tolerance,
                              double rhs_norm) {
    return (KrylovTask){.matrix = matrix,
                        .preconditioner = solver->preconditioner.inverse,
                        .target = tolerance * rhs_norm,
                        .max_iterations = solver->options.max_iterations,
                        .floating = tolerance < TIGHT_TOLERANCE ? solver->floating : NULL,
                        .floating_offset = solver->floating_offset};
}

static Status judge(Solver *solver, KrylovResult result, double target, Report *report) {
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

static KrylovResult solve_from_projection(Solver *solver, const KrylovTask *task, double *x) {
    const Layout *layout = solver->layout;
    double *product = solver->b; // of the correction: the first residual less the last
    projection_guess(solver->projection, solver->b, x);
    matrix_apply_add(solver->matrix, -1, x, product);
    solver_mask(solver, product);
    vector_copy(layout, product, solver->residual);
    vector_zero(layout, solver->correction);
    const KrylovResult result =
        krylov_solve(solver->krylov, task, solver->residual, solver->correction);
    if (result.iterations > 0) {
        vector_combine(layout, 1, solver->correction, 1, x);
        vector_combine(layout, -1, solver->residual, 1, product);
        krylov_make_consistent(task, product);
        projection_learn(solver->projection, solver->correction, product);
    }
    return result;
}

static KrylovResult solve_from_last(Solver *solver, const KrylovTask *task, double *x) {
    const Index count = solver->layout->owned;
    double *b = solver->b, *residual = solver->residual, *product = solver->last_product;
    double *last = solver->last;
    const bool carries = solver->options.guess == GUESS_CARRY;
    const double carried = carries, newest = carries ? SMOOTHING : 1;
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        b[i] += carried * residual[i];
        residual[i] = b[i] - product[i];
        x[i] = last[i];
    }
    const KrylovResult result = krylov_solve(solver->krylov, task, residual, x);
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        product[i] += newest * (b[i] - residual[i] - product[i]);
        last[i] += newest * (x[i] - last[i]);
    }
    return result;
}

static KrylovResult solve_afresh(Solver *solver, const KrylovTask *task, double *x) {
    vector_zero(solver->layout, x);
    return krylov_solve(solver->krylov, task, solver->b, x);
}

static Status iterate(Solver *solver, double *x, Report *report) {
    const double size = vector_norm(solver->layout, solver->b);
    solver->largest = solver->options.guess == GUESS_ZERO ? size : fmax(solver->largest, size);
    const KrylovTask task =
        create_task(solver, &solver->masked.base, solver->options.tolerance, solver->largest);
    const KrylovResult result = solver->projection ? solve_from_projection(solver, &task, x)
                                : solver->last     ? solve_from_last(solver, &task, x)
                                                   : solve_afresh(solver, &task, x);
    return judge(solver, result, task.target, report);
}

Status solver_solve(Solver *solver, const double *b, double *dirichlet, double *x, Report *report) {
    solver->facts->solves++;
    vector_copy(solver->layout, b, solver->b);
    if (dirichlet)
        matrix_apply_add(solver->matrix, -1, dirichlet, solver->b);
    solver_mask(solver, solver->b);
    if (solver->preconditioner.exact)
        solver->preconditioner.inverse->apply(solver->preconditioner.inverse, solver->b, x);
    else
        TRY(iterate(solver, x, report));
    for (Index k = 0; k < solver->fixed_count; k++)
        x[solver->fixed[k]] = dirichlet ? dirichlet[solver->fixed[k]] : 0;
    return STATUS_OK;
}

static Status solve_from_zero(Solver *solver, Krylov *krylov, Operator *matrix, const double *b,
                              double reduction, double *x, Report *report) {
    solver->facts->solves++;
    vector_copy(solver->layout, b, solver->residual);
    solver_mask(solver, solver->residual);
    Masked masked = {{apply_masked}, solver, matrix};
    const KrylovTask task =
        create_task(solver, &masked.base, reduction, vector_norm(solver->layout, solver->residual));
    vector_zero(solver->layout, x);
    const KrylovResult result = krylov_solve(krylov, &task, solver->residual, x);
    solver_mask(solver, x);
    return judge(solver, result, task.target, report);
}

Status solver_solve_aside(Solver *solver, const double *b, double *x, Report *report) {
    if (solver->preconditioner.exact)
        return solver_solve(solver, b, NULL, x, report);
    return solve_from_zero(solver, solver->krylov, NULL, b, solver->options.tolerance, x, report);
}

Status solver_solve_varying(Solver *solver, Operator *matrix, const double *b, double reduction,
                            double *x, Report *report) {
    return solve_from_zero(solver, solver->varying_krylov, matrix, b, reduction, x, report);
}

SolverFacts solver_facts(const Solver *solver) {
    return *solver->facts;
}
