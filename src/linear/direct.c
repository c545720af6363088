#include "linear/direct.h"

#include "linear/cholesky.h"

#include <string.h>

enum { ENTRIES_TAG = 18 };

typedef struct {
    Operator base;
    Comm comm;
    Cholesky interior, separator; // the second on rank 0 only
    Index interior_count, border_count, shared_count, separator_size, first_shared;
    Index *interior_entries; // in the order of the factor
    Index *border;           // the places in the separator of what the interior touches
    Index *shared_entries;   // the owned entries that lie in the separator
    double *local, *separator_values, *ordered;
} Direct;

// How one rank's entries divide.
typedef struct {
    Arena *arena;
    const Matrix *matrix;
    double *places;   // of each local entry in the separator, or NO_INDEX
    Index *positions; // of each local entry in this rank's factorisation, or NO_INDEX
    double *bounds;   // for each local entry, more than eliminating the interiors can take off it
    Entry *entries;
    size_t entry_count;
} Division;

// An entry is in the separator if it touches one of a lower rank.
static void find_separator(Arena *arena, Division *division, Direct *direct) {
    const Matrix *matrix = division->matrix;
    const Layout *layout = matrix->rows;
    for (Index row = 0; row < layout->owned; row++) {
        bool shared = false;
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            shared |= layout->owners[matrix->indices[k]] < layout->comm.rank;
            division->bounds[row] += 2 * fabs(matrix->values[k]);
        }
        division->places[row] = NO_INDEX;
        if (shared)
            PUSH(arena, direct->shared_entries, direct->shared_count, row);
    }
    direct->first_shared = (Index)comm_offset(&layout->comm, direct->shared_count);
    direct->separator_size = (Index)comm_total(&layout->comm, direct->shared_count);
    for (Index k = 0; k < direct->shared_count; k++)
        division->places[direct->shared_entries[k]] = direct->first_shared + k;
    layout_update(layout, division->places);
    layout_update(layout, division->bounds);
}

static void add_entry(Division *division, Index row, Index column, double value) {
    const Entry entry = {row > column ? row : column, row > column ? column : row, value};
    PUSH(division->arena, division->entries, division->entry_count, entry);
}

// The interior, bordered by the separator entries that it touches. Their diagonal is only there to
// keep the matrix definite, and comes off again in the Schur complement.
static void list_local_entries(Arena *arena, Division *division, Direct *direct) {
    const Matrix *matrix = division->matrix;
    Index *positions = division->positions;
    for (Index i = 0; i < matrix->rows->local; i++) {
        const bool interior = i < matrix->rows->owned && division->places[i] < 0;
        positions[i] = interior ? direct->interior_count++ : NO_INDEX;
    }
    for (Index row = 0; row < matrix->rows->owned; row++)
        for (Index k = matrix->starts[row];
             division->places[row] < 0 && k < matrix->starts[row + 1]; k++) {
            const Index column = matrix->indices[k];
            if (positions[column] == NO_INDEX) {
                positions[column] = direct->interior_count + direct->border_count;
                PUSH(arena, direct->border, direct->border_count, (Index)division->places[column]);
                add_entry(division, positions[column], positions[column], division->bounds[column]);
            }
            if (positions[column] >= positions[row])
                add_entry(division, positions[row], positions[column], matrix->values[k]);
        }
}

// This rank's share of the separator's Schur complement.
static void list_separator_entries(Division *division, const Direct *direct) {
    const Matrix *matrix = division->matrix;
    division->entry_count = 0;
    for (Index s = 0; s < direct->shared_count; s++) {
        const Index row = direct->shared_entries[s], place = direct->first_shared + s;
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            if (division->places[matrix->indices[k]] >= place)
                add_entry(division, place, (Index)division->places[matrix->indices[k]],
                          matrix->values[k]);
    }
    const double *complement = direct->interior.complement;
    for (Index i = 0; i < direct->border_count; i++)
        for (Index j = 0; j <= i; j++)
            add_entry(division, direct->border[i], direct->border[j], *complement++);
    for (Index i = 0; i < matrix->rows->local; i++)
        if (division->positions[i] >= direct->interior_count)
            add_entry(division, (Index)division->places[i], (Index)division->places[i],
                      -division->bounds[i]);
}

