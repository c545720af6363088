#include "linear/preconditioner.h"

#include "linear/amg.h"
#include "linear/diagonal.h"
#include "linear/direct.h"

static bool is_anchor(const LinearSystem *system, Index row) {
    const NullSpace *null_space = system->null_space;
    const Index i = row - system->null_space_offset;
    return null_space && null_space->anchors && i >= 0 && i < null_space->layout->owned &&
           null_space->anchors[i];
}

// A symmetric positive definite version of the system's matrix. The rows and columns of Dirichlet
// entries are reduced to their diagonal. The diagonal of each floating piece's anchor is doubled,
// which grounds the piece there, and changes the solution for a consistent load only by a constant.
static SparseMatrix *definite_matrix(Arena *arena, const LinearSystem *system) {
    const SparseMatrix *source =
        system->symmetric_approximation ? system->symmetric_approximation : system->matrix;
    SparseMatrix *matrix = matrix_create_like(arena, source);
    for (Index row = 0; row < source->rows->owned; row++)
        for (Index k = source->starts[row]; k < source->starts[row + 1]; k++) {
            const Index column = source->indices[k];
            if (column == row && is_anchor(system, row))
                matrix->values[k] = 2 * source->values[k];
            else if (column == row || !system->fixed ||
                     !(system->fixed[row] || system->fixed[column]))
                matrix->values[k] = source->values[k];
        }
    return matrix;
}

static Status invert(Arena *arena, const SparseMatrix *matrix, PreconditionerType kind,
                     Report *report, LinearOperator **inverse) {
    if (kind == PRECONDITIONER_JACOBI)
        return diagonal_create(arena, matrix, report, inverse);
    if (kind == PRECONDITIONER_AMG)
        return amg_create(arena, matrix, COARSENING_STANDARD, report, inverse);
    if (kind == PRECONDITIONER_AMG_AGGRESSIVE)
        return amg_create(arena, matrix, COARSENING_AGGRESSIVE, report, inverse);
    return direct_create(arena, matrix, kind == PRECONDITIONER_DIRECT_SINGLE, report, inverse);
}

typedef struct {
    CacheEntry entry;
    LinearOperator *inverse;
} CachedInverse;

static Status find_or_invert(SetupCache *cache, const char *name, const SparseMatrix *matrix,
                             PreconditionerType kind, Report *report, LinearOperator **inverse) {
    const Checksum key = CHECKSUM_NUMBERS(matrix_checksum(matrix), kind);
    CacheEntry *entry = setup_cache_get(cache, name, key, sizeof(CachedInverse), report);
    CachedInverse *cached = (CachedInverse *)entry;
    if (!entry->filled)
        entry->status = invert(entry->arena, matrix, kind, &entry->report, &cached->inverse);
    *inverse = cached->inverse;
    return setup_cache_use(entry, report);
}

// The additive two-level preconditioner for a discontinuous space (Dobrev, Lazarov, Vassilevski and
// Zikatanov, Numer. Linear Algebra Appl. 13, 2006),
//
//     z = inverse(D) r + P M P^T r,
//
// where D is the matrix's element blocks, P the prolongation from the continuous linear functions,
// and M a multigrid cycle on those. D reduces the jumps and the high orders of the error, and M its
// smooth part, so the iterations do not grow as the mesh is refined.
typedef struct {
    LinearOperator base;
    CoarseSpace coarse;
    LinearOperator *blocks, *multigrid;
    double *residual, *correction;
} TwoLevel;

static void apply_two_level(LinearOperator *self, double *r, double *z) {
    const TwoLevel *levels = (const TwoLevel *)self;
    levels->blocks->apply(levels->blocks, r, z);
    matrix_apply(levels->coarse.restriction, r, levels->residual);
    levels->multigrid->apply(levels->multigrid, levels->residual, levels->correction);
    matrix_apply_add(levels->coarse.prolongation, 1, levels->correction, z);
}

static Status create_two_level(Arena *arena, SetupCache *cache, const LinearSystem *system,
                               Report *report, Preconditioner *preconditioner) {
    const CoarseSpace *coarse = system->coarse;
    Preconditioner blocks, multigrid;
    TRY(preconditioner_create(arena, NULL, system, PRECONDITIONER_JACOBI, report, &blocks));
    TRY(preconditioner_create(arena, cache, coarse->system, PRECONDITIONER_AMG, report,
                              &multigrid));
    const VectorLayout *layout = coarse->restriction->rows;
    TwoLevel *levels = NEW(arena, TwoLevel, 1);
    *levels = (TwoLevel){{apply_two_level},
                         *coarse,
                         blocks.inverse,
                         multigrid.inverse,
                         vector_create(arena, layout),
                         vector_create(arena, layout)};
    *preconditioner = (Preconditioner){&levels->base, "amg with cell blocks", false};
    return STATUS_OK;
}

Status preconditioner_create(Arena *arena, SetupCache *cache, const LinearSystem *system,
                             PreconditionerType kind, Report *report,
                             Preconditioner *preconditioner) {
    static const char *const methods[] = {[PRECONDITIONER_JACOBI] = "diagonal",
                                          [PRECONDITIONER_AMG] = "amg",
                                          [PRECONDITIONER_AMG_AGGRESSIVE] = "amg",
                                          [PRECONDITIONER_DIRECT] = "direct",
                                          [PRECONDITIONER_DIRECT_SINGLE] =
                                              "direct, single precision"};
    if (kind == PRECONDITIONER_AMG && system->coarse)
        return create_two_level(arena, cache, system, report, preconditioner);
    *preconditioner = (Preconditioner){.method = methods[kind],
                                       .exact = kind == PRECONDITIONER_DIRECT &&
                                                !system->symmetric_approximation};
    Arena *scratch = arena_create(arena);
    const SparseMatrix *matrix = definite_matrix(scratch, system);
    if (cache && kind != PRECONDITIONER_JACOBI)
        TRY(find_or_invert(cache, system->name, matrix, kind, report, &preconditioner->inverse));
    else
        TRY(invert(arena, matrix, kind, report, &preconditioner->inverse));
    arena_destroy(scratch);
    return STATUS_OK;
}

typedef struct {
    LinearOperator base;
    const VectorLayout *layouts[2];
    LinearOperator *inverses[2];
    double *half; // with room for either half's ghosts
} BlockDiagonal;

static void apply_block_diagonal(LinearOperator *self, double *r, double *z) {
    const BlockDiagonal *pair = (const BlockDiagonal *)self;
    for (int k = 0; k < 2; k++) {
        const Index offset = k == 0 ? 0 : pair->layouts[0]->owned;
        vector_copy(pair->layouts[k], r + offset, pair->half);
        pair->inverses[k]->apply(pair->inverses[k], pair->half, z + offset);
    }
}

Preconditioner preconditioner_block_diagonal(Arena *arena, const VectorLayout *first,
                                             Preconditioner of_first, const VectorLayout *second,
                                             Preconditioner of_second) {
    BlockDiagonal *pair = NEW(arena, BlockDiagonal, 1);
    *pair = (BlockDiagonal){{apply_block_diagonal},
                            {first, second},
                            {of_first.inverse, of_second.inverse},
                            vector_create(arena, first->local > second->local ? first : second)};
    return (Preconditioner){&pair->base, arena_format(arena, "block %s", of_second.method), false};
}
