#include "linear/diagonal.h"

#include <string.h>

enum { MAX_BLOCK = 20 };

typedef struct {
    Operator base;
    Index count;
    int block;
    double *inverses; // the first entry of each block's inverse
    float *blocks;    // the inverses over that entry; a preconditioner needs no more digits
    SimdLevel simd;
} Diagonal;

// Gauss-Jordan elimination, which needs no pivoting on such a matrix.
bool invert_positive_definite(double *matrix, int size) {
    for (int k = 0; k < size; k++) {
        double *pivot_row = matrix + k * size;
        const double pivot = pivot_row[k];
        if (!(pivot > 0))
            return false;
        pivot_row[k] = 1;
        for (int j = 0; j < size; j++)
            pivot_row[j] /= pivot;
        for (int i = 0; i < size; i++) {
            if (i == k)
                continue;
            const double factor = matrix[i * size + k];
            matrix[i * size + k] = 0;
            for (int j = 0; j < size; j++)
                matrix[i * size + j] -= factor * pivot_row[j];
        }
    }
    return true;
}

// The blocks are symmetric, so their rows serve as columns. `block` is a constant where it counts.
KERNEL void scale_blocks(const Diagonal *diagonal, int block, const double *r, double *z) {
    const float *column = diagonal->blocks;
    for (Index first = 0; first < diagonal->count; first += block) {
        double sums[MAX_BLOCK];
        for (int i = 0; i < block; i++)
            sums[i] = 0;
        for (int j = 0; j < block; j++, column += block) {
#pragma omp simd
            for (int i = 0; i < block; i++)
                sums[i] += column[i] * r[first + j];
        }
        for (int i = 0; i < block; i++)
            z[first + i] = diagonal->inverses[first / block] * sums[i];
    }
}

KERNEL void scale(const Diagonal *diagonal, const double *r, double *z) {
    const double *inverses = diagonal->inverses;
    if (diagonal->block == 1) {
#pragma omp simd
        for (Index i = 0; i < diagonal->count; i++)
            z[i] = inverses[i] * r[i];
    } else if (diagonal->block == 4) {
        scale_blocks(diagonal, 4, r, z);
    } else if (diagonal->block == 10) {
        scale_blocks(diagonal, 10, r, z);
    } else if (diagonal->block == MAX_BLOCK) {
        scale_blocks(diagonal, MAX_BLOCK, r, z);
    } else {
        scale_blocks(diagonal, diagonal->block, r, z);
    }
}
SIMD_VARIANTS(scale, (const Diagonal *diagonal, const double *r, double *z), (diagonal, r, z));

static void apply_diagonal(Operator *self, double *r, double *z) {
    const Diagonal *diagonal = (const Diagonal *)self;
    scale_for[diagonal->simd](diagonal, r, z);
}

static bool invert_block(const Matrix *matrix, Index first, Diagonal *diagonal) {
    const int block = diagonal->block;
    double inverse[MAX_BLOCK * MAX_BLOCK];
    memset(inverse, 0, sizeof(double) * block * block);
    for (int i = 0; i < block; i++)
        for (Index k = matrix->starts[first + i]; k < matrix->starts[first + i + 1]; k++)
            if (matrix->indices[k] >= first && matrix->indices[k] < first + block)
                inverse[i * block + matrix->indices[k] - first] = matrix->values[k];
    if (!invert_positive_definite(inverse, block))
        return false;
    diagonal->inverses[first / block] = inverse[0];
    for (int k = 0; block > 1 && k < block * block; k++)
        diagonal->blocks[(size_t)first * block + k] = (float)(inverse[k] / inverse[0]);
    return true;
}

Status diagonal_create(Arena *arena, const Matrix *matrix, Report *report, Operator **inverse) {
    const Layout *layout = matrix->rows;
    const int block = layout->block;
    Diagonal *diagonal = NEW(arena, Diagonal, 1);
    *diagonal = (Diagonal){{apply_diagonal},
                           layout->owned,
                           block,
                           NEW(arena, double, layout->owned / block),
                           block > 1 ? NEW(arena, float, (size_t)layout->owned *block) : NULL,
                           layout->simd};
    bool definite = true;
    for (Index first = 0; definite && first < layout->owned; first += block)
        definite = invert_block(matrix, first, diagonal);
    if (comm_any(&layout->comm, !definite))
        return FAIL(report, NOT_DEFINITE);
    *inverse = &diagonal->base;
    return STATUS_OK;
}
