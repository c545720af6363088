#include "baseline_solver.h"

#include "frame.h"

#include <petscksp.h>

_Static_assert(sizeof(PetscInt) == sizeof(Index), "the baseline needs PETSc's 32-bit indices");

struct Equations {
    Mat matrix;
    KSP solver;
    Vec b, x;
    Cost *cost;
};

// PETSc's default threshold and coarsening are meant for 2D, and are slower on tetrahedra.
static const char *const options[] = {
    [KRYLOV_JACOBI] = "-ksp_type cg -pc_type jacobi -ksp_rtol 1e-7 -ksp_initial_guess_nonzero",
    [KRYLOV_AMG] = "-ksp_type cg -pc_type hypre -ksp_rtol 1e-6 -ksp_initial_guess_nonzero "
                   "-ksp_norm_type unpreconditioned -pc_hypre_boomeramg_strong_threshold 0.5 "
                   "-pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
                   "-pc_hypre_boomeramg_P_max 4",
    [FACTOR_CHOLMOD] = "-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type cholmod",
};

static void end_petsc(void *unused) {
    (void)unused;
    PetscFinalize();
}

void equations_begin(Arena *arena) {
    PetscInitializeNoArguments();
    PetscPushErrorHandler(PetscMPIAbortErrorHandler, NULL);
    arena_defer(arena, end_petsc, NULL);
}

static void release(void *handle) {
    Equations *equations = handle;
    KSPDestroy(&equations->solver);
    MatDestroy(&equations->matrix);
    VecDestroy(&equations->b);
    VecDestroy(&equations->x);
}

Equations *equations_create(Arena *arena, const SparseMatrix *matrix, Technique technique,
                            Cost *cost) {
    const double began = cpu_seconds();
    const Index size = matrix->rows->owned;
    Equations *made = NEW(arena, Equations, 1);
    made->cost = cost;
    MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, size, size, matrix->starts, matrix->indices,
                              matrix->values, &made->matrix);
    MatSetOption(made->matrix, MAT_SPD, PETSC_TRUE);
    VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, NULL, &made->b);
    VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, NULL, &made->x);
    KSPCreate(PETSC_COMM_SELF, &made->solver);
    arena_defer(arena, release, made);
    KSPSetOperators(made->solver, made->matrix, made->matrix);
    PetscOptionsClear(NULL);
    PetscOptionsInsertString(NULL, options[technique]);
    KSPSetFromOptions(made->solver);
    KSPSetUp(made->solver);
    cost->setup_seconds += cpu_seconds() - began;
    return made;
}

Status equations_solve(Equations *equations, const double *b, double *x, Report *report) {
    const double began = cpu_seconds();
    VecPlaceArray(equations->b, b);
    VecPlaceArray(equations->x, x);
    KSPSolve(equations->solver, equations->b, equations->x);
    VecResetArray(equations->b);
    VecResetArray(equations->x);
    PetscInt iterations = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    KSPGetIterationNumber(equations->solver, &iterations);
    KSPGetConvergedReason(equations->solver, &reason);
    equations->cost->solves++;
    equations->cost->iterations += iterations;
    equations->cost->seconds += cpu_seconds() - began;
    return reason > 0 ? STATUS_OK
                      : FAIL(report, "PETSc did not converge: %s", KSPConvergedReasons[reason]);
}
