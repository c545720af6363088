#include "linear/cholesky.h"

#include "base/assert.h"
#include "base/signal_guard.h"
#include "linear/operator.h"
#include "linear/versions.h"

#include <cholmod.h>

typedef SuiteSparse_long Long;

typedef struct {
    cholmod_common common;
    cholmod_triplet *triplets;
    cholmod_sparse *matrix;
    cholmod_factor *factor;
} Cholmod;

#define TEXT(number) #number
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *cholesky_version(void) {
    return VERSION(CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, CHOLMOD_SUBSUB_VERSION);
}

static void release_cholmod(void *handle) {
    Cholmod *cholmod = handle;
    cholmod_l_free_triplet(&cholmod->triplets, &cholmod->common);
    cholmod_l_free_sparse(&cholmod->matrix, &cholmod->common);
    cholmod_l_free_factor(&cholmod->factor, &cholmod->common);
    cholmod_l_finish(&cholmod->common);
}

// Makes CHOLMOD's matrix from the first `size` rows and columns of the input.
static bool load_matrix(Cholmod *cholmod, const CholeskyInput *input, Index size) {
    cholmod_l_free_sparse(&cholmod->matrix, &cholmod->common);
    cholmod_triplet *triplets = cholmod->triplets = cholmod_l_allocate_triplet(
        size, size, input->entry_count, -1, CHOLMOD_REAL, &cholmod->common);
    if (!triplets)
        return false;
    for (const Triplet *entry = input->entries; entry < input->entries + input->entry_count;
         entry++)
        if (entry->row < size) {
            ((Long *)triplets->i)[triplets->nnz] = entry->row;
            ((Long *)triplets->j)[triplets->nnz] = entry->column;
            ((double *)triplets->x)[triplets->nnz++] = entry->value;
        }
    cholmod->matrix = cholmod_l_triplet_to_sparse(triplets, 0, &cholmod->common);
    cholmod_l_free_triplet(&cholmod->triplets, &cholmod->common);
    return cholmod->matrix != NULL;
}

// Orders the leading unknowns for little fill, and keeps the others last.
static bool analyse(Arena *scratch, Cholmod *cholmod, const CholeskyInput *input) {
    cholmod_common *common = &cholmod->common;
    // The factor is used thousands of times, so it always pays to try METIS's nested dissection as
    // well as minimum degree. CHOLMOD keeps the better ordering.
    common->nmethods = 2;
    common->method[0].ordering = CHOLMOD_AMD;
    common->method[1].ordering = CHOLMOD_METIS;
    if (!load_matrix(cholmod, input, input->leading))
        return false;
    const SignalGuard guard = signal_guard_begin();
    cholmod->factor = cholmod_l_analyze(cholmod->matrix, common);
    signal_guard_end(&guard);
    if (!cholmod->factor || input->leading == input->size)
        return cholmod->factor != NULL;
    Long *order = NEW(scratch, Long, input->size);
    for (Index i = 0; i < input->size; i++)
        order[i] = i < input->leading ? ((const Long *)cholmod->factor->Perm)[i] : i;
    cholmod_l_free_factor(&cholmod->factor, common);
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
    common->postorder = false;
    if (load_matrix(cholmod, input, input->size))
        cholmod->factor = cholmod_l_analyze_p(cholmod->matrix, order, NULL, 0, common);
    return cholmod->factor != NULL;
}

// CHOLMOD may start OpenMP threads here, which outlive the call; see base/signal_guard.h.
static bool factorise(Cholmod *cholmod) {
    const sigset_t mask = sigterm_defer();
    const bool done = cholmod_l_factorize(cholmod->matrix, cholmod->factor, &cholmod->common);
    sigterm_resume(&mask);
    return done;
}

