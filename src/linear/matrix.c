#include "linear/matrix.h"

#include "base/assert.h"

// Insertion sort is the fastest here, because rows are short and come nearly in order.
static void sort_indices(Index *indices, Index count) {
    for (Index i = 1; i < count; i++) {
        const Index value = indices[i];
        Index j = i;
        for (; j > 0 && indices[j - 1] > value; j--)
            indices[j] = indices[j - 1];
        indices[j] = value;
    }
}

// Builds a sparsity pattern row after row, with each column once in a row.
typedef struct {
    Arena *arena;
    SparseMatrix *matrix;
    Index *seen_in; // for each column, 1 + the last row that had it
    Index row, count;
} PatternBuilder;

static PatternBuilder pattern_begin(Arena *arena, Arena *scratch, const VectorLayout *rows,
                                    const VectorLayout *columns) {
    SparseMatrix *matrix = NEW(arena, SparseMatrix, 1);
    *matrix = (SparseMatrix){.rows = rows,
                             .columns = columns,
                             .starts = NEW(arena, Index, rows->owned + 1),
                             .indices = NEW(arena, Index, 1)};
    return (PatternBuilder){arena, matrix, NEW(scratch, Index, columns->local), 0, 0};
}

static void pattern_add(PatternBuilder *pattern, const Index *columns, Index count,
                        const Index *map) {
    SparseMatrix *matrix = pattern->matrix;
    if (count > INT32_MAX - pattern->count)
        arena_exhausted(pattern->arena);
    matrix->indices = arena_reserve(pattern->arena, matrix->indices, (size_t)pattern->count + count,
                                    sizeof(Index));
    for (Index k = 0; k < count; k++) {
        const Index column = map ? map[columns[k]] : columns[k];
        if (column != NO_INDEX && pattern->seen_in[column] != pattern->row + 1) {
            pattern->seen_in[column] = pattern->row + 1;
            matrix->indices[pattern->count++] = column;
        }
    }
}

static void pattern_end_row(PatternBuilder *pattern) {
    SparseMatrix *matrix = pattern->matrix;
    const Index start = matrix->starts[pattern->row];
    sort_indices(matrix->indices + start, pattern->count - start);
    matrix->starts[++pattern->row] = pattern->count;
}

static SparseMatrix *pattern_end(const PatternBuilder *pattern) {
    pattern->matrix->values = NEW(pattern->arena, double, pattern->count);
    return pattern->matrix;
}

static bool is_owned(const VectorLayout *layout, Index i) {
    return i >= 0 && i < layout->owned;
}

SparseMatrix *matrix_create(Arena *arena, const VectorLayout *rows, const VectorLayout *columns,
                            BlockPattern blocks) {
    Arena *scratch = arena_create(arena);
    const size_t entries = (size_t)blocks.count * blocks.row_width;
    // The blocks of each row, by a counting sort.
    size_t *ends = NEW(scratch, size_t, rows->owned + 1);
    for (size_t e = 0; e < entries; e++)
        if (is_owned(rows, blocks.rows[e]))
            ends[blocks.rows[e] + 1]++;
    for (Index row = 0; row < rows->owned; row++)
        ends[row + 1] += ends[row];
    Index *members = NEW(scratch, Index, ends[rows->owned]);
    for (size_t e = 0; e < entries; e++)
        if (is_owned(rows, blocks.rows[e]))
            members[ends[blocks.rows[e]]++] = (Index)(e / blocks.row_width);

    PatternBuilder pattern = pattern_begin(arena, scratch, rows, columns);
    size_t next = 0;
    for (Index row = 0; row < rows->owned; row++) {
        for (; next < ends[row]; next++)
            pattern_add(&pattern, blocks.columns + (size_t)members[next] * blocks.column_width,
                        blocks.column_width, NULL);
        pattern_end_row(&pattern);
    }
    arena_destroy(scratch);
    return pattern_end(&pattern);
}

SparseMatrix *matrix_create_like(Arena *arena, const SparseMatrix *pattern) {
    SparseMatrix *matrix = COPY(arena, SparseMatrix, pattern, 1);
    matrix->values = NEW(arena, double, pattern->starts[pattern->rows->owned]);
    matrix->sell = NULL;
    return matrix;
}

// Finds an entry of the pattern, by a binary search without branches to mispredict.
static double *entry(const SparseMatrix *matrix, Index row, Index column) {
    Index low = matrix->starts[row];
    for (Index count = matrix->starts[row + 1] - low; count > 1; count -= count / 2)
        low += matrix->indices[low + count / 2] <= column ? count / 2 : 0;
    ASSERT(low < matrix->starts[row + 1] && matrix->indices[low] == column);
    return &matrix->values[low];
}