static void gather_entries(const Comm *comm, Division *division) {
    MPI_Datatype type;
    MPI_Type_contiguous(sizeof(Entry), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    if (comm->rank > 0)
        MPI_Send(division->entries, (int)division->entry_count, type, 0, ENTRIES_TAG,
                 comm->mpi_comm);
    for (int rank = 1; comm->rank == 0 && rank < comm->size; rank++) {
        MPI_Status status;
        int count = 0;
        MPI_Probe(rank, ENTRIES_TAG, comm->mpi_comm, &status);
        MPI_Get_count(&status, type, &count);
        division->entries = arena_reserve(division->arena, division->entries,
                                          division->entry_count + count, sizeof(Entry));
        MPI_Recv(division->entries + division->entry_count, count, type, rank, ENTRIES_TAG,
                 comm->mpi_comm, MPI_STATUS_IGNORE);
        division->entry_count += count;
    }
    MPI_Type_free(&type);
}

static void solve_separator(const Direct *direct) {
    const Comm *comm = &direct->comm;
    const Index size = direct->separator_size;
    double *values = direct->separator_values;
    MPI_Reduce(comm->rank == 0 ? MPI_IN_PLACE : values, comm->rank == 0 ? values : NULL, size,
               MPI_DOUBLE, MPI_SUM, 0, comm->mpi_comm);
    if (comm->rank == 0) {
        for (Index i = 0; i < size; i++)
            direct->ordered[i] = values[direct->separator.order[i]];
        triangle_forward(direct->separator.triangle, direct->ordered);
        triangle_backward(direct->separator.triangle, direct->ordered);
        for (Index i = 0; i < size; i++)
            values[direct->separator.order[i]] = direct->ordered[i];
    }
    comm_broadcast(comm, 0, values, size * sizeof(double));
    comm->traffic->reductions += 2;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of every Operator
static void apply_direct(Operator *self, double *b, double *x) {
    const Direct *direct = (const Direct *)self;
    double *border = direct->local + direct->interior_count, *separator = direct->separator_values;
    for (Index i = 0; i < direct->interior_count; i++)
        direct->local[i] = b[direct->interior_entries[i]];
    memset(border, 0, direct->border_count * sizeof(double));
    triangle_forward(direct->interior.triangle, direct->local);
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
    triangle_backward(direct->interior.triangle, direct->local);
    for (Index i = 0; i < direct->interior_count; i++)
        x[direct->interior_entries[i]] = direct->local[i];
}

static Status factorise_interior(Arena *arena, Division *division, bool single, Report *report,
                                 Direct *direct) {
    list_local_entries(arena, division, direct);
    const Index count = direct->interior_count, size = count + direct->border_count;
    const CholeskyTask task = {division->entries, division->entry_count, size, count, single};
    TRY(cholesky_create(arena, &task, report, &direct->interior));
    Index *entries = NEW(division->arena, Index, count);
    for (Index i = 0; i < division->matrix->rows->owned; i++)
        if (division->places[i] < 0)
            entries[division->positions[i]] = i;
    direct->interior_entries = NEW(arena, Index, count);
    for (Index i = 0; i < count; i++)
        direct->interior_entries[i] = entries[direct->interior.order[i]];
    direct->local = NEW(arena, double, size);
    return STATUS_OK;
}

static Status factorise_separator(Arena *arena, Division *division, bool single, Report *report,
                                  Direct *direct) {
    list_separator_entries(division, direct);
    arena_release(direct->interior.complement);
    gather_entries(&direct->comm, division);
    const Index size = direct->separator_size;
    direct->separator_values = NEW(arena, double, size);
    if (direct->comm.rank > 0)
        return STATUS_OK;
    direct->ordered = NEW(arena, double, size);
    const CholeskyTask task = {division->entries, division->entry_count, size, size, single};
    return cholesky_create(arena, &task, report, &direct->separator);
}

Status direct_create(Arena *arena, const Matrix *matrix, bool single, Report *report,
                     Operator **inverse) {
    const Layout *layout = matrix->rows;
    const Comm *comm = &layout->comm;
    Direct *direct = NEW(arena, Direct, 1);
    direct->base.apply = apply_direct;
    direct->comm = *comm;
    Arena *scratch = arena_create(arena);
    Division division = {.arena = scratch,
                         .matrix = matrix,
                         .places = vector_create(scratch, layout),
                         .positions = NEW(scratch, Index, layout->local),
                         .bounds = vector_create(scratch, layout)};
    find_separator(arena, &division, direct);
    TRY(comm_agree(comm, report, factorise_interior(arena, &division, single, report, direct)));
    TRY(comm_agree(comm, report, factorise_separator(arena, &division, single, report, direct)));
    arena_destroy(scratch);
    *inverse = &direct->base;
    return STATUS_OK;
}
