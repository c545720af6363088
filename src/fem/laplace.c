#include "fem/laplace.h"

#include "fem/assemble.h"
#include "linear/null_space.h"
#include "linear/solver.h"

// The tolerance is tight, so that a formula such as depth < 0.5 selects the same nodes on any
// number of ranks.
static const double TOLERANCE = 1e-11;
enum { MAX_ITERATIONS = 100000 };

LaplaceProblem laplace_create(Arena *arena, const LocalMesh *local_mesh) {
    const FunctionSpace *space = space_continuous(arena, local_mesh, DOMAIN_HEART);
    SparseMatrix *matrix = assemble_pattern(arena, space, true);
    Tensor *sigma = NEW(arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++)
        sigma[slot] = tensor_isotropic(1);
    assemble_stiffness(arena, space, sigma, matrix);
    arena_release(sigma);
    return (LaplaceProblem){space, matrix_prepare(arena, matrix)};
}

Status laplace_solve(Arena *arena, const LaplaceProblem *laplace, const bool *fixed, double *values,
                     Report *report) {
    Arena *scratch = arena_create(arena);
    const FunctionSpace *space = laplace->space;
    const VectorLayout *layout = space->layout;
    double *dirichlet = vector_create(scratch, layout), *x = vector_create(scratch, layout);
    for (Index dof = 0; dof < layout->owned; dof++) {
        x[dof] = fixed[space->dof_nodes[dof]];
        dirichlet[dof] = fixed[space->dof_nodes[dof]] ? values[space->dof_nodes[dof]] : 0;
    }
    const bool *mask = vector_to_mask(scratch, layout, x);
    const NullSpace *null_space =
        null_space_create(scratch, laplace->matrix, mask, space->one, space->volumes);
    const LinearSystem system = {
        .matrix = laplace->matrix, .fixed = mask, .null_space = null_space};
    // A heart is a thin wall, so on a small mesh multigrid does not repay its set-up.
    enum { SMALL = 40000 };
    const bool small = layout->total < SMALL && space->basis->dimension == 3;
    Preconditioner preconditioner;
    TRY(preconditioner_create(scratch, NULL, &system,
                              small ? PRECONDITIONER_JACOBI : PRECONDITIONER_AMG, report,
                              &preconditioner));
    const SolverOptions options = {.name = "anatomy", GUESS_ZERO, TOLERANCE, MAX_ITERATIONS};
    vector_zero(layout, x);
    TRY(solver_solve(solver_create(scratch, &system, preconditioner, &options), x, dirichlet, x,
                     report));
    layout_update_ghosts(layout, x);
    for (Index dof = 0; dof < layout->local; dof++)
        values[space->dof_nodes[dof]] = x[dof];
    arena_destroy(scratch);
    return STATUS_OK;
}
