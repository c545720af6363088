// The partial Cholesky factorisation of a matrix that one rank holds, by CHOLMOD (Chen, Davis,
// Hager and Rajamanickam, ACM Trans. Math. Softw. 35, 2008):
//
//     [ A11  A21^T ]   [ L1  0 ] [ I  0 ] [ L1^T  L2^T ]
//     [ A21  A22   ] = [ L2  I ] [ 0  S ] [ 0     I    ],    S = A22 - A21 inverse(A11) A21^T.
//
// The leading unknowns, those of A11, are reordered for little fill. S is the Schur complement.
#pragma once

#include "base/report.h"
#include "linear/triangular_factor.h"

// An entry on or below the diagonal. Entries in the same place add up.
typedef struct {
    Index row, column;
    double value;
} Triplet;

typedef struct {
    const Triplet *entries;
    size_t entry_count;
    Index size;
    Index leading; // unknowns to eliminate; the others are left to their Schur complement
    bool single;   // keep the factor in single precision
} CholeskyInput;

typedef struct {
    TriangularFactor *factor; // L1 and L2
    Index *order;             // the unknown at each position of the factor
    double *complement;       // the lower triangle of S, row after row
} Cholesky;

// The whole matrix must be positive definite. The result lives in the arena. Not collective.
Status cholesky_create(Arena *arena, const CholeskyInput *input, Report *report,
                       Cholesky *cholesky);
