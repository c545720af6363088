#include "linear/diagonal.h"

#include "base/assert.h"

#include <string.h>

enum { MAX_BLOCK = 20 };

typedef struct {
    LinearOperator base;
    Index count;
    int block;
    double *inverses; // the first entry of each block's inverse
    float *blocks;    // each inverse divided by that entry; single precision is enough
    SimdLevel simd;
} Jacobi;

// Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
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

// The blocks are symmetric, so their rows serve as columns. For the common sizes `block` is a
// constant after inlining, which lets the compiler unroll the loops.
KERNEL void scale_blocks(const Jacobi *jacobi, int block, const double *r, double *z) {
    const float *column = jacobi->blocks;
    for (Index first = 0; first < jacobi->count; first += block) {
        double sums[MAX_BLOCK];
        for (int i = 0; i < block; i++)
            sums[i] = 0;
        for (int j = 0; j < block; j++, column += block) {
#pragma omp simd
            for (int i = 0; i < block; i++)
                sums[i] += column[i] * r[first + j];
        }
        for (int i = 0; i < block; i++)
            z[first + i] = jacobi->inverses[first / block] * sums[i];
    }
}

KERNEL void scale(const Jacobi *jacobi, const double *r, double *z) {
    const double *inverses = jacobi->inverses;
    if (jacobi->block == 1) {
#pragma omp simd
        for (Index i = 0; i < jacobi->count; i++)
            z[i] = inverses[i] * r[i];
    } else if (jacobi->block == 4) {
        scale_blocks(jacobi, 4, r, z);
    } else if (jacobi->block == 10) {
        scale_blocks(jacobi, 10, r, z);
    } else if (jacobi->block == MAX_BLOCK) {
        scale_blocks(jacobi, MAX_BLOCK, r, z);
    } else {
        scale_blocks(jacobi, jacobi->block, r, z);
    }
}
SIMD_VARIANTS(scale, (const Jacobi *jacobi, const double *r, double *z), (jacobi, r, z));

static void apply_diagonal(LinearOperator *self, double *r, double *z) {
    const Jacobi *jacobi = (const Jacobi *)self;
    scale_for[jacobi->simd](jacobi, r, z);
}

static bool invert_block(const SparseMatrix *matrix, Index first, Jacobi *jacobi) {
    const int block = jacobi->block;
    double inverse[MAX_BLOCK * MAX_BLOCK];
    memset(inverse, 0, sizeof(double) * block * block);
    for (int i = 0; i < block; i++)
        for (Index k = matrix->starts[first + i]; k < matrix->starts[first + i + 1]; k++)
            if (matrix->indices[k] >= first && matrix->indices[k] < first + block)
                inverse[i * block + matrix->indices[k] - first] = matrix->values[k];
    if (!invert_positive_definite(inverse, block))
        return false;
    jacobi->inverses[first / block] = inverse[0];
    for (int k = 0; block > 1 && k < block * block; k++)
        jacobi->blocks[(size_t)first * block + k] = (float)(inverse[k] / inverse[0]);
    return true;
}

Status diagonal_create(Arena *arena, const SparseMatrix *matrix, Report *report,
                       LinearOperator **inverse) {
    const VectorLayout *layout = matrix->rows;
    const int block = layout->block;
    ASSERT(block <= MAX_BLOCK && layout->owned % block == 0);
    Jacobi *jacobi = NEW(arena, Jacobi, 1);
    *jacobi = (Jacobi){{apply_diagonal},
                       layout->owned,
                       block,
                       NEW(arena, double, layout->owned / block),
                       block > 1 ? NEW(arena, float, (size_t)layout->owned *block) : NULL,
                       layout->simd};
    bool definite = true;
    for (Index first = 0; definite && first < layout->owned; first += block)
        definite = invert_block(matrix, first, jacobi);
    if (comm_any(&layout->comm, !definite))
        return FAIL(report, NOT_DEFINITE);
    *inverse = &jacobi->base;
    return STATUS_OK;
}
