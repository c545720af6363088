// Compares linear/direct.c with MUMPS, on the stiffness matrix of some regions of a mesh:
//     mpirun -n N direct_solver_double MESH.msh REGION...
// The two take turns, and each figure is the least of several trials, in CPU time of the slowest
// rank. MUMPS gets the METIS ordering that CHOLMOD uses, which Debian's build of it lacks. Its
// matrix and vectors are on rank 0 already, so it is not charged for moving them there.
#include "base/launch.h"
#include "fem/assemble.h"
#include "linear/direct.h"
#include "mesh/load.h"
#include "mesh/partition/distribute.h"

#include <metis.h>
#include <time.h>

#ifdef SINGLE
#include <smumps_c.h>
typedef float Real;
typedef SMUMPS_STRUC_C Mumps;
#define mumps_call smumps_c
#else
#include <dmumps_c.h>
typedef double Real;
typedef DMUMPS_STRUC_C Mumps;
#define mumps_call dmumps_c
#endif
#define ICNTL(number) icntl[(number)-1] // as the manual of MUMPS counts

enum { FACTORISATIONS = 3, SOLVES = 15 };
enum { JOB_END = -2, JOB_START = -1, JOB_SOLVE = 3, JOB_FACTORISE = 4 };

// A x = b, where x is all ones; distributed, and gathered with indices from 1.
typedef struct {
    const SparseMatrix *matrix;
    double *b, *whole_b;
    Index size, entry_count;
    int *rows, *columns;
    double *values;
} Problem;

typedef struct {
    double factorisation, solve; // in seconds
    double error;                // the largest in x
} Result;

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double start_clock(const Comm *comm) {
    MPI_Barrier(comm->mpi_comm);
    return cpu_seconds();
}

static void stop_clock(const Comm *comm, double began, double *least) {
    *least = fmin(*least, comm_max(comm, cpu_seconds() - began));
}

// A larger diagonal makes the stiffness matrix definite, and leaves its factor's shape alone.
static Problem create_problem(Arena *arena, const LocalMesh *local_mesh) {
    const FunctionSpace *space = space_continuous(arena, local_mesh, DOMAIN_HEART);
    const VectorLayout *layout = space->layout;
    Tensor *sigma = NEW(arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++)
        sigma[slot] = (Tensor){1, 1, 1, 0, 0, 0};
    SparseMatrix *matrix = assemble_pattern(arena, space, true);
    assemble_stiffness(arena, space, sigma, matrix);
    const Index count = matrix->starts[layout->owned];
    int *rows = NEW(arena, int, count), *columns = NEW(arena, int, count);
    Problem problem = {.matrix = matrix, .b = vector_create(arena, layout)};
    for (Index row = 0; row < layout->owned; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            matrix->values[k] *= matrix->indices[k] == row ? 1.001 : 1;
            problem.b[row] += matrix->values[k];
            rows[k] = 1 + (int)layout->globals[row];
            columns[k] = 1 + (int)layout->globals[matrix->indices[k]];
        }
    const Comm *comm = &layout->comm;
    problem.whole_b =
        comm_allgather(arena, comm, problem.b, layout->owned, sizeof(double), &problem.size);
    problem.rows = comm_allgather(arena, comm, rows, count, sizeof(int), &problem.entry_count);
    problem.columns =
        comm_allgather(arena, comm, columns, count, sizeof(int), &problem.entry_count);
    problem.values =
        comm_allgather(arena, comm, matrix->values, count, sizeof(double), &problem.entry_count);
    return problem;
}

static Status time_ecgsim(Arena *arena, const Problem *problem, Report *report, Result *result) {
    const VectorLayout *layout = problem->matrix->rows;
    LinearOperator *inverse = NULL;
    double began = start_clock(&layout->comm), *x = vector_create(arena, layout), error = 0;
    TRY(direct_create(arena, problem->matrix, sizeof(Real) == sizeof(float), report, &inverse));
    stop_clock(&layout->comm, began, &result->factorisation);
    for (int solve = 0; solve < SOLVES; solve++) {
        began = start_clock(&layout->comm);
        inverse->apply(inverse, problem->b, x);
        stop_clock(&layout->comm, began, &result->solve);
    }
    for (Index i = 0; i < layout->owned; i++)
        error = fmax(error, fabs(x[i] - 1));
    result->error = comm_max(&layout->comm, error);
    return STATUS_OK;
}

