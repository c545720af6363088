// The inverse of a matrix's diagonal, or of its element blocks in a discontinuous space.
#pragma once

#include "linear/matrix.h"
#include "linear/operator.h"

// Collective.
Status diagonal_create(Arena *arena, const Matrix *matrix, Report *report, Operator **inverse);
// Inverts a small symmetric matrix in place. False if it is not positive definite.
bool invert_positive_definite(double *matrix, int size);
