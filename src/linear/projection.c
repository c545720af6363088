#include "linear/projection.h"

#include "base/assert.h"

#include <string.h>

// The basis grows to CAPACITY, and is then cut down to the span of the last KEPT solutions.
enum { CAPACITY = 20, KEPT = 10, CHUNK = 128 };

struct Projection {
    const VectorLayout *layout;
    double *basis; // orthonormal in the energy norm
    int size;
    double recent[KEPT][CAPACITY]; // the last solutions in that basis, newest first
};

Projection *projection_create(Arena *arena, const VectorLayout *layout) {
    Projection *projection = NEW(arena, Projection, 1);
    projection->layout = layout;
    projection->basis = NEW(arena, double, (size_t)layout->owned *CAPACITY);
    return projection;
}

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int k = 0; k < CAPACITY; k++)
        sum += a[k] * b[k];
    return sum;
}

// Finds an orthonormal basis of the recent solutions' coefficients by Gram-Schmidt, taken twice,
// and returns its size. A solution that depends on the others to round-off is left out.
static int span_recent(const Projection *projection, double span[KEPT][CAPACITY]) {
    int count = 0;
    for (int j = 0; j < KEPT; j++) {
        double *next = span[count];
        memcpy(next, projection->recent[j], sizeof span[0]);
        const double before = dot(next, next);
        for (int pass = 0; pass < 2; pass++)
            for (int i = 0; i < count; i++) {
                const double overlap = dot(next, span[i]);
                for (int k = 0; k < CAPACITY; k++)
                    next[k] -= overlap * span[i][k];
            }
        const double after = dot(next, next);
        if (!(after > 1e-26 * before))
            continue;
        for (int k = 0; k < CAPACITY; k++)
            next[k] /= sqrt(after);
        count++;
    }
    return count;
}

// Replaces the basis by one of the recent solutions only, in place, a chunk of entries at a time.
static void shrink(Projection *projection) {
    double span[KEPT][CAPACITY], mixed[KEPT][CHUNK];
    const int count = span_recent(projection, span);
    const size_t stride = projection->layout->owned;
    VectorLayout chunk = *projection->layout;
    for (size_t start = 0; start < stride; start += CHUNK) {
        chunk.owned = (Index)(stride - start < CHUNK ? stride - start : CHUNK);
        memset(mixed, 0, sizeof mixed);
        for (int i = 0; i < count; i++)
            vector_maxpy(&chunk, projection->basis + start, stride, projection->size, span[i],
                         mixed[i]);
        for (int i = 0; i < count; i++)
            vector_copy(&chunk, mixed[i], projection->basis + i * stride + start);
    }
    for (int j = 0; j < KEPT; j++) {
        double rotated[CAPACITY] = {0};
        for (int i = 0; i < count; i++)
            rotated[i] = dot(projection->recent[j], span[i]);
        memcpy(projection->recent[j], rotated, sizeof rotated);
    }
    projection->size = count;
}

void projection_guess(Projection *projection, const double *b, double *x) {
    const VectorLayout *layout = projection->layout;
    if (projection->size == CAPACITY)
        shrink(projection);
    // A guess that needs no correction adds nothing to the span, so the next one overwrites it.
    double *weights = projection->recent[0];
    memset(weights, 0, sizeof projection->recent[0]);
    vector_mdot(layout, projection->basis, layout->owned, projection->size, b, weights);
    vector_zero(layout, x);
    vector_maxpy(layout, projection->basis, layout->owned, projection->size, weights, x);
}

void projection_learn(Projection *projection, const double *correction, const double *product) {
    const VectorLayout *layout = projection->layout;
    const int size = projection->size;
    ASSERT(size < CAPACITY); // projection_guess has made room
    double *added = projection->basis + (size_t)size * layout->owned, overlaps[CAPACITY] = {0};
    vector_copy(layout, correction, added);
    vector_mdot(layout, projection->basis, layout->owned, size + 1, product, overlaps);
    const double energy = overlaps[size];
    overlaps[size] = 0;
    const double new_energy = energy - dot(overlaps, overlaps);
    if (!(new_energy > 0.01 * energy && energy > 0)) {
        // In exact arithmetic a correction is nearly orthogonal to the basis. This one is not, so
        // round-off has spoilt the basis, which starts again.
        projection->size = 0;
        memset(projection->recent, 0, sizeof projection->recent);
        return;
    }
    for (int k = 0; k < size; k++) {
        projection->recent[0][k] += overlaps[k];
        overlaps[k] = -overlaps[k];
    }
    vector_maxpy(layout, projection->basis, layout->owned, size, overlaps, added);
    vector_axpby(layout, 0, added, 1 / sqrt(new_energy), added);
    projection->recent[0][projection->size++] = sqrt(new_energy);
    memmove(projection->recent[1], projection->recent[0],
            (KEPT - 1) * sizeof projection->recent[0]);
}
