#include "linear/triangular_factor.h"

#include "base/simd.h"

enum { VECTOR_BYTES = 32 };

typedef struct {
    Index width, height;
} SupernodeShape;

typedef void Substitution(const TriangularFactor *factor, double *x);

struct TriangularFactor {
    SupernodeShape *shapes;
    Index count;
    Index *rows;
    size_t row_count;
    char *values, *work; // floats or doubles
    size_t bytes;
    double *inverse_diagonal;
    Substitution *forward, *backward;
};

#define REAL float
#define NAMED(name) name##_single
#include "linear/triangular_kernels.h"
#undef REAL
#undef NAMED
#define REAL double
#define NAMED(name) name##_double
#include "linear/triangular_kernels.h"

// A very sparse factor, such as that of a 1D mesh, has single columns that are too short for vector
// instructions. Most columns depend on the one just before, so its result is kept in a register.
KERNEL void forward_columns(const TriangularFactor *factor, double *x) {
    const double *values = (const double *)factor->values;
    const Index *rows = factor->rows, count = factor->count;
    double solved = 0, link = 0;
    for (Index j = 0; j < count; j++) {
        const Index height = factor->shapes[j].height;
        const bool linked = height > 1 && rows[1] == j + 1 && j + 1 < count;
        solved = x[j] - link * solved;
        x[j] = solved * factor->inverse_diagonal[j];
        link = linked ? values[0] : 0;
        for (Index i = 1 + linked; i < height; i++)
            x[rows[i]] -= solved * values[i - 1];
        values += height - 1;
        rows += height;
    }
}
SIMD_VARIANTS(forward_columns, (const TriangularFactor *factor, double *x), (factor, x));

KERNEL void backward_columns(const TriangularFactor *factor, double *x) {
    const double *values = (const double *)(factor->values + factor->bytes);
    const Index *rows = factor->rows + factor->row_count, count = factor->count;
    double solved = 0;
    for (Index j = count - 1; j >= 0; j--) {
        const Index height = factor->shapes[j].height;
        values -= height - 1;
        rows -= height;
        const bool linked = height > 1 && rows[1] == j + 1 && j + 1 < count;
        double rest = x[j] * factor->inverse_diagonal[j];
        for (Index i = height - 1; i > linked; i--)
            rest -= values[i - 1] * x[rows[i]];
        x[j] = solved = linked ? rest - values[0] * solved : rest;
    }
}
SIMD_VARIANTS(backward_columns, (const TriangularFactor *factor, double *x), (factor, x));

static Index round_up(Index count, int lanes) {
    return (count + lanes - 1) / lanes * lanes;
}

static Index first_stored_row(Index column, int lanes) {
    return (column + 1) / lanes * lanes;
}

// Stores the entries below the diagonal of each column, divided by the diagonal, and padded with
// zeros to whole vectors of `lanes` values.
static void pack(TriangularFactor *factor, const Supernode *supernodes, int lanes, bool single) {
    size_t stored = 0;
    Index *rows = factor->rows;
    for (Index p = 0; p < factor->count; p++) {
        const Supernode *supernode = &supernodes[p];
        factor->shapes[p] = (SupernodeShape){supernode->width, supernode->height};
        for (Index i = 0; i < supernode->height; i++)
            *rows++ = (Index)supernode->rows[i];
        for (Index j = 0; j < supernode->width; j++) {
            const double *column = supernode->values + (size_t)j * supernode->height;
            const double inverse = factor->inverse_diagonal[supernode->rows[j]] = 1 / column[j];
            const Index first = first_stored_row(j, lanes);
            for (Index i = j + 1; i < supernode->height; i++)
                if (single)
                    ((float *)factor->values)[stored + i - first] = (float)(column[i] * inverse);
                else
                    ((double *)factor->values)[stored + i - first] = column[i] * inverse;
            stored += round_up(supernode->height, lanes) - first;
        }
    }
}

TriangularFactor *triangular_factor_create(Arena *arena, const Supernode *supernodes, Index count,
                                           bool single) {
    TriangularFactor *factor = NEW(arena, TriangularFactor, 1);
    Index columns = 0, tallest = 0;
    for (Index p = 0; p < count; p++) {
        columns += supernodes[p].width;
        factor->row_count += supernodes[p].height;
        tallest = supernodes[p].height > tallest ? supernodes[p].height : tallest;
    }
    const bool wide = columns > count;
    const size_t size = wide && single ? sizeof(float) : sizeof(double);
    const int lanes = wide ? (int)(VECTOR_BYTES / size) : 1;
    for (Index p = 0; p < count; p++)
        for (Index j = 0; j < supernodes[p].width; j++)
            factor->bytes +=
                size * (round_up(supernodes[p].height, lanes) - first_stored_row(j, lanes));
    factor->count = count;
    factor->shapes = NEW(arena, SupernodeShape, count);
    factor->rows = NEW(arena, Index, factor->row_count);
    factor->values = NEW(arena, char, factor->bytes);
    factor->work = NEW(arena, char, size *round_up(tallest, lanes));
    factor->inverse_diagonal = NEW(arena, double, columns);
    pack(factor, supernodes, lanes, wide && single);
    const SimdLevel simd = simd_level();
    factor->forward = !wide    ? forward_columns_for[simd]
                      : single ? forward_single_for[simd]
                               : forward_double_for[simd];
    factor->backward = !wide    ? backward_columns_for[simd]
                       : single ? backward_single_for[simd]
                                : backward_double_for[simd];
    return factor;
}

size_t triangular_factor_bytes(const TriangularFactor *factor) {
    return factor->bytes + factor->row_count * sizeof(Index);
}

void triangular_factor_forward(const TriangularFactor *factor, double *x) {
    factor->forward(factor, x);
}

void triangular_factor_backward(const TriangularFactor *factor, double *x) {
    factor->backward(factor, x);
}
