#include "linear/direct.h"

#include "linear/cholesky.h"

#include <string.h>

enum { ENTRIES_TAG = 18 };

typedef struct {
    LinearOperator base;
    Comm comm;
    Cholesky interior, separator; // the second on rank 0 only
    Index interior_count, border_count, shared_count, separator_size, first_shared;
    Index *interior_entries; // the owned entries of the interior, in the order of the factor
    Index *border;           // the separator's positions of the entries next to the interior
    Index *shared_entries;   // the owned entries that lie in the separator
    double *local, *separator_values, *ordered;
} DirectSolver;

// The split of one rank's entries into interior and separator, during the set-up.
typedef struct {
    Arena *arena;
    const SparseMatrix *matrix;
    double *in_separator; // each local entry's position there, or NO_INDEX
    Index *in_factor;     // its position in this rank's factorisation, or NO_INDEX
    double *bounds;       // more than the elimination can subtract from its diagonal
    Triplet *entries;
    size_t entry_count;
} Substructure;

// An entry is in the separator if the matrix couples it to an entry of a lower rank.
static void find_separator(Arena *arena, Substructure *part, DirectSolver *direct) {
    const SparseMatrix *matrix = part->matrix;
    const VectorLayout *layout = matrix->rows;
    for (Index row = 0; row < layout->owned; row++) {
        bool shared = false;
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            shared |= layout->owners[matrix->indices[k]] < layout->comm.rank;
            part->bounds[row] += 2 * fabs(matrix->values[k]);
        }
        part->in_separator[row] = NO_INDEX;
        if (shared)
            PUSH(arena, direct->shared_entries, direct->shared_count, row);
    }
    direct->first_shared = (Index)comm_exclusive_sum(&layout->comm, direct->shared_count);
    direct->separator_size = (Index)comm_sum_count(&layout->comm, direct->shared_count);
    for (Index k = 0; k < direct->shared_count; k++)
        part->in_separator[direct->shared_entries[k]] = direct->first_shared + k;
    layout_update_ghosts(layout, part->in_separator);
    layout_update_ghosts(layout, part->bounds);
}

static void add_entry(Substructure *part, Index row, Index column, double value) {
    const Triplet entry = {row > column ? row : column, row > column ? column : row, value};
    PUSH(part->arena, part->entries, part->entry_count, entry);
}

// Lists the matrix that this rank factorises: its interior, bordered by the separator's entries
// next to it. Their diagonal is an upper bound that only keeps this matrix positive definite, and
// list_separator_entries subtracts it again.
static void list_local_entries(Arena *arena, Substructure *part, DirectSolver *direct) {
    const SparseMatrix *matrix = part->matrix;
    Index *in_factor = part->in_factor;
    for (Index i = 0; i < matrix->rows->local; i++) {
        const bool interior = i < matrix->rows->owned && part->in_separator[i] < 0;
        in_factor[i] = interior ? direct->interior_count++ : NO_INDEX;
    }
    for (Index row = 0; row < matrix->rows->owned; row++)
        for (Index k = matrix->starts[row];
             part->in_separator[row] < 0 && k < matrix->starts[row + 1]; k++) {
            const Index column = matrix->indices[k];
            if (in_factor[column] == NO_INDEX) {
                in_factor[column] = direct->interior_count + direct->border_count;
                PUSH(arena, direct->border, direct->border_count,
                     (Index)part->in_separator[column]);
                add_entry(part, in_factor[column], in_factor[column], part->bounds[column]);
            }
            if (in_factor[column] >= in_factor[row])
                add_entry(part, in_factor[row], in_factor[column], matrix->values[k]);
        }
}

// Lists this rank's terms of the Schur complement S.
static void list_separator_entries(Substructure *part, const DirectSolver *direct) {
    const SparseMatrix *matrix = part->matrix;
    part->entry_count = 0;
    for (Index s = 0; s < direct->shared_count; s++) {
        const Index row = direct->shared_entries[s], place = direct->first_shared + s;
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            if (part->in_separator[matrix->indices[k]] >= place)
                add_entry(part, place, (Index)part->in_separator[matrix->indices[k]],
                          matrix->values[k]);
    }
    const double *complement = direct->interior.complement;
    for (Index i = 0; i < direct->border_count; i++)
        for (Index j = 0; j <= i; j++)
            add_entry(part, direct->border[i], direct->border[j], *complement++);
    for (Index i = 0; i < matrix->rows->local; i++)
        if (part->in_factor[i] >= direct->interior_count)
            add_entry(part, (Index)part->in_separator[i], (Index)part->in_separator[i],
                      -part->bounds[i]);
}

