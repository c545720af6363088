// The operations on vectors that linear/layout.h declares.
#include "linear/layout.h"

#include <string.h>

// Vectors are worked on in chunks of this many entries, so that a chunk of x stays in the L1 cache
// while the other vectors pass through.
enum { CHUNK = 1024 };

KERNEL void combine(Index count, double a, const double *x, double b, double *y) {
#pragma omp simd
    for (Index i = 0; i < count; i++)
        y[i] = a * x[i] + b * y[i];
}
SIMD_VARIANTS(combine, (Index count, double a, const double *x, double b, double *y),
              (count, a, x, b, y));

KERNEL void add_dot(Index count, const double *x, const double *y, double *total) {
    enum { LANES = 16 }; // several vectors of partial sums hide the latency of the addition
    double sums[LANES] = {0};
    Index i = 0;
    for (; i + LANES <= count; i += LANES)
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += x[i + lane] * y[i + lane];
    for (; i < count; i++)
        sums[0] += x[i] * y[i];
    for (int lane = 0; lane < LANES; lane++)
        *total += sums[lane];
}
SIMD_VARIANTS(add_dot, (Index count, const double *x, const double *y, double *total),
              (count, x, y, total));

double *vector_create(Arena *arena, const VectorLayout *layout) {
    return NEW(arena, double, layout->local);
}

void vector_zero(const VectorLayout *layout, double *x) {
    memset(x, 0, layout->owned * sizeof(double));
}

void vector_copy(const VectorLayout *layout, const double *x, double *y) {
    memmove(y, x, layout->owned * sizeof(double));
}

void vector_axpby(const VectorLayout *layout, double a, const double *x, double b, double *y) {
    combine_for[layout->simd](layout->owned, a, x, b, y);
}

double vector_dot(const VectorLayout *layout, const double *x, const double *y) {
    double sum = 0;
    add_dot_for[layout->simd](layout->owned, x, y, &sum);
    return comm_sum(&layout->comm, sum);
}

double vector_norm(const VectorLayout *layout, const double *x) {
    return sqrt(vector_dot(layout, x, x));
}

static Index chunk_length(const VectorLayout *layout, Index start) {
    return layout->owned - start < CHUNK ? layout->owned - start : CHUNK;
}

double vector_cg_update(const VectorLayout *layout, double alpha, const double *p, const double *q,
                        double *x, double *r) {
    double sum = 0;
    for (Index start = 0; start < layout->owned; start += CHUNK) {
        const Index count = chunk_length(layout, start);
        combine_for[layout->simd](count, alpha, p + start, 1, x + start);
        combine_for[layout->simd](count, -alpha, q + start, 1, r + start);
        add_dot_for[layout->simd](count, r + start, r + start, &sum);
    }
    return sqrt(comm_sum(&layout->comm, sum));
}

void vector_mdot(const VectorLayout *layout, const double *vectors, size_t stride, int count,
                 const double *x, double *dots) {
    memset(dots, 0, count * sizeof(double));
    for (Index start = 0; start < layout->owned; start += CHUNK)
        for (int k = 0; k < count; k++)
            add_dot_for[layout->simd](chunk_length(layout, start), vectors + k * stride + start,
                                      x + start, &dots[k]);
    comm_sum_array(&layout->comm, dots, count);
}

void vector_maxpy(const VectorLayout *layout, const double *vectors, size_t stride, int count,
                  const double *weights, double *x) {
    for (Index start = 0; start < layout->owned; start += CHUNK)
        for (int k = 0; k < count; k++)
            combine_for[layout->simd](chunk_length(layout, start), weights[k],
                                      vectors + k * stride + start, 1, x + start);
}

bool *vector_to_mask(Arena *arena, const VectorLayout *layout, double *x) {
    layout_update_ghosts(layout, x);
    bool *mask = NEW(arena, bool, layout->local);
    for (Index i = 0; i < layout->local; i++)
        mask[i] = x[i] != 0;
    return mask;
}
