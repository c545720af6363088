#include "support/check.h"

#include "fem/assemble.h"
#include "fem/quadrature_points.h"
#include "linear/null_space.h"
#include "linear/solver.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"

#include <stdlib.h>

typedef struct {
    const FunctionSpace *space;
    LinearSystem system;
} Problem;

// Laplace's equation on a box, with a Dirichlet condition at x = 0 or with none.
static Problem laplace(const Bench *bench, int dimension, int divisions, bool dirichlet) {
    Arena *arena = bench->arena;
    const Mesh mesh = mesh_grid(arena, dimension, (Vec3){{1, 1, 1}},
                                (const int[3]){divisions, divisions, divisions});
    const LocalMeshOptions plan = {.heart = {.names = (const char *[]){"heart"}, 1}, .scale = 1};
    LocalMesh *local_mesh = NEW(arena, LocalMesh, 1);
    assert_ok(bench, local_mesh_create(arena, &bench->comm, bench->comm.rank == 0 ? &mesh : NULL,
                                       &plan, bench->report, local_mesh));
    const FunctionSpace *space = space_continuous(arena, local_mesh, DOMAIN_HEART);
    Tensor *sigma = NEW(arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++)
        sigma[slot] = (Tensor){3, 1, 2, 0.5, 0, 0.25};
    SparseMatrix *matrix = assemble_pattern(arena, space, true);
    assemble_stiffness(arena, space, sigma, matrix);
    bool *fixed = NEW(arena, bool, space->layout->local);
    for (Index i = 0; i < space->layout->local; i++)
        fixed[i] = dirichlet && local_mesh->mesh.nodes[space->dof_nodes[i]].x[0] == 0;
    const NullSpace *null_space =
        null_space_create(arena, matrix, fixed, space->one, space->volumes);
    assert_int_equal(null_space->count, !dirichlet);
    return (Problem){space, {.matrix = matrix_prepare(arena, matrix), NULL, fixed, null_space}};
}

static double *wave(Arena *arena, const FunctionSpace *space, double phase) {
    double *x = vector_create(arena, space->layout);
    for (Index i = 0; i < space->layout->owned; i++) {
        const Vec3 p = space->local_mesh->mesh.nodes[space->dof_nodes[i]];
        x[i] = sin(3 * p.x[0] + 5 * p.x[1] * p.x[2] + phase) * p.x[0];
    }
    return x;
}

static Preconditioner preconditioner_for(const Bench *bench, const LinearSystem *system,
                                         PreconditionerType kind) {
    Preconditioner preconditioner;
    assert_ok(bench, preconditioner_create(bench->arena, NULL, system, kind, bench->report,
                                           &preconditioner));
    return preconditioner;
}

static LinearSolver *solver_for(const Bench *bench, const Problem *problem, PreconditionerType kind,
                                InitialGuess guess) {
    const Preconditioner preconditioner = preconditioner_for(bench, &problem->system, kind);
    const SolverOptions options = {.name = "test", guess, 1e-11, 500};
    return solver_create(bench->arena, &problem->system, preconditioner, &options);
}

// Solves for a known function, up to a constant if the problem floats.
static void recover(const Bench *bench, const Problem *problem, LinearSolver *solver,
                    double phase) {
    const VectorLayout *layout = problem->space->layout;
    double *truth = wave(bench->arena, problem->space, phase);
    double *x = vector_create(bench->arena, layout);
    matrix_apply(problem->system.matrix, truth, x);
    assert_ok(bench, solver_solve(solver, x, NULL, x, bench->report));
    vector_axpby(layout, -1, truth, 1, x);
    if (problem->system.null_space->count)
        vector_axpby(layout, -vector_dot(layout, problem->space->volumes, x), problem->space->one,
                     1, x);
    assert_near(vector_norm(layout, x), 0, 1e-7);
}

static void every_solver_finds_the_solution_on_every_instruction_set(void **state) {
    const Bench *bench = *state;
    for (SimdLevel level = SIMD_PORTABLE; level < SIMD_LEVELS; level++) {
        setenv("ECGSIM_SIMD", simd_name(level), true);
        for (int variant = 0; variant < 6; variant++) {
            const Problem problem = laplace(bench, 1 + variant / 2, 11, variant % 2);
            for (PreconditionerType kind = 0; kind <= PRECONDITIONER_DIRECT_SINGLE; kind++)
                recover(bench, &problem, solver_for(bench, &problem, kind, GUESS_ZERO), 0);
        }
    }
    unsetenv("ECGSIM_SIMD");
}

static void a_rank_may_have_no_rows(void **state) {
    const Bench *bench = *state;
    const Problem problem = laplace(bench, 1, 1, true);
    for (PreconditionerType kind = 0; kind <= PRECONDITIONER_DIRECT_SINGLE; kind++)
        recover(bench, &problem, solver_for(bench, &problem, kind, GUESS_PROJECTION), 0);
}

