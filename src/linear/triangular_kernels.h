// The forward and backward substitutions on wide supernodes. triangular_factor.c includes this file
// once for each precision, with REAL and NAMED defined. Columns are padded with zeros to whole
// vectors, and hold L / diag(L) below the diagonal.

typedef REAL NAMED(Vector) __attribute__((vector_size(VECTOR_BYTES), may_alias));

KERNEL void NAMED(forward)(const TriangularFactor *factor, double *x) {
    enum { LANES = VECTOR_BYTES / sizeof(REAL) };
    const NAMED(Vector) *values = (const NAMED(Vector) *)factor->values;
    NAMED(Vector) *vectors = (NAMED(Vector) *)factor->work;
    REAL *work = (REAL *)factor->work;
    const Index *rows = factor->rows;
    for (const SupernodeShape *supernode = factor->shapes;
         supernode < factor->shapes + factor->count; rows += supernode++->height) {
        const Index end = (supernode->height + LANES - 1) / LANES;
        for (Index v = 0; v < end; v++)
            vectors[v] = (NAMED(Vector)){0};
        for (Index j = 0; j < supernode->width; j++) {
            const double solved = x[rows[j]] + work[j];
            x[rows[j]] = solved * factor->inverse_diagonal[rows[j]];
            for (Index v = (j + 1) / LANES; v < end; v++)
                vectors[v] -= (REAL)solved * *values++;
        }
        for (Index i = supernode->width; i < supernode->height; i++)
            x[rows[i]] += work[i];
    }
}
SIMD_VARIANTS(NAMED(forward), (const TriangularFactor *factor, double *x), (factor, x));

// Runs through the values from last to first, which the prefetcher follows.
KERNEL void NAMED(backward)(const TriangularFactor *factor, double *x) {
    enum { LANES = VECTOR_BYTES / sizeof(REAL) };
    const NAMED(Vector) *values = (const NAMED(Vector) *)(factor->values + factor->bytes);
    NAMED(Vector) *vectors = (NAMED(Vector) *)factor->work;
    REAL *work = (REAL *)factor->work;
    const Index *rows = factor->rows + factor->row_count;
    for (Index p = factor->count - 1; p >= 0; p--) {
        const SupernodeShape supernode = factor->shapes[p];
        const Index end = (supernode.height + LANES - 1) / LANES;
        rows -= supernode.height;
        vectors[end - 1] = (NAMED(Vector)){0};
        for (Index i = 0; i < supernode.height; i++)
            work[i] = (REAL)x[rows[i]];
        for (Index j = supernode.width - 1; j >= 0; j--) {
            NAMED(Vector) even = {0}, odd = {0};
            Index v = end - 1;
            for (; v > (j + 1) / LANES; v -= 2, values -= 2) {
                even += values[-1] * vectors[v];
                odd += values[-2] * vectors[v - 1];
            }
            if (v == (j + 1) / LANES)
                even += *--values * vectors[v];
            even += odd;
            REAL sum = 0;
#pragma omp simd reduction(+ : sum)
            for (int lane = 0; lane < LANES; lane++)
                sum += even[lane];
            x[rows[j]] = x[rows[j]] * factor->inverse_diagonal[rows[j]] - sum;
            work[j] = (REAL)x[rows[j]];
        }
    }
}
SIMD_VARIANTS(NAMED(backward), (const TriangularFactor *factor, double *x), (factor, x));
