// The copy of a matrix that products use, in the SELL-C-sigma format (Kreutzer, Hager, Wellein,
// Fehske and Bishop, SIAM J. Sci. Comput. 36, 2014). A slice is a few rows that are stored side by
// side, column after column, so that one vector instruction works on all of them.
#pragma once

#include "linear/layout.h"

typedef struct SellMatrix SellMatrix;

// The owned rows of a matrix in compressed sparse row form, each with its columns in rising order.
typedef struct {
    const VectorLayout *rows;
    const Index *starts, *indices;
    const double *values;
} CsrView;

// Copies the matrix into the arena. With `single`, the values are rounded to single precision.
SellMatrix *sell_matrix_create(Arena *arena, const CsrView *matrix, bool single);
// y += scale A x. The ghosts of x must be up to date. Not collective.
void sell_matrix_apply_add(const SellMatrix *sell, double scale, const double *x, double *y);
