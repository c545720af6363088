// Scattered rows go eight to a slice, sorted by length within a window so that little is padding
// (the SELL-C-sigma format); a column of a slice has one index, and 16-bit offsets from it. The
// rows of a discontinuous element share their columns, so they form a slice with one index a column
// and nothing to gather.
#include "linear/slices.h"

#include <stdlib.h>

enum { HEIGHT = 8, WINDOW = 256, MAX_HEIGHT = 20, LANES = 4 };

struct Slices {
    Index count;
    int height;
    bool shared_columns;
    Index *widths;
    Index *rows;       // `height` for each slice; the last slice repeats a row with zeros
    Index *indices;    // one for each column
    uint16_t *offsets; // for each value, unless the columns are shared
    double *values;
    float *rounded; // in place of the values
    SimdLevel simd;
};

typedef struct {
    Index row, length;
} Row;

static int longest_first(const void *a, const void *b) {
    const Row *x = a, *y = b;
    return x->length != y->length ? y->length - x->length : x->row - y->row;
}

// The rows that have entries, in the order in which they are sliced.
static Row *order_rows(Arena *arena, const Matrix *matrix, bool sort, Index *count) {
    Row *rows = NEW(arena, Row, matrix->rows->owned);
    *count = 0;
    for (Index row = 0; row < matrix->rows->owned; row++)
        if (matrix->starts[row + 1] > matrix->starts[row])
            rows[(*count)++] = (Row){row, matrix->starts[row + 1] - matrix->starts[row]};
    for (Index i = 0; sort && i < *count; i += WINDOW)
        qsort(rows + i, *count - i < WINDOW ? *count - i : WINDOW, sizeof(Row), longest_first);
    return rows;
}

// The entries that the rows of a slice have yet to give.
typedef struct {
    Index next[MAX_HEIGHT], ends[MAX_HEIGHT];
} Cursor;

static void store(Slices *slices, size_t at, Index offset, double value) {
    if (slices->offsets)
        slices->offsets[at] = (uint16_t)offset;
    if (slices->rounded)
        slices->rounded[at] = (float)value;
    else
        slices->values[at] = value;
}

// Takes from each row its next entry, if that is near the least of them. False if none is left.
// Until there are indices, it stores nothing.
static bool take_column(Slices *slices, const Matrix *matrix, Cursor *cursor, size_t column) {
    Index least = INT32_MAX;
    for (int lane = 0; lane < slices->height; lane++)
        if (cursor->next[lane] < cursor->ends[lane] && matrix->indices[cursor->next[lane]] < least)
            least = matrix->indices[cursor->next[lane]];
    if (least == INT32_MAX)
        return false;
    for (int lane = 0; lane < slices->height; lane++) {
        const Index k = cursor->next[lane];
        if (k == cursor->ends[lane] || matrix->indices[k] - least > UINT16_MAX)
            continue;
        cursor->next[lane]++;
        if (slices->indices)
            store(slices, column * slices->height + lane, matrix->indices[k] - least,
                  matrix->values[k]);
    }
    if (slices->indices)
        slices->indices[column] = least;
    return true;
}

// Returns the number of columns.
static size_t fill_slices(Slices *slices, const Matrix *matrix, const Row *rows, Index row_count) {
    size_t columns = 0;
    for (Index slice = 0; slice < slices->count; slice++) {
        Cursor cursor;
        for (int lane = 0; lane < slices->height; lane++) {
            const Index place = slice * slices->height + lane;
            const Row row = place < row_count ? rows[place] : (Row){rows[0].row, 0};
            slices->rows[place] = row.row;
            cursor.next[lane] = matrix->starts[row.row];
            cursor.ends[lane] = cursor.next[lane] + row.length;
        }
        for (slices->widths[slice] = 0; take_column(slices, matrix, &cursor, columns); columns++)
            slices->widths[slice]++;
    }
    return columns;
}