static Supernode *list_supernodes(Arena *arena, const cholmod_factor *factor, Index *count) {
    *count = (Index)(factor->is_super ? factor->nsuper : factor->n);
    Supernode *supernodes = NEW(arena, Supernode, *count);
    const double *values = factor->x;
    for (Index p = 0; p < *count; p++)
        if (factor->is_super) {
            const Long *columns = factor->super, *rows = factor->pi, *starts = factor->px;
            supernodes[p] =
                (Supernode){(Index)(columns[p + 1] - columns[p]), (Index)(rows[p + 1] - rows[p]),
                            (const Long *)factor->s + rows[p], values + starts[p]};
        } else {
            const Long start = ((const Long *)factor->p)[p];
            supernodes[p] = (Supernode){1, (Index)((const Long *)factor->nz)[p],
                                        (const Long *)factor->i + start, values + start};
        }
    return supernodes;
}

// CHOLMOD has factorised the whole matrix, so the Schur complement is the trailing block of its
// factor times the transpose of that block.
static double *schur_complement(Arena *arena, const Supernode *supernodes, Index count,
                                const CholeskyInput *input) {
    const size_t size = input->size - input->leading;
    double *lower = NEW(arena, double, size *(size + 1) / 2);
    for (const Supernode *supernode = supernodes; supernode < supernodes + count; supernode++)
        for (Index j = 0; j < supernode->width; j++)
            for (Index i = j; i < supernode->height && supernode->rows[j] >= input->leading; i++) {
                const size_t row = supernode->rows[i] - input->leading;
                lower[row * (row + 1) / 2 + supernode->rows[j] - input->leading] =
                    supernode->values[(size_t)j * supernode->height + i];
            }
    // The product is formed in place from the last entry backwards, since each entry then needs
    // only entries that are not yet overwritten.
    for (size_t i = size; i-- > 0;)
        for (size_t j = i + 1; j-- > 0;) {
            const double *a = lower + i * (i + 1) / 2, *b = lower + j * (j + 1) / 2;
            double sum = 0;
#pragma omp simd reduction(+ : sum)
            for (size_t k = 0; k <= j; k++)
                sum += a[k] * b[k];
            lower[i * (i + 1) / 2 + j] = sum;
        }
    return lower;
}

static void keep_leading(Arena *arena, Supernode *supernodes, Index count,
                         const CholeskyInput *input, Cholesky *cholesky) {
    Index kept = 0;
    for (; kept < count && supernodes[kept].rows[0] < input->leading; kept++)
        if (supernodes[kept].rows[0] + supernodes[kept].width > input->leading)
            supernodes[kept].width = (Index)(input->leading - supernodes[kept].rows[0]);
    cholesky->factor = triangular_factor_create(arena, supernodes, kept, input->single);
}

Status cholesky_create(Arena *arena, const CholeskyInput *input, Report *report,
                       Cholesky *cholesky) {
    ASSERT(input->leading >= 0 && input->leading <= input->size);
    cholesky->order = NEW(arena, Index, input->size);
    if (input->size == 0) {
        cholesky->factor = triangular_factor_create(arena, NULL, 0, false);
        cholesky->complement = NULL;
        return STATUS_OK;
    }
    Arena *scratch = arena_create(arena);
    Cholmod *cholmod = NEW(scratch, Cholmod, 1);
    cholmod_l_start(&cholmod->common);
    arena_defer(scratch, release_cholmod, cholmod);
    cholmod->common.print = 0;
    cholmod->common.final_ll = true;
    const bool done = analyse(scratch, cholmod, input) && factorise(cholmod);
    if (cholmod->common.status == CHOLMOD_NOT_POSDEF)
        return FAIL(report, NOT_DEFINITE);
    if (!done || cholmod->common.status < CHOLMOD_OK)
        return FAIL(report, "the factorisation does not fit in memory; set solver.linear = amg");
    cholmod_l_free_sparse(&cholmod->matrix, &cholmod->common);
    for (Index i = 0; i < input->size; i++)
        cholesky->order[i] = (Index)((const Long *)cholmod->factor->Perm)[i];
    Index count = 0;
    Supernode *supernodes = list_supernodes(scratch, cholmod->factor, &count);
    cholesky->complement = schur_complement(arena, supernodes, count, input);
    keep_leading(arena, supernodes, count, input, cholesky);
    arena_destroy(scratch);
    return STATUS_OK;
}
