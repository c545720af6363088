// The leading columns of a sparse Cholesky factor L, and the substitutions with them. A run solves
// with one factor thousands of times, and those solves are limited by memory bandwidth. So the
// values are packed in the order in which they are used, and can be kept in single precision.
// Nothing here is collective.
#pragma once

#include "base/arena.h"

// Consecutive columns of L that have the same rows, as a dense block stored column after column.
typedef struct {
    Index width, height;
    const int64_t *rows; // the first `width` are the columns themselves
    const double *values;
} Supernode;

typedef struct TriangularFactor TriangularFactor;

// Copies the supernodes into the arena. They must follow each other from column 0. `single` keeps
// the values in single precision.
TriangularFactor *triangular_factor_create(Arena *arena, const Supernode *supernodes, Index count,
                                           bool single);
// The size of the values and their row indices, which each substitution reads once.
size_t triangular_factor_bytes(const TriangularFactor *factor);
// With L = [L1; L2] and x = [x1; x2], sets x1 to inverse(L1) x1, and then x2 to x2 - L2 x1.
void triangular_factor_forward(const TriangularFactor *factor, double *x);
// Sets x1 to inverse(L1^T) (x1 - L2^T x2), and leaves x2 as it is.
void triangular_factor_backward(const TriangularFactor *factor, double *x);
