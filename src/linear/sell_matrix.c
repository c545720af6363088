// In a continuous space a slice has eight rows (C = HEIGHT). Rows are sorted by length within a
// window (sigma = WINDOW), so that short rows need little padding. Each column of a slice stores
// one index, and a 16-bit offset from it for each row.
//
// In a discontinuous space the rows of an element all have the same columns. They form one slice,
// which needs no offsets.
#include "linear/sell_matrix.h"

#include "base/assert.h"

#include <stdlib.h>

enum { HEIGHT = 8, WINDOW = 256, MAX_HEIGHT = 20, LANES = 4 };

struct SellMatrix {
    Index count; // of slices
    int height;  // rows in a slice
    bool shared_columns;
    Index *widths;     // columns in each slice
    Index *rows;       // `height` for each slice; the last slice repeats a row with zeros
    Index *indices;    // one for each column
    uint16_t *offsets; // for each value, unless the columns are shared
    double *values;
    float *single_values; // in place of `values`, in single precision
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
static Row *order_rows(Arena *arena, const CsrView *matrix, bool sort, Index *count) {
    Row *rows = NEW(arena, Row, matrix->rows->owned);
    *count = 0;
    for (Index row = 0; row < matrix->rows->owned; row++)
        if (matrix->starts[row + 1] > matrix->starts[row])
            rows[(*count)++] = (Row){row, matrix->starts[row + 1] - matrix->starts[row]};
    for (Index i = 0; sort && i < *count; i += WINDOW)
        qsort(rows + i, *count - i < WINDOW ? *count - i : WINDOW, sizeof(Row), longest_first);
    return rows;
}

// For each row of a slice, the range of its entries that are not yet stored.
typedef struct {
    Index next[MAX_HEIGHT], ends[MAX_HEIGHT];
} SliceCursor;

static void store(SellMatrix *sell, size_t at, Index offset, double value) {
    ASSERT(!sell->shared_columns || offset == 0);
    if (sell->offsets)
        sell->offsets[at] = (uint16_t)offset;
    if (sell->single_values)
        sell->single_values[at] = (float)value;
    else
        sell->values[at] = value;
}

// Forms the next column of a slice from the next entry of each row, if that is within a 16-bit
// offset of the least of them. Returns false if no entry is left. In the first pass, before
// `indices` is allocated, it only counts.
static bool take_column(SellMatrix *sell, const CsrView *matrix, SliceCursor *cursor,
                        size_t column) {
    Index least = INT32_MAX;
    for (int lane = 0; lane < sell->height; lane++)
        if (cursor->next[lane] < cursor->ends[lane] && matrix->indices[cursor->next[lane]] < least)
            least = matrix->indices[cursor->next[lane]];
    if (least == INT32_MAX)
        return false;
    for (int lane = 0; lane < sell->height; lane++) {
        const Index k = cursor->next[lane];
        if (k == cursor->ends[lane] || matrix->indices[k] - least > UINT16_MAX)
            continue;
        cursor->next[lane]++;
        if (sell->indices)
            store(sell, column * sell->height + lane, matrix->indices[k] - least,
                  matrix->values[k]);
    }
    if (sell->indices)
        sell->indices[column] = least;
    return true;
}

// Returns the number of columns of all slices together.
static size_t fill_slices(SellMatrix *sell, const CsrView *matrix, const Row *rows,
                          Index row_count) {
    size_t columns = 0;
    for (Index slice = 0; slice < sell->count; slice++) {
        SliceCursor cursor;
        for (int lane = 0; lane < sell->height; lane++) {
            const Index place = slice * sell->height + lane;
            const Row row = place < row_count ? rows[place] : (Row){rows[0].row, 0};
            sell->rows[place] = row.row;
            cursor.next[lane] = matrix->starts[row.row];
            cursor.ends[lane] = cursor.next[lane] + row.length;
        }
        for (sell->widths[slice] = 0; take_column(sell, matrix, &cursor, columns); columns++)
            sell->widths[slice]++;
    }
    return columns;
}

SellMatrix *sell_matrix_create(Arena *arena, const CsrView *matrix, bool single) {
    SellMatrix *sell = NEW(arena, SellMatrix, 1);
    sell->simd = matrix->rows->simd;
    sell->shared_columns = matrix->rows->block > 1;
    const int height = sell->height = sell->shared_columns ? matrix->rows->block : HEIGHT;
    ASSERT(height <= MAX_HEIGHT);
    Index row_count = 0;
    Row *rows = order_rows(arena, matrix, !sell->shared_columns, &row_count);
    sell->count = (row_count + height - 1) / height;
    sell->widths = NEW(arena, Index, sell->count);
    sell->rows = NEW(arena, Index, sell->count * height);
    const size_t columns = fill_slices(sell, matrix, rows, row_count);
    sell->indices = NEW(arena, Index, columns);
    if (!sell->shared_columns)
        sell->offsets = NEW(arena, uint16_t, columns * height);
    if (single)
        sell->single_values = NEW(arena, float, columns *height + MAX_HEIGHT);
    else
        sell->values = NEW(arena, double, columns *height + MAX_HEIGHT);
    fill_slices(sell, matrix, rows, row_count);
    arena_release(rows);
    return sell;
}

typedef double Doubles __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

// This is a macro because the portable build has no register in which a function could return so
// wide a vector.
#define VALUES_AT(i)                                                                               \
    (single ? (Doubles){single_values[i], single_values[(i) + 1], single_values[(i) + 2],          \
                        single_values[(i) + 3]}                                                    \
            : *(const Doubles *)&values[i])

KERNEL void multiply_rows(bool single, const SellMatrix *sell, double scale, const double *x,
                          double *y) {
    const double *values = sell->values;
    const float *single_values = sell->single_values;
    const Index *indices = sell->indices, *rows = sell->rows;
    size_t at = 0;
    for (Index slice = 0; slice < sell->count; slice++, rows += HEIGHT) {
        Doubles low = {0}, high = {0};
        for (Index k = sell->widths[slice]; k > 0; k--, at += HEIGHT) {
            const double *near = x + *indices++;
            const uint16_t *o = sell->offsets + at;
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

// `vectors` and `single` are constants wherever this is inlined, so the sums stay in registers. A
// column's last vector may reach into the next column, and those lanes are ignored.
KERNEL void multiply_sized(int vectors, bool single, const SellMatrix *sell, double scale,
                           const double *x, double *y) {
    const int height = sell->height;
    const double *values = sell->values;
    const float *single_values = sell->single_values;
    const Index *indices = sell->indices, *rows = sell->rows;
    size_t at = 0;
    for (Index slice = 0; slice < sell->count; slice++, rows += height) {
        Doubles sums[MAX_HEIGHT / LANES] = {0};
        for (Index k = sell->widths[slice]; k > 0; k--, at += height) {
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

KERNEL void multiply_elements(bool single, const SellMatrix *sell, double scale, const double *x,
                              double *y) {
    if (sell->height <= LANES)
        multiply_sized(1, single, sell, scale, x, y);
    else if (sell->height <= 2 * LANES)
        multiply_sized(2, single, sell, scale, x, y);
    else if (sell->height <= 3 * LANES)
        multiply_sized(3, single, sell, scale, x, y);
    else
        multiply_sized(MAX_HEIGHT / LANES, single, sell, scale, x, y);
}

KERNEL void product(const SellMatrix *sell, double scale, const double *x, double *y) {
    if (!sell->shared_columns && sell->single_values)
        multiply_rows(true, sell, scale, x, y);
    else if (!sell->shared_columns)
        multiply_rows(false, sell, scale, x, y);
    else if (sell->single_values)
        multiply_elements(true, sell, scale, x, y);
    else
        multiply_elements(false, sell, scale, x, y);
}
SIMD_VARIANTS(product, (const SellMatrix *sell, double scale, const double *x, double *y),
              (sell, scale, x, y));

void sell_matrix_apply_add(const SellMatrix *sell, double scale, const double *x, double *y) {
    product_for[sell->simd](sell, scale, x, y);
}
