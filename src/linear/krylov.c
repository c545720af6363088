#include "linear/krylov.h"

enum { RESTART = 40 };

struct Krylov {
    const Layout *layout;
    double *z, *p, *q;
    double *basis; // of GMRES: RESTART + 1 vectors
};

Krylov *krylov_create(Arena *arena, const Layout *layout, bool symmetric) {
    Krylov *krylov = NEW(arena, Krylov, 1);
    *krylov = (Krylov){layout, vector_create(arena, layout), vector_create(arena, layout),
                       vector_create(arena, layout),
                       symmetric ? NULL : NEW(arena, double, (size_t)layout->local *(RESTART + 1))};
    return krylov;
}

void krylov_make_consistent(const KrylovTask *task, double *r) {
    if (task->floating)
        floating_balance(task->floating, r + task->floating_offset);
}

static KrylovResult start(const Krylov *krylov, const KrylovTask *task, double *r) {
    krylov_make_consistent(task, r);
    const double norm = vector_norm(krylov->layout, r);
    return (KrylovResult){0, norm, norm};
}

// False for a residual that is not a number, too.
static bool goes_on(const KrylovTask *task, KrylovResult result) {
    return result.residual > task->target && result.iterations < task->max_iterations;
}

static KrylovResult conjugate_gradients(Krylov *krylov, const KrylovTask *task, double *r,
                                        double *x) {
    const Layout *layout = krylov->layout;
    double *z = krylov->z, *p = krylov->p, *q = krylov->q, previous = 0;
    KrylovResult result = start(krylov, task, r);
    for (; goes_on(task, result); result.iterations++) {
        if (result.iterations > 0)
            krylov_make_consistent(task, r);
        task->preconditioner->apply(task->preconditioner, r, z);
        const double energy = vector_dot(layout, r, z);
        if (result.iterations == 0)
            vector_copy(layout, z, p);
        else
            vector_combine(layout, 1, z, energy / previous, p);
        previous = energy;
        task->matrix->apply(task->matrix, p, q);
        const double length = energy / vector_dot(layout, p, q);
        result.residual = vector_descend(layout, length, p, q, x, r);
    }
    return result;
}

// The least-squares problem of one GMRES cycle, kept triangular by Givens rotations.
typedef struct {
    double columns[RESTART][RESTART + 1], cosines[RESTART], sines[RESTART], right[RESTART + 1];
    int size;
} Hessenberg;

// Takes in the next column, and returns the norm of the residual.
static double hessenberg_extend(Hessenberg *h) {
    const int k = h->size++;
    double *column = h->columns[k];
    for (int i = 0; i < k; i++) {
        const double upper = h->cosines[i] * column[i] + h->sines[i] * column[i + 1];
        column[i + 1] = h->cosines[i] * column[i + 1] - h->sines[i] * column[i];
        column[i] = upper;
    }
    const double length = hypot(column[k], column[k + 1]);
    h->cosines[k] = column[k] / length;
    h->sines[k] = column[k + 1] / length;
    column[k] = length;
    h->right[k + 1] = -h->sines[k] * h->right[k];
    h->right[k] *= h->cosines[k];
    return fabs(h->right[k + 1]);
}

static void hessenberg_solve(Hessenberg *h) {
    for (int k = h->size - 1; k >= 0; k--) {
        h->right[k] /= h->columns[k][k];
        for (int i = 0; i < k; i++)
            h->right[i] -= h->columns[k][i] * h->right[k];
    }
}

// Makes basis vector k + 1 orthonormal to those before it, by Gram-Schmidt taken twice.
static void orthonormalise(const Krylov *krylov, int k, double *column) {
    const Layout *layout = krylov->layout;
    double *next = krylov->basis + (size_t)(k + 1) * layout->local, overlaps[RESTART];
    for (int pass = 0; pass < 2; pass++) {
        vector_dots(layout, krylov->basis, layout->local, k + 1, next, overlaps);
        for (int i = 0; i <= k; i++) {
            column[i] += overlaps[i];
            overlaps[i] = -overlaps[i];
        }
        vector_add_many(layout, krylov->basis, layout->local, k + 1, overlaps, next);
    }
    column[k + 1] = vector_norm(layout, next);
    if (column[k + 1] > 0)
        vector_combine(layout, 0, next, 1 / column[k + 1], next);
}

// Preconditioned from the right, so that the residual it watches is the true one.
static void gmres_cycle(Krylov *krylov, const KrylovTask *task, double *r, double *x,
                        KrylovResult *result) {
    const Layout *layout = krylov->layout;
    Hessenberg h = {.right = {result->residual}};
    vector_combine(layout, 1 / result->residual, r, 0, krylov->basis);
    for (; h.size < RESTART && goes_on(task, *result); result->iterations++) {
        double *latest = krylov->basis + (size_t)h.size * layout->local;
        task->preconditioner->apply(task->preconditioner, latest, krylov->z);
        task->matrix->apply(task->matrix, krylov->z, latest + layout->local);
        krylov_make_consistent(task, latest + layout->local);
        orthonormalise(krylov, h.size, h.columns[h.size]);
        result->residual = hessenberg_extend(&h);
    }
    hessenberg_solve(&h);
    vector_zero(layout, krylov->p);
    vector_add_many(layout, krylov->basis, layout->local, h.size, h.right, krylov->p);
    task->preconditioner->apply(task->preconditioner, krylov->p, krylov->z);
    vector_combine(layout, 1, krylov->z, 1, x);
    task->matrix->apply(task->matrix, krylov->z, krylov->q);
    vector_combine(layout, -1, krylov->q, 1, r);
    krylov_make_consistent(task, r);
    result->residual = vector_norm(layout, r);
}

KrylovResult krylov_solve(Krylov *krylov, const KrylovTask *task, double *r, double *x) {
    if (!krylov->basis)
        return conjugate_gradients(krylov, task, r, x);
    KrylovResult result = start(krylov, task, r);
    while (goes_on(task, result))
        gmres_cycle(krylov, task, r, x, &result);
    return result;
}