// Gives MUMPS the lower triangle and its nested dissection ordering.
static void give_matrix(Arena *arena, const Problem *problem, Mumps *mumps) {
    idx_t size = problem->size, edges = 0;
    idx_t *starts = NEW(arena, idx_t, size + 1), *ends = NEW(arena, idx_t, problem->entry_count);
    mumps->n = problem->size;
    mumps->irn = NEW(arena, MUMPS_INT, problem->entry_count);
    mumps->jcn = NEW(arena, MUMPS_INT, problem->entry_count);
    mumps->a = NEW(arena, Real, problem->entry_count);
    for (Index k = 0; k < problem->entry_count; k++) {
        if (problem->columns[k] != problem->rows[k])
            ends[edges++] = problem->columns[k] - 1;
        starts[problem->rows[k]] = edges;
        if (problem->columns[k] <= problem->rows[k]) {
            mumps->irn[mumps->nnz] = problem->rows[k];
            mumps->jcn[mumps->nnz] = problem->columns[k];
            mumps->a[mumps->nnz++] = (Real)problem->values[k];
        }
    }
    idx_t *order = NEW(arena, idx_t, size), *positions = NEW(arena, idx_t, size);
    METIS_NodeND(&size, starts, ends, NULL, NULL, order, positions);
    mumps->perm_in = NEW(arena, MUMPS_INT, size);
    for (Index i = 0; i < size; i++)
        mumps->perm_in[i] = 1 + positions[i];
    mumps->rhs = NEW(arena, Real, size);
}

static void run_job(Mumps *mumps, int job) {
    mumps->job = job;
    mumps_call(mumps);
}

static Status time_mumps(Arena *arena, const Problem *problem, Report *report, Result *result) {
    const Comm *comm = &problem->matrix->rows->comm;
    const Index own_size = comm->rank == 0 ? problem->size : 0;
    // The matrix is positive definite, and rank 0 takes part in the work.
    Mumps mumps = {.sym = 1, .par = 1, .comm_fortran = MPI_Comm_c2f(comm->mpi_comm)};
    run_job(&mumps, JOB_START);
    mumps.ICNTL(3) = 0; // prints no statistics
    mumps.ICNTL(7) = 1; // takes the given ordering
    double began = start_clock(comm), error = 0;
    if (comm->rank == 0)
        give_matrix(arena, problem, &mumps);
    run_job(&mumps, JOB_FACTORISE);
    stop_clock(comm, began, &result->factorisation);
    for (int solve = 0; solve < SOLVES && mumps.infog[0] >= 0; solve++) {
        for (Index i = 0; i < own_size; i++)
            mumps.rhs[i] = (Real)problem->whole_b[i];
        began = start_clock(comm);
        run_job(&mumps, JOB_SOLVE);
        stop_clock(comm, began, &result->solve);
    }
    for (Index i = 0; i < own_size; i++)
        error = fmax(error, fabs((double)mumps.rhs[i] - 1));
    result->error = comm_max(comm, error);
    const int code = mumps.infog[0];
    run_job(&mumps, JOB_END);
    return code < 0 ? FAIL(report, "MUMPS failed with the code %d", code) : STATUS_OK;
}

static Status compare(Arena *arena, const Comm *comm, char **words, int count, Report *report) {
    if (count < 3)
        return REFUSE(report, NOWHERE, "give a mesh and some regions: %s MESH.msh REGION...",
                      words[0]);
    Mesh mesh;
    const MeshSource source = {.file = words[1]};
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? mesh_load(arena, &source, report, &mesh) : STATUS_OK));
    const LocalMeshOptions plan = {
        .heart = {.names = COPY(arena, const char *, words + 2, count - 2), count - 2}, .scale = 1};
    LocalMesh local_mesh;
    TRY(local_mesh_create(arena, comm, comm->rank == 0 ? &mesh : NULL, &plan, report, &local_mesh));
    const Problem problem = create_problem(arena, &local_mesh);
    Result results[2] = {{INFINITY, INFINITY, 0}, {INFINITY, INFINITY, 0}};
    for (int trial = 0; trial < FACTORISATIONS; trial++) {
        Arena *scratch = arena_create(arena);
        TRY(time_ecgsim(scratch, &problem, report, &results[0]));
        TRY(time_mumps(scratch, &problem, report, &results[1]));
        arena_destroy(scratch);
    }
    for (int k = 0; k < LENGTH(results) && comm->rank == 0; k++)
        printf("%-6s  %d unknowns  factorisation %.3f s  solve %.2f ms  error %.0e\n",
               k == 0 ? "ecgsim" : "MUMPS", problem.size, results[k].factorisation,
               1e3 * results[k].solve, results[k].error);
    return STATUS_OK;
}

int main(int count, char **words) {
    launch_mpi();
    Report report = {.arena = arena_create(NULL)};
    const Comm comm = comm_create(report.arena, MPI_COMM_WORLD);
    const Status status = compare(report.arena, &comm, words, count, &report);
    if (status != STATUS_OK && comm.rank == 0)
        fprintf(stderr, "error: %s\n", report.error);
    arena_destroy(report.arena);
    MPI_Finalize();
    return status;
}
