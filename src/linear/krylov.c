#include "linear/krylov.h"

enum { RESTART = 40 };

struct Krylov {
    const VectorLayout *layout;
    double *z, *p, *q;
    double *basis; // of GMRES: RESTART + 1 vectors
};

Krylov *krylov_create(Arena *arena, const VectorLayout *layout, bool symmetric) {
    Krylov *krylov = NEW(arena, Krylov, 1);
    *krylov = (Krylov){layout, vector_create(arena, layout), vector_create(arena, layout),
                       vector_create(arena, layout),
                       symmetric ? NULL : NEW(arena, double, (size_t)layout->local *(RESTART + 1))};
    return krylov;
}

void krylov_make_consistent(const KrylovProblem *problem, double *r) {
    if (problem->null_space)
        null_space_make_consistent(problem->null_space, r + problem->null_space_offset);
}

static KrylovResult start(const Krylov *krylov, const KrylovProblem *problem, double *r) {
    krylov_make_consistent(problem, r);
    const double norm = vector_norm(krylov->layout, r);
    return (KrylovResult){0, norm, norm};
}

// A residual that is not a number ends the iteration too.
static bool must_iterate(const KrylovProblem *problem, KrylovResult result) {
    return result.residual > problem->target && result.iterations < problem->max_iterations;
}

static KrylovResult conjugate_gradients(Krylov *krylov, const KrylovProblem *problem, double *r,
                                        double *x) {
    const VectorLayout *layout = krylov->layout;
    double *z = krylov->z, *p = krylov->p, *q = krylov->q, previous_rho = 0;
    KrylovResult result = start(krylov, problem, r);
    for (; must_iterate(problem, result); result.iterations++) {
        if (result.iterations > 0)
            krylov_make_consistent(problem, r);
        problem->preconditioner->apply(problem->preconditioner, r, z);
        const double rho = vector_dot(layout, r, z);
        if (result.iterations == 0)
            vector_copy(layout, z, p);
        else
            vector_axpby(layout, 1, z, rho / previous_rho, p);
        previous_rho = rho;
        problem->matrix->apply(problem->matrix, p, q);
        const double alpha = rho / vector_dot(layout, p, q);
        result.residual = vector_cg_update(layout, alpha, p, q, x, r);
    }
    return result;
}

// The least-squares problem of one GMRES cycle, kept triangular by Givens rotations.
typedef struct {
    double columns[RESTART][RESTART + 1], cosines[RESTART], sines[RESTART], rhs[RESTART + 1];
    int size;
} Hessenberg;

// Rotates the next column into triangular form, and returns the norm of the residual.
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
    h->rhs[k + 1] = -h->sines[k] * h->rhs[k];
    h->rhs[k] *= h->cosines[k];
    return fabs(h->rhs[k + 1]);
}

static void hessenberg_solve(Hessenberg *h) {
    for (int k = h->size - 1; k >= 0; k--) {
        h->rhs[k] /= h->columns[k][k];
        for (int i = 0; i < k; i++)
            h->rhs[i] -= h->columns[k][i] * h->rhs[k];
    }
}

// Makes basis vector k + 1 orthonormal to those before it, by Gram-Schmidt taken twice.
static void orthonormalise(const Krylov *krylov, int k, double *column) {
    const VectorLayout *layout = krylov->layout;
    double *next = krylov->basis + (size_t)(k + 1) * layout->local, overlaps[RESTART];
    for (int pass = 0; pass < 2; pass++) {
        vector_mdot(layout, krylov->basis, layout->local, k + 1, next, overlaps);
        for (int i = 0; i <= k; i++) {
            column[i] += overlaps[i];
            overlaps[i] = -overlaps[i];
        }
        vector_maxpy(layout, krylov->basis, layout->local, k + 1, overlaps, next);
    }
    column[k + 1] = vector_norm(layout, next);
    if (column[k + 1] > 0)
        vector_axpby(layout, 0, next, 1 / column[k + 1], next);
}

// The preconditioner is applied from the right, so that GMRES minimises the true residual.
static void gmres_cycle(Krylov *krylov, const KrylovProblem *problem, double *r, double *x,
                        KrylovResult *result) {
    const VectorLayout *layout = krylov->layout;
    Hessenberg h = {.rhs = {result->residual}};
    vector_axpby(layout, 1 / result->residual, r, 0, krylov->basis);
    for (; h.size < RESTART && must_iterate(problem, *result); result->iterations++) {
        double *latest = krylov->basis + (size_t)h.size * layout->local;
        problem->preconditioner->apply(problem->preconditioner, latest, krylov->z);
        problem->matrix->apply(problem->matrix, krylov->z, latest + layout->local);
        krylov_make_consistent(problem, latest + layout->local);
        orthonormalise(krylov, h.size, h.columns[h.size]);
        result->residual = hessenberg_extend(&h);
    }
    hessenberg_solve(&h);
    vector_zero(layout, krylov->p);
    vector_maxpy(layout, krylov->basis, layout->local, h.size, h.rhs, krylov->p);
    problem->preconditioner->apply(problem->preconditioner, krylov->p, krylov->z);
    vector_axpby(layout, 1, krylov->z, 1, x);
    problem->matrix->apply(problem->matrix, krylov->z, krylov->q);
    vector_axpby(layout, -1, krylov->q, 1, r);
    krylov_make_consistent(problem, r);
    result->residual = vector_norm(layout, r);
}

KrylovResult krylov_solve(Krylov *krylov, const KrylovProblem *problem, double *r, double *x) {
    if (!krylov->basis)
        return conjugate_gradients(krylov, problem, r, x);
    KrylovResult result = start(krylov, problem, r);
    while (must_iterate(problem, result))
        gmres_cycle(krylov, problem, r, x, &result);
    return result;
}
