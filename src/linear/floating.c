#include "linear/floating.h"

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
static void spread_labels(Arena *arena, const Matrix *matrix, double *labels) {
    const Layout *layout = matrix->rows;
    Index *parents = NEW(arena, Index, layout->local);
    for (Index i = 0; i < layout->local; i++)
        parents[i] = i;
    for (Index row = 0; row < layout->owned; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            parents[root_of(parents, matrix->indices[k])] = root_of(parents, row);
    for (bool changed = true; comm_any(&layout->comm, changed);) {
        changed = false;
        layout_update(layout, labels);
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
static void number_pieces(Arena *arena, const double *labels, Floating *floating) {
    const Layout *layout = floating->layout;
    bool *anchors = NEW(arena, bool, layout->owned);
    double *own = NULL;
    Index own_count = 0;
    for (Index i = 0; i < layout->owned; i++) {
        anchors[i] = labels[i] == (double)layout->keys[i];
        if (anchors[i])
            PUSH(arena, own, own_count, labels[i]);
    }
    double *names =
        comm_gather(arena, &layout->comm, own, own_count, sizeof(double), &floating->count);
    qsort(names, floating->count, sizeof(double), compare_labels);
    floating->anchors = floating->count ? anchors : NULL;
    floating->pieces = NEW(arena, int, layout->owned);
    for (Index i = 0; i < layout->owned; i++) {
        const double *name =
            bsearch(&labels[i], names, floating->count, sizeof(double), compare_labels);
        floating->pieces[i] = name ? (int)(name - names) : NO_INDEX;
    }
    floating->sums = NEW(arena, double, floating->count);
}

static void sum_by_piece(const Floating *floating, const double *a, const double *b) {
    memset(floating->sums, 0, floating->count * sizeof(double));
    const Index owned = floating->layout->owned;
    for (Index i = 0; i < owned;) { // in runs, which keeps the sum in a register
        const int piece = floating->pieces[i];
        double sum = 0;
        for (; i < owned && floating->pieces[i] == piece; i++)
            sum += a[i] * b[i];
        if (piece != NO_INDEX)
            floating->sums[piece] += sum;
    }
    comm_sum_array(&floating->layout->comm, floating->sums, floating->count);
}

Floating *floating_find(Arena *arena, const Matrix *matrix, const bool *grounded, const double *one,
                        const double *volumes) {
    const Layout *layout = matrix->rows;
    Floating *floating = NEW(arena, Floating, 1);
    *floating = (Floating){.layout = layout, .one = one, .weights = vector_create(arena, layout)};
    double *labels = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        labels[i] = grounded && grounded[i] ? GROUNDED : (double)layout->keys[i];
    spread_labels(arena, matrix, labels);
    number_pieces(arena, labels, floating);
    arena_release(labels);
    sum_by_piece(floating, one, volumes);
    for (Index i = 0; floating->anchors && i < layout->owned; i++) {
        const int piece = floating->pieces[i];
        if (piece != NO_INDEX) // a piece with no such volume is measured at its anchor
            floating->weights[i] = floating->sums[piece] > 0 ? volumes[i] / floating->sums[piece]
                                                             : floating->anchors[i];
    }
    return floating;
}

void floating_balance(const Floating *floating, double *load) {
    if (!floating->count)
        return;
    sum_by_piece(floating, floating->one, load);
    for (Index i = 0; i < floating->layout->owned; i++)
        if (floating->anchors[i])
            load[i] -= floating->sums[floating->pieces[i]];
}

void floating_level(const Floating *floating, double *x) {
    if (!floating->count)
        return;
    sum_by_piece(floating, floating->weights, x);
    for (Index i = 0; i < floating->layout->owned; i++)
        if (floating->pieces[i] != NO_INDEX)
            x[i] -= floating->sums[floating->pieces[i]] * floating->one[i];
}
