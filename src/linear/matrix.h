// A distributed sparse matrix in compressed sparse row (CSR) form. Each rank holds the rows that it
// owns. A column index is a position in that rank's local vector, which includes the ghosts.
// Matrices live in the arena that they are created in, and their layouts must outlive them. Only
// the products are collective.
#pragma once

#include "base/checksum.h"
#include "linear/sell_matrix.h"

typedef struct {
    const VectorLayout *rows, *columns;
    Index *starts, *indices; // the columns of each row are in rising order
    double *values;
    SellMatrix *sell; // the copy that products use; made by matrix_prepare
} SparseMatrix;

// The sparsity pattern of a sum of dense blocks, such as element matrices. Block b couples rows[b *
// row_width ...] to columns[b * column_width ...]. Rows that are ghosts or NO_INDEX are skipped.
typedef struct {
    Index count;
    int row_width, column_width;
    const Index *rows, *columns;
} BlockPattern;

// A matrix of zeros with the pattern of the blocks.
SparseMatrix *matrix_create(Arena *arena, const VectorLayout *rows, const VectorLayout *columns,
                            BlockPattern blocks);
// A matrix of zeros that shares the index arrays of `pattern`, which must outlive it.
SparseMatrix *matrix_create_like(Arena *arena, const SparseMatrix *pattern);
// Adds a dense block, stored row after row. It must lie within the pattern.
void matrix_add(SparseMatrix *matrix, int row_width, const Index *rows, int column_width,
                const Index *columns, const double *block);

// A term of a sum: scale * matrix, with its rows and columns moved to the positions that the maps
// give. A NULL map leaves them in place.
typedef struct {
    const SparseMatrix *matrix; // NULL counts as a matrix of zeros
    double scale;
    const Index *row_map, *column_map;
} MatrixTerm;

SparseMatrix *matrix_sum(Arena *arena, const VectorLayout *rows, const VectorLayout *columns,
                         const MatrixTerm *terms, int count);

// Ends the assembly, and makes the copy that products use. Later changes do not reach that copy.
// Returns `matrix`.
SparseMatrix *matrix_prepare(Arena *arena, SparseMatrix *matrix);
// The same, with the copy in single precision. Products are limited by memory bandwidth, so they
// then take about half as long.
void matrix_prepare_single(Arena *arena, SparseMatrix *matrix);
// y = A x, and y += scale A x. Both update the ghosts of x. Collective.
void matrix_apply(const SparseMatrix *matrix, double *x, double *y);
void matrix_apply_add(const SparseMatrix *matrix, double scale, double *x, double *y);
// Writes the diagonal entries of the owned rows.
void matrix_diagonal(const SparseMatrix *matrix, double *diagonal);
// A checksum of this rank's rows, with their global columns.
Checksum matrix_checksum(const SparseMatrix *matrix);