void matrix_add(SparseMatrix *matrix, int row_width, const Index *rows, int column_width,
                const Index *columns, const double *block) {
    for (int i = 0; i < row_width; i++)
        if (is_owned(matrix->rows, rows[i]))
            for (int j = 0; j < column_width; j++)
                if (columns[j] != NO_INDEX)
                    *entry(matrix, rows[i], columns[j]) += block[i * column_width + j];
}

// For each row of the sum, the row of the term that is added to it, or NO_INDEX.
static Index *source_rows(Arena *arena, const MatrixTerm *term, Index row_count) {
    Index *sources = NEW(arena, Index, row_count);
    for (Index row = 0; row < row_count; row++)
        sources[row] = NO_INDEX;
    for (Index row = 0; term->matrix && row < term->matrix->rows->owned; row++)
        sources[term->row_map ? term->row_map[row] : row] = row;
    return sources;
}

static void add_term(SparseMatrix *sum, const MatrixTerm *term) {
    const SparseMatrix *addend = term->matrix;
    for (Index row = 0; addend && row < addend->rows->owned; row++)
        for (Index k = addend->starts[row]; k < addend->starts[row + 1]; k++) {
            const Index column = addend->indices[k];
            *entry(sum, term->row_map ? term->row_map[row] : row,
                   term->column_map ? term->column_map[column] : column) +=
                term->scale * addend->values[k];
        }
}

SparseMatrix *matrix_sum(Arena *arena, const VectorLayout *rows, const VectorLayout *columns,
                         const MatrixTerm *terms, int count) {
    Arena *scratch = arena_create(arena);
    Index **sources = NEW(scratch, Index *, count);
    for (int t = 0; t < count; t++)
        sources[t] = source_rows(scratch, &terms[t], rows->owned);
    PatternBuilder pattern = pattern_begin(arena, scratch, rows, columns);
    for (Index row = 0; row < rows->owned; row++) {
        for (int t = 0; t < count; t++) {
            const SparseMatrix *addend = terms[t].matrix;
            const Index source = sources[t][row];
            if (addend && source != NO_INDEX)
                pattern_add(&pattern, addend->indices + addend->starts[source],
                            addend->starts[source + 1] - addend->starts[source],
                            terms[t].column_map);
        }
        pattern_end_row(&pattern);
    }
    arena_destroy(scratch);
    SparseMatrix *sum = pattern_end(&pattern);
    for (int t = 0; t < count; t++)
        add_term(sum, &terms[t]);
    return sum;
}

static SellMatrix *sell_copy(Arena *arena, const SparseMatrix *matrix, bool single) {
    const CsrView view = {matrix->rows, matrix->starts, matrix->indices, matrix->values};
    return sell_matrix_create(arena, &view, single);
}

SparseMatrix *matrix_prepare(Arena *arena, SparseMatrix *matrix) {
    if (!matrix->sell)
        matrix->sell = sell_copy(arena, matrix, false);
    return matrix;
}

void matrix_prepare_single(Arena *arena, SparseMatrix *matrix) {
    matrix->sell = sell_copy(arena, matrix, true);
}

void matrix_apply(const SparseMatrix *matrix, double *x, double *y) {
    vector_zero(matrix->rows, y);
    matrix_apply_add(matrix, 1, x, y);
}

void matrix_apply_add(const SparseMatrix *matrix, double scale, double *x, double *y) {
    ASSERT(matrix->sell); // matrix_prepare has been called
    layout_update_ghosts(matrix->columns, x);
    sell_matrix_apply_add(matrix->sell, scale, x, y);
}

void matrix_diagonal(const SparseMatrix *matrix, double *diagonal) {
    for (Index row = 0; row < matrix->rows->owned; row++)
        diagonal[row] = *entry(matrix, row, row);
}

Checksum matrix_checksum(const SparseMatrix *matrix) {
    const Index rows = matrix->rows->owned, entries = matrix->starts[rows];
    Checksum sum = checksum_bytes(0, matrix->starts, (rows + 1) * sizeof(Index));
    sum = checksum_bytes(sum, matrix->indices, entries * sizeof(Index));
    sum = checksum_bytes(sum, matrix->values, entries * sizeof(double));
    return checksum_bytes(sum, matrix->columns->globals,
                          matrix->columns->local * sizeof(GlobalIndex));
}