static void gather_entries(const Comm *comm, Substructure *part) {
    MPI_Datatype type;
    MPI_Type_contiguous(sizeof(Triplet), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    if (comm->rank > 0)
        MPI_Send(part->entries, (int)part->entry_count, type, 0, ENTRIES_TAG, comm->mpi_comm);
    for (int rank = 1; comm->rank == 0 && rank < comm->size; rank++) {
        MPI_Status status;
        int count = 0;
        MPI_Probe(rank, ENTRIES_TAG, comm->mpi_comm, &status);
        MPI_Get_count(&status, type, &count);
        part->entries =
            arena_reserve(part->arena, part->entries, part->entry_count + count, sizeof(Triplet));
        MPI_Recv(part->entries + part->entry_count, count, type, rank, ENTRIES_TAG, comm->mpi_comm,
                 MPI_STATUS_IGNORE);
        part->entry_count += count;
    }
    MPI_Type_free(&type);
}

static void solve_separator(const DirectSolver *direct) {
    const Comm *comm = &direct->comm;
    const Index size = direct->separator_size;
    double *values = direct->separator_values;
    MPI_Reduce(comm->rank == 0 ? MPI_IN_PLACE : values, comm->rank == 0 ? values : NULL, size,
               MPI_DOUBLE, MPI_SUM, 0, comm->mpi_comm);
    if (comm->rank == 0) {
        for (Index i = 0; i < size; i++)
            direct->ordered[i] = values[direct->separator.order[i]];
        triangular_factor_forward(direct->separator.factor, direct->ordered);
        triangular_factor_backward(direct->separator.factor, direct->ordered);
        for (Index i = 0; i < size; i++)
            values[direct->separator.order[i]] = direct->ordered[i];
    }
    comm_broadcast(comm, 0, values, size * sizeof(double));
    comm->traffic->reductions += 2;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of every Operator
static void apply_direct(LinearOperator *self, double *b, double *x) {
    const DirectSolver *direct = (const DirectSolver *)self;
    double *border = direct->local + direct->interior_count, *separator = direct->separator_values;
    for (Index i = 0; i < direct->interior_count; i++)
        direct->local[i] = b[direct->interior_entries[i]];
    memset(border, 0, direct->border_count * sizeof(double));
    triangular_factor_forward(direct->interior.factor, direct->local);
    if (direct->separator_size) {
        memset(separator, 0, direct->separator_size * sizeof(double));
        for (Index k = 0; k < direct->shared_count; k++)
            separator[direct->first_shared + k] = b[direct->shared_entries[k]];
        for (Index k = 0; k < direct->border_count; k++)
            separator[direct->border[k]] += border[k];
        solve_separator(direct);
        for (Index k = 0; k < direct->shared_count; k++)
            x[direct->shared_entries[k]] = separator[direct->first_shared + k];
        for (Index k = 0; k < direct->border_count; k++)
            border[k] = separator[direct->border[k]];
    }
    triangular_factor_backward(direct->interior.factor, direct->local);
    for (Index i = 0; i < direct->interior_count; i++)
        x[direct->interior_entries[i]] = direct->local[i];
}

static Status factorise_interior(Arena *arena, Substructure *part, bool single, Report *report,
                                 DirectSolver *direct) {
    list_local_entries(arena, part, direct);
    const Index count = direct->interior_count, size = count + direct->border_count;
    const CholeskyInput input = {part->entries, part->entry_count, size, count, single};
    TRY(cholesky_create(arena, &input, report, &direct->interior));
    Index *entries = NEW(part->arena, Index, count);
    for (Index i = 0; i < part->matrix->rows->owned; i++)
        if (part->in_separator[i] < 0)
            entries[part->in_factor[i]] = i;
    direct->interior_entries = NEW(arena, Index, count);
    for (Index i = 0; i < count; i++)
        direct->interior_entries[i] = entries[direct->interior.order[i]];
    direct->local = NEW(arena, double, size);
    return STATUS_OK;
}

static Status factorise_separator(Arena *arena, Substructure *part, bool single, Report *report,
                                  DirectSolver *direct) {
    list_separator_entries(part, direct);
    arena_release(direct->interior.complement);
    gather_entries(&direct->comm, part);
    const Index size = direct->separator_size;
    direct->separator_values = NEW(arena, double, size);
    if (direct->comm.rank > 0)
        return STATUS_OK;
    direct->ordered = NEW(arena, double, size);
    const CholeskyInput input = {part->entries, part->entry_count, size, size, single};
    return cholesky_create(arena, &input, report, &direct->separator);
}

Status direct_create(Arena *arena, const SparseMatrix *matrix, bool single, Report *report,
                     LinearOperator **inverse) {
    const VectorLayout *layout = matrix->rows;
    const Comm *comm = &layout->comm;
    DirectSolver *direct = NEW(arena, DirectSolver, 1);
    direct->base.apply = apply_direct;
    direct->comm = *comm;
    Arena *scratch = arena_create(arena);
    Substructure part = {.arena = scratch,
                         .matrix = matrix,
                         .in_separator = vector_create(scratch, layout),
                         .in_factor = NEW(scratch, Index, layout->local),
                         .bounds = vector_create(scratch, layout)};
    find_separator(arena, &part, direct);
    TRY(comm_agree(comm, report, factorise_interior(arena, &part, single, report, direct)));
    TRY(comm_agree(comm, report, factorise_separator(arena, &part, single, report, direct)));
    arena_destroy(scratch);
    *inverse = &direct->base;
    return STATUS_OK;
}