Slices *slices_create(Arena *arena, const Matrix *matrix, bool single) {
    Slices *slices = NEW(arena, Slices, 1);
    slices->simd = matrix->rows->simd;
    slices->shared_columns = matrix->rows->block > 1;
    const int height = slices->height = slices->shared_columns ? matrix->rows->block : HEIGHT;
    Index row_count = 0;
    Row *rows = order_rows(arena, matrix, !slices->shared_columns, &row_count);
    slices->count = (row_count + height - 1) / height;
    slices->widths = NEW(arena, Index, slices->count);
    slices->rows = NEW(arena, Index, slices->count * height);
    const size_t columns = fill_slices(slices, matrix, rows, row_count);
    slices->indices = NEW(arena, Index, columns);
    if (!slices->shared_columns)
        slices->offsets = NEW(arena, uint16_t, columns * height);
    if (single)
        slices->rounded = NEW(arena, float, columns *height + MAX_HEIGHT);
    else
        slices->values = NEW(arena, double, columns *height + MAX_HEIGHT);
    fill_slices(slices, matrix, rows, row_count);
    arena_release(rows);
    return slices;
}

typedef double Doubles __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

// A macro, because a function may not return a vector that the portable build lacks.
#define VALUES_AT(i)                                                                               \
    (single ? (Doubles){rounded[i], rounded[(i) + 1], rounded[(i) + 2], rounded[(i) + 3]}          \
            : *(const Doubles *)&values[i])

KERNEL void multiply_rows(bool single, const Slices *slices, double scale, const double *x,
                          double *y) {
    const double *values = slices->values;
    const float *rounded = slices->rounded;
    const Index *indices = slices->indices, *rows = slices->rows;
    size_t at = 0;
    for (Index slice = 0; slice < slices->count; slice++, rows += HEIGHT) {
        Doubles low = {0}, high = {0};
        for (Index k = slices->widths[slice]; k > 0; k--, at += HEIGHT) {
            const double *near = x + *indices++;
            const uint16_t *o = slices->offsets + at;
            low += VALUES_AT(at) * (Doubles){near[o[0]], near[o[1]], near[o[2]], near[o[3]]};
            high +=
                VALUES_AT(at + LANES) * (Doubles){near[o[4]], near[o[5]], near[o[6]], near[o[7]]};
        }
        for (int lane = 0; lane < LANES; lane++) {
            y[rows[lane]] += scale * low[lane];
            y[rows[LANES + lane]] += scale * high[lane];
        }
    }
}

// `vectors` and `single` are constants wherever this is taken in, so the sums stay in registers. A
// column's last vector may reach into the next column; those lanes are dropped.
KERNEL void multiply_sized(int vectors, bool single, const Slices *slices, double scale,
                           const double *x, double *y) {
    const int height = slices->height;
    const double *values = slices->values;
    const float *rounded = slices->rounded;
    const Index *indices = slices->indices, *rows = slices->rows;
    size_t at = 0;
    for (Index slice = 0; slice < slices->count; slice++, rows += height) {
        Doubles sums[MAX_HEIGHT / LANES] = {0};
        for (Index k = slices->widths[slice]; k > 0; k--, at += height) {
            const double factor = x[*indices++];
            for (size_t v = 0, i = at; v < (size_t)vectors; v++, i += LANES)
                sums[v] += factor * VALUES_AT(i);
        }
        double lanes[MAX_HEIGHT];
        for (int v = 0; v < vectors; v++)
            ((Doubles *)lanes)[v] = scale * sums[v];
        for (int lane = 0; lane < height; lane++)
            y[rows[lane]] += lanes[lane];
    }
}

KERNEL void multiply_elements(bool single, const Slices *slices, double scale, const double *x,
                              double *y) {
    if (slices->height <= LANES)
        multiply_sized(1, single, slices, scale, x, y);
    else if (slices->height <= 2 * LANES)
        multiply_sized(2, single, slices, scale, x, y);
    else if (slices->height <= 3 * LANES)
        multiply_sized(3, single, slices, scale, x, y);
    else
        multiply_sized(MAX_HEIGHT / LANES, single, slices, scale, x, y);
}

KERNEL void product(const Slices *slices, double scale, const double *x, double *y) {
    if (!slices->shared_columns && slices->rounded)
        multiply_rows(true, slices, scale, x, y);
    else if (!slices->shared_columns)
        multiply_rows(false, slices, scale, x, y);
    else if (slices->rounded)
        multiply_elements(true, slices, scale, x, y);
    else
        multiply_elements(false, slices, scale, x, y);
}
SIMD_VARIANTS(product, (const Slices *slices, double scale, const double *x, double *y),
              (slices, scale, x, y));

void slices_apply_add(const Slices *slices, double scale, const double *x, double *y) {
    product_for[slices->simd](slices, scale, x, y);
}
