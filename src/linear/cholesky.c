#include "linear/cholesky.h"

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
} Work;

#define TEXT(number) #number
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *cholesky_version(void) {
    return VERSION(CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, CHOLMOD_SUBSUB_VERSION);
}

static void release_work(void *handle) {
    Work *work = handle;
    cholmod_l_free_triplet(&work->triplets, &work->common);
    cholmod_l_free_sparse(&work->matrix, &work->common);
    cholmod_l_free_factor(&work->factor, &work->common);
    cholmod_l_finish(&work->common);
}

// Makes the work's matrix from the first `size` rows and columns.
static bool take_matrix(Work *work, const CholeskyTask *task, Index size) {
    cholmod_l_free_sparse(&work->matrix, &work->common);
    cholmod_triplet *triplets = work->triplets =
        cholmod_l_allocate_triplet(size, size, task->entry_count, -1, CHOLMOD_REAL, &work->common);
    if (!triplets)
        return false;
    for (const Entry *entry = task->entries; entry < task->entries + task->entry_count; entry++)
        if (entry->row < size) {
            ((Long *)triplets->i)[triplets->nnz] = entry->row;
            ((Long *)triplets->j)[triplets->nnz] = entry->column;
            ((double *)triplets->x)[triplets->nnz++] = entry->value;
        }
    work->matrix = cholmod_l_triplet_to_sparse(triplets, 0, &work->common);
    cholmod_l_free_triplet(&work->triplets, &work->common);
    return work->matrix != NULL;
}

// Orders the leading unknowns for little fill, and keeps the others last.
static bool analyse(Arena *scratch, Work *work, const CholeskyTask *task) {
    cholmod_common *common = &work->common;
    // The factor is used thousands of times, so nested dissection is always worth its trial.
    common->nmethods = 2;
    common->method[0].ordering = CHOLMOD_AMD;
    common->method[1].ordering = CHOLMOD_METIS;
    if (!take_matrix(work, task, task->leading))
        return false;
    const SignalGuard guard = signal_guard_begin();
    work->factor = cholmod_l_analyze(work->matrix, common);
    signal_guard_end(&guard);
    if (!work->factor || task->leading == task->size)
        return work->factor != NULL;
    Long *order = NEW(scratch, Long, task->size);
    for (Index i = 0; i < task->size; i++)
        order[i] = i < task->leading ? ((const Long *)work->factor->Perm)[i] : i;
    cholmod_l_free_factor(&work->factor, common);
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
    common->postorder = false;
    if (take_matrix(work, task, task->size))
        work->factor = cholmod_l_analyze_p(work->matrix, order, NULL, 0, common);
    return work->factor != NULL;
}

// CHOLMOD may start OpenMP threads here, which outlive the call; see base/signal_guard.h.
static bool factorise(Work *work) {
    const sigset_t mask = sigterm_defer();
    const bool done = cholmod_l_factorize(work->matrix, work->factor, &work->common);
    sigterm_resume(&mask);
    return done;
}

static Panel *list_panels(Arena *arena, const cholmod_factor *factor, Index *count) {
    *count = (Index)(factor->is_super ? factor->nsuper : factor->n);
    Panel *panels = NEW(arena, Panel, *count);
    const double *values = factor->x;
    for (Index p = 0; p < *count; p++)
        if (factor->is_super) {
            const Long *columns = factor->super, *rows = factor->pi, *starts = factor->px;
            panels[p] =
                (Panel){(Index)(columns[p + 1] - columns[p]), (Index)(rows[p + 1] - rows[p]),
                        (const Long *)factor->s + rows[p], values + starts[p]};
        } else {
            const Long start = ((const Long *)factor->p)[p];
            panels[p] = (Panel){1, (Index)((const Long *)factor->nz)[p],
                                (const Long *)factor->i + start, values + start};
        }
    return panels;
}

// The trailing columns of L times their transpose.
static double *schur_complement(Arena *arena, const Panel *panels, Index count,
                                const CholeskyTask *task) {
    const size_t size = task->size - task->leading;
    double *lower = NEW(arena, double, size *(size + 1) / 2);
    for (const Panel *panel = panels; panel < panels + count; panel++)
        for (Index j = 0; j < panel->width; j++)
            for (Index i = j; i < panel->height && panel->rows[j] >= task->leading; i++) {
                const size_t row = panel->rows[i] - task->leading;
                lower[row * (row + 1) / 2 + panel->rows[j] - task->leading] =
                    panel->values[(size_t)j * panel->height + i];
            }
    // From the last entry backwards, each needs only entries that are not yet overwritten.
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

static void keep_leading(Arena *arena, Panel *panels, Index count, const CholeskyTask *task,
                         Cholesky *cholesky) {
    Index kept = 0;
    for (; kept < count && panels[kept].rows[0] < task->leading; kept++)
        if (panels[kept].rows[0] + panels[kept].width > task->leading)
            panels[kept].width = (Index)(task->leading - panels[kept].rows[0]);
    cholesky->triangle = triangle_create(arena, panels, kept, task->single);
}

Status cholesky_create(Arena *arena, const CholeskyTask *task, Report *report, Cholesky *cholesky) {
    cholesky->order = NEW(arena, Index, task->size);
    if (task->size == 0) {
        cholesky->triangle = triangle_create(arena, NULL, 0, false);
        cholesky->complement = NULL;
        return STATUS_OK;
    }
    Arena *scratch = arena_create(arena);
    Work *work = NEW(scratch, Work, 1);
    cholmod_l_start(&work->common);
    arena_defer(scratch, release_work, work);
    work->common.print = 0;
    work->common.final_ll = true;
    const bool done = analyse(scratch, work, task) && factorise(work);
    if (work->common.status == CHOLMOD_NOT_POSDEF)
        return FAIL(report, NOT_DEFINITE);
    if (!done || work->common.status < CHOLMOD_OK)
        return FAIL(report, "the factorisation does not fit in memory; set solver.linear = amg");
    cholmod_l_free_sparse(&work->matrix, &work->common);
    for (Index i = 0; i < task->size; i++)
        cholesky->order[i] = (Index)((const Long *)work->factor->Perm)[i];
    Index count = 0;
    Panel *panels = list_panels(scratch, work->factor, &count);
    cholesky->complement = schur_complement(arena, panels, count, task);
    keep_leading(arena, panels, count, task, cholesky);
    arena_destroy(scratch);
    return STATUS_OK;
}
