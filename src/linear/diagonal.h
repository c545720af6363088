// The Jacobi preconditioner, which is the inverse of a matrix's diagonal. In a discontinuous space
// it is block Jacobi, with one block for each element.
#pragma once

#include "linear/matrix.h"
#include "linear/operator.h"

// The result lives in the arena, and keeps no pointer into the matrix. Collective.
Status diagonal_create(Arena *arena, const SparseMatrix *matrix, Report *report,
                       LinearOperator **inverse);
// Inverts a small symmetric matrix in place. False if it is not positive definite.
bool invert_positive_definite(double *matrix, int size);
