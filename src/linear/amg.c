#include "linear/amg.h"

#include "linear/versions.h"

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>

typedef struct {
    LinearOperator base;
    Index count;        // of this rank's rows
    HYPRE_BigInt *rows; // their global numbers
    HYPRE_IJMatrix matrix;
    HYPRE_IJVector rhs, solution;
    HYPRE_ParCSRMatrix parallel_matrix;
    HYPRE_ParVector parallel_rhs, parallel_solution;
    HYPRE_Solver cycle;
} Amg;

const char *hypre_version(void) {
    return HYPRE_RELEASE_VERSION;
}

static void release_amg(void *handle) {
    const Amg *amg = handle;
    HYPRE_BoomerAMGDestroy(amg->cycle);
    HYPRE_IJVectorDestroy(amg->rhs);
    HYPRE_IJVectorDestroy(amg->solution);
    HYPRE_IJMatrixDestroy(amg->matrix);
}

static void copy_matrix(Arena *arena, const SparseMatrix *matrix, Amg *amg) {
    const VectorLayout *layout = matrix->rows;
    const HYPRE_BigInt first = (HYPRE_BigInt)layout->first, last = first + layout->owned - 1;
    Arena *scratch = arena_create(arena);
    HYPRE_Int *lengths = NEW(scratch, HYPRE_Int, layout->owned);
    HYPRE_BigInt *rows = amg->rows = NEW(arena, HYPRE_BigInt, layout->owned);
    HYPRE_BigInt *columns = NEW(scratch, HYPRE_BigInt, matrix->starts[layout->owned]);
    double *values = NEW(scratch, double, matrix->starts[layout->owned]);
    Index count = 0;
    for (Index row = 0; row < layout->owned; row++) {
        rows[row] = first + row;
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            if (matrix->values[k] != 0) {
                columns[count] = (HYPRE_BigInt)layout->globals[matrix->indices[k]];
                values[count++] = matrix->values[k];
                lengths[row]++;
            }
    }
    HYPRE_IJMatrixCreate(layout->comm.mpi_comm, first, last, first, last, &amg->matrix);
    HYPRE_IJMatrixSetObjectType(amg->matrix, HYPRE_PARCSR);
    HYPRE_IJMatrixSetRowSizes(amg->matrix, lengths);
    HYPRE_IJMatrixInitialize(amg->matrix);
    HYPRE_IJMatrixSetValues(amg->matrix, layout->owned, lengths, rows, columns, values);
    HYPRE_IJMatrixAssemble(amg->matrix);
    HYPRE_IJMatrixGetObject(amg->matrix, (void **)&amg->parallel_matrix);
    arena_destroy(scratch);
}

static void create_vector(const VectorLayout *layout, HYPRE_IJVector *vector,
                          HYPRE_ParVector *parallel) {
    const HYPRE_BigInt first = (HYPRE_BigInt)layout->first;
    HYPRE_IJVectorCreate(layout->comm.mpi_comm, first, first + layout->owned - 1, vector);
    HYPRE_IJVectorSetObjectType(*vector, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(*vector);
    HYPRE_IJVectorAssemble(*vector);
    HYPRE_IJVectorGetObject(*vector, (void **)parallel);
}

// HMIS coarsening with extended+i interpolation of at most four entries a row follows De Sterck,
// Falgout, Nolting and Yang, Numer. Linear Algebra Appl. 15 (2008). The smoother is l1 Gauss-Seidel
// (Baker, Falgout, Kolev and Yang, SIAM J. Sci. Comput. 33, 2011), forward on the way down and
// backward on the way up, which makes the cycle symmetric.
static void configure(HYPRE_Solver cycle, Coarsening coarsening) {
    enum { HMIS = 10, EXTENDED_I = 6, SYMMETRIC_L1 = 8, FORWARD_L1 = 13, BACKWARD_L1 = 14 };
    enum { DOWN = 1, UP = 2 };
    HYPRE_BoomerAMGSetMaxIter(cycle, 1);
    HYPRE_BoomerAMGSetTol(cycle, 0);
    HYPRE_BoomerAMGSetCoarsenType(cycle, HMIS);
    HYPRE_BoomerAMGSetAggNumLevels(cycle, coarsening == COARSENING_AGGRESSIVE ? 1 : 0);
    HYPRE_BoomerAMGSetInterpType(cycle, EXTENDED_I);
    HYPRE_BoomerAMGSetPMaxElmts(cycle, 4);
    HYPRE_BoomerAMGSetStrongThreshold(cycle, 0.25);
    HYPRE_BoomerAMGSetKeepTranspose(cycle, 1);
    // Coarsening stalls on a diagonally dominant level. hypre then gives up Gaussian elimination on
    // the coarsest level for one sweep of this default smoother, which must be symmetric too.
    HYPRE_BoomerAMGSetRelaxType(cycle, SYMMETRIC_L1);
    HYPRE_BoomerAMGSetCycleRelaxType(cycle, FORWARD_L1, DOWN);
    HYPRE_BoomerAMGSetCycleRelaxType(cycle, BACKWARD_L1, UP);
}

static void apply_cycle(LinearOperator *self, double *r, double *z) {
    const Amg *amg = (const Amg *)self;
    HYPRE_IJVectorSetValues(amg->rhs, amg->count, amg->rows, r);
    HYPRE_ParVectorSetConstantValues(amg->parallel_solution, 0);
    HYPRE_BoomerAMGSolve(amg->cycle, amg->parallel_matrix, amg->parallel_rhs,
                         amg->parallel_solution);
    HYPRE_IJVectorGetValues(amg->solution, amg->count, amg->rows, z);
}

Status amg_create(Arena *arena, const SparseMatrix *matrix, Coarsening coarsening, Report *report,
                  LinearOperator **inverse) {
    const VectorLayout *layout = matrix->rows;
    if (layout->total > INT32_MAX && sizeof(HYPRE_BigInt) < sizeof(GlobalIndex))
        return FAIL(report,
                    "this hypre counts at most 2^31 unknowns; build with its bigint option");
    HYPRE_Init();
    HYPRE_ClearAllErrors(); // the error flag is global, and stays set until it is cleared
    Amg *amg = NEW(arena, Amg, 1);
    amg->base.apply = apply_cycle;
    amg->count = layout->owned;
    copy_matrix(arena, matrix, amg);
    create_vector(layout, &amg->rhs, &amg->parallel_rhs);
    create_vector(layout, &amg->solution, &amg->parallel_solution);
    HYPRE_BoomerAMGCreate(&amg->cycle);
    arena_defer(arena, release_amg, amg);
    configure(amg->cycle, coarsening);
    HYPRE_BoomerAMGSetup(amg->cycle, amg->parallel_matrix, amg->parallel_rhs,
                         amg->parallel_solution);
    if (comm_any(&layout->comm, HYPRE_GetError() != 0))
        return FAIL(report, "BoomerAMG could not be set up; try solver.linear = direct");
    *inverse = &amg->base;
    return STATUS_OK;
}
