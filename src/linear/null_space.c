#include "linear/null_space.h"

#include <stdlib.h>
#include <string.h>

enum { GROUNDED = -1 }; // the label of a grounded entry, which is less than any key

static Index root_of(Index *parents, Index i) {
    while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
    return i;
}

// Gives each entry the least label of its connected component. Components are found by union-find
// within a rank, and joined across ranks by exchanging ghosts until no label changes.
static void spread_labels(Arena *arena, const SparseMatrix *matrix, double *labels) {
    const VectorLayout *layout = matrix->rows;
    Index *parents = NEW(arena, Index, layout->local);
    for (Index i = 0; i < layout->local; i++)
        parents[i] = i;
    for (Index row = 0; row < layout->owned; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            parents[root_of(parents, matrix->indices[k])] = root_of(parents, row);
    for (bool changed = true; comm_any(&layout->comm, changed);) {
        changed = false;
        layout_update_ghosts(layout, labels);
        for (int pass = 0; pass < 2; pass++) // to the root, then from it
            for (Index i = 0; i < layout->local; i++) {
                const Index root = root_of(parents, i);
                changed |= labels[root] != labels[i];
                labels[i] = labels[root] = fmin(labels[i], labels[root]);
            }
    }
    arena_release(parents);
}

static int compare_labels(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// The entry with a piece's least key is its anchor, so the anchors do not depend on the ranks.
static void number_pieces(Arena *arena, const double *labels, NullSpace *null_space) {
    const VectorLayout *layout = null_space->layout;
    bool *anchors = NEW(arena, bool, layout->owned);
    double *own = NULL;
    Index own_count = 0;
    for (Index i = 0; i < layout->owned; i++) {
        anchors[i] = labels[i] == (double)layout->keys[i];
        if (anchors[i])
            PUSH(arena, own, own_count, labels[i]);
    }
    double *names =
        comm_allgather(arena, &layout->comm, own, own_count, sizeof(double), &null_space->count);
    qsort(names, null_space->count, sizeof(double), compare_labels);
    null_space->anchors = null_space->count ? anchors : NULL;
    null_space->pieces = NEW(arena, int, layout->owned);
    for (Index i = 0; i < layout->owned; i++) {
        const double *name =
            bsearch(&labels[i], names, null_space->count, sizeof(double), compare_labels);
        null_space->pieces[i] = name ? (int)(name - names) : NO_INDEX;
    }
    null_space->sums = NEW(arena, double, null_space->count);
}

static void sum_by_piece(const NullSpace *null_space, const double *a, const double *b) {
    memset(null_space->sums, 0, null_space->count * sizeof(double));
    const Index owned = null_space->layout->owned;
    for (Index i = 0; i < owned;) { // in runs, which keeps the sum in a register
        const int piece = null_space->pieces[i];
        double sum = 0;
        for (; i < owned && null_space->pieces[i] == piece; i++)
            sum += a[i] * b[i];
        if (piece != NO_INDEX)
            null_space->sums[piece] += sum;
    }
    comm_sum_array(&null_space->layout->comm, null_space->sums, null_space->count);
}

NullSpace *null_space_create(Arena *arena, const SparseMatrix *matrix, const bool *grounded,
                             const double *one, const double *volumes) {
    const VectorLayout *layout = matrix->rows;
    NullSpace *null_space = NEW(arena, NullSpace, 1);
    *null_space =
        (NullSpace){.layout = layout, .one = one, .weights = vector_create(arena, layout)};
    double *labels = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        labels[i] = grounded && grounded[i] ? GROUNDED : (double)layout->keys[i];
    spread_labels(arena, matrix, labels);
    number_pieces(arena, labels, null_space);
    arena_release(labels);
    sum_by_piece(null_space, one, volumes);
    for (Index i = 0; null_space->anchors && i < layout->owned; i++) {
        const int piece = null_space->pieces[i];
        if (piece != NO_INDEX) // a piece with no such volume is measured at its anchor
            null_space->weights[i] = null_space->sums[piece] > 0
                                         ? volumes[i] / null_space->sums[piece]
                                         : null_space->anchors[i];
    }
    return null_space;
}

void null_space_make_consistent(const NullSpace *null_space, double *load) {
    if (!null_space->count)
        return;
    sum_by_piece(null_space, null_space->one, load);
    for (Index i = 0; i < null_space->layout->owned; i++)
        if (null_space->anchors[i])
            load[i] -= null_space->sums[null_space->pieces[i]];
}

void null_space_remove_mean(const NullSpace *null_space, double *x) {
    if (!null_space->count)
        return;
    sum_by_piece(null_space, null_space->weights, x);
    for (Index i = 0; i < null_space->layout->owned; i++)
        if (null_space->pieces[i] != NO_INDEX)
            x[i] -= null_space->sums[null_space->pieces[i]] * null_space->one[i];
}