static void solutions_in_the_span_of_earlier_ones_cost_next_to_nothing(void **state) {
    const Bench *bench = *state;
    const Problem problem = laplace(bench, 3, 8, true);
    LinearSolver *solver = solver_for(bench, &problem, PRECONDITIONER_AMG, GUESS_PROJECTION);
    recover(bench, &problem, solver, 0);
    recover(bench, &problem, solver, 1);
    const GlobalIndex first_two = solver_statistics(solver).iterations;
    for (int k = 0; k < 50; k++) // each is a combination of those two
        recover(bench, &problem, solver, 0.1 * k);
    assert_true(solver_statistics(solver).iterations - first_two < first_two);
}

static void multigrid_iterations_stay_flat(void **state) {
    const Bench *bench = *state;
    GlobalIndex iterations[2];
    for (int k = 0; k < 2; k++) {
        const Problem problem = laplace(bench, 2, k ? 128 : 32, true);
        LinearSolver *solver = solver_for(bench, &problem, PRECONDITIONER_AMG, GUESS_ZERO);
        recover(bench, &problem, solver, 0);
        iterations[k] = solver_statistics(solver).iterations;
    }
    assert_true(2 * iterations[1] < 3 * iterations[0]);
}

static void a_solver_that_runs_out_of_iterations_says_so(void **state) {
    const Bench *bench = *state;
    const Problem problem = laplace(bench, 2, 20, true);
    const Preconditioner diagonal =
        preconditioner_for(bench, &problem.system, PRECONDITIONER_JACOBI);
    LinearSolver *solver = solver_create(bench->arena, &problem.system, diagonal,
                                         &(SolverOptions){.name = "test", GUESS_ZERO, 1e-9, 3});
    double *x = wave(bench->arena, problem.space, 0);
    check_status(bench->report, solver_solve(solver, x, NULL, x, bench->report), STATUS_FAILED,
                 "did not converge: after 3 iterations", __FILE__, __LINE__);
}

// Far below round-off, the residual of a singular system would be all null space.
static void a_floating_problem_converges_at_any_tolerance(void **state) {
    const Bench *bench = *state;
    const PreconditionerType kinds[] = {PRECONDITIONER_JACOBI, PRECONDITIONER_AMG,
                                        PRECONDITIONER_DIRECT_SINGLE};
    for (int variant = 0; variant < 4; variant++) {
        Problem problem = laplace(bench, variant < 2 ? 2 : 3, variant < 2 ? 12 : 5, false);
        if (variant % 2) // GMRES in place of conjugate gradients
            problem.system.symmetric_approximation = problem.system.matrix;
        for (int k = 0; k < LENGTH(kinds); k++) {
            const SolverOptions options = {.name = "test", GUESS_PROJECTION, 1e-19, 1000};
            LinearSolver *solver =
                solver_create(bench->arena, &problem.system,
                              preconditioner_for(bench, &problem.system, kinds[k]), &options);
            for (int solve = 0; solve < 4; solve++)
                recover(bench, &problem, solver, solve);
        }
    }
}

static double *random_vector(Bench *bench, const VectorLayout *layout) {
    double *x = vector_create(bench->arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        x[i] = bench_random(bench) - 0.5;
    return x;
}

// The stiffness matrix plus the mass matrix times `shift`.
static LinearSystem shifted(const Bench *bench, const Problem *problem, double shift) {
    const VectorLayout *layout = problem->space->layout;
    const MatrixTerm terms[] = {
        {.matrix = problem->system.matrix, 1},
        {.matrix = quadrature_points_create(bench->arena, problem->space, false)->mass, shift}};
    return (LinearSystem){.matrix = matrix_sum(bench->arena, layout, layout, terms, LENGTH(terms))};
}

// As the mass term grows, multigrid's coarsening stalls on ever finer levels.
static void every_preconditioner_is_symmetric_and_positive(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const Problem problem =
            laplace(bench, dimension, (const int[]){200, 24, 8}[dimension - 1], false);
        const VectorLayout *layout = problem.space->layout;
        double *x = random_vector(bench, layout), *y = random_vector(bench, layout);
        double *of_x = vector_create(bench->arena, layout),
               *of_y = vector_create(bench->arena, layout);
        for (int power = 0; power <= 12; power++) {
            const LinearSystem system = shifted(bench, &problem, pow(3, power));
            for (PreconditionerType kind = 0; kind <= PRECONDITIONER_DIRECT; kind++) {
                LinearOperator *inverse = preconditioner_for(bench, &system, kind).inverse;
                inverse->apply(inverse, x, of_x);
                inverse->apply(inverse, y, of_y);
                const double xx = vector_dot(layout, x, of_x), yy = vector_dot(layout, y, of_y);
                assert_true(xx > 0 && yy > 0);
                assert_near(vector_dot(layout, x, of_y), vector_dot(layout, y, of_x),
                            1e-11 * sqrt(xx * yy));
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_solver_finds_the_solution_on_every_instruction_set),
        TEST(a_rank_may_have_no_rows),
        TEST(solutions_in_the_span_of_earlier_ones_cost_next_to_nothing),
        TEST(multigrid_iterations_stay_flat),
        TEST(a_solver_that_runs_out_of_iterations_says_so),
        TEST(a_floating_problem_converges_at_any_tolerance),
        TEST(every_preconditioner_is_symmetric_and_positive),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
