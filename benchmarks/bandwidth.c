// The rate at which one core reads memory, and the rates that the main kernels reach on a case's
// mesh. A product is credited with 12 bytes an entry and with each vector once; a solve with
// reading its factor twice.
#include "frame.h"

#include "fem/assemble.h"
#include "linear/cholesky.h"

#include <string.h>

enum { TRIALS = 7, LANES = 32 };
static const size_t BEYOND_CACHES = (size_t)1 << 30;

typedef struct {
    void (*run)(const void *subject, double *x, double *y);
    const void *subject;
    double *x, *y;
    double bytes;
} Kernel;

// The best of several trials, each of some tens of milliseconds.
static double bytes_per_second(const Kernel *kernel) {
    const int repeats = 1 + (int)(3e8 / kernel->bytes);
    double least = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double began = cpu_seconds();
        for (int i = 0; i < repeats; i++)
            kernel->run(kernel->subject, kernel->x, kernel->y);
        least = fmin(least, cpu_seconds() - began);
    }
    return repeats * kernel->bytes / least;
}

// Several streams at once keep more reads in flight than one does.
KERNEL void add_up(size_t count, const double *x, double *total) {
    double sums[LANES] = {0};
    const size_t half = count / LANES / 2 * LANES;
    for (size_t i = 0; i < half; i += LANES)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += x[i + lane] + x[half + i + lane];
    for (int lane = 0; lane < LANES; lane++)
        *total += sums[lane];
}
SIMD_VARIANTS(add_up, (size_t count, const double *x, double *total), (count, x, total));

static void run_stream(const void *count, double *x, double *total) {
    add_up_for[simd_level()](*(const size_t *)count, x, total);
}

static double stream_rate(Arena *arena, size_t bytes) {
    const size_t count = bytes / sizeof(double);
    double *x = NEW(arena, double, count), total = 0;
    for (size_t i = 0; i < count; i++) // untouched pages would all be the same page of zeros
        x[i] = (double)i;
    const double rate = bytes_per_second(&(Kernel){run_stream, &count, x, &total, (double)bytes});
    arena_release(x);
    return rate;
}

static void measure(const Bench *bench, const char *name, const Kernel *kernel, double held_bytes) {
    const JsonNode entry = json_node_object(json_node_object(bench->results, "kernels"), name);
    json_node_number(entry, "held_bytes", held_bytes);
    json_node_number(entry, "bytes_per_second", bytes_per_second(kernel));
    json_node_number(entry, "stream_bytes_per_second",
                     stream_rate(bench->arena, (size_t)held_bytes));
}

static double *ones(Arena *arena, const VectorLayout *layout) {
    double *x = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        x[i] = 1;
    return x;
}

static void run_product(const void *matrix, double *x, double *y) {
    matrix_apply(matrix, x, y);
}

static void measure_product(const Bench *bench, const char *name, SparseMatrix *matrix) {
    const VectorLayout *layout = matrix->rows;
    const double bytes = (double)matrix->starts[layout->owned] * (sizeof(double) + sizeof(Index)) +
                         2.0 * layout->owned * sizeof(double);
    const Kernel kernel = {run_product, matrix_prepare(bench->arena, matrix),
                           ones(bench->arena, layout), vector_create(bench->arena, layout), bytes};
    measure(bench, name, &kernel, bytes);
}

typedef struct {
    const TriangularFactor *factor;
    Index size;
} Factor;

static void run_substitutions(const void *subject, double *b, double *x) {
    const Factor *operand = subject;
    memcpy(x, b, operand->size * sizeof *x);
    triangular_factor_forward(operand->factor, x);
    triangular_factor_backward(operand->factor, x);
}

// A larger diagonal makes the stiffness matrix definite, and leaves its factor's shape alone.
static Status measure_factor(const Bench *bench, const char *name, const SparseMatrix *matrix,
                             bool single) {
    Arena *arena = arena_create(bench->arena);
    const Index size = matrix->rows->owned;
    Triplet *entries = NULL;
    size_t count = 0;
    for (Index row = 0; row < size; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            if (matrix->indices[k] <= row)
                PUSH(arena, entries, count,
                     ((Triplet){row, matrix->indices[k],
                                matrix->values[k] * (matrix->indices[k] == row ? 1.001 : 1)}));
    Cholesky cholesky;
    TRY(cholesky_create(arena, &(CholeskyInput){entries, count, size, size, single}, bench->report,
                        &cholesky));
    const Factor factor = {cholesky.factor, size};
    const double bytes = (double)triangular_factor_bytes(cholesky.factor);
    const Kernel kernel = {run_substitutions, &factor, ones(arena, matrix->rows),
                           vector_create(arena, matrix->rows), 2 * bytes};
    measure(bench, name, &kernel, bytes);
    arena_destroy(arena);
    return STATUS_OK;
}

static Status run(const Bench *bench) {
    json_node_text(bench->results, "simd", simd_name(simd_level()));
    json_node_number(bench->results, "memory_bytes_per_second",
                     stream_rate(bench->arena, BEYOND_CACHES));
    const SimulationParts solvers = simulation_solvers(bench->simulation);
    SparseMatrix *heart = heart_domain_stiffness(bench->arena, solvers.heart->domain,
                                                 solvers.heart->space, SIGMA_BULK);
    measure_product(bench, "sparse product, heart", heart);
    if (solvers.torso)
        measure_product(bench, "sparse product, torso", torso_stiffness(solvers.torso));
    TRY(measure_factor(bench, "triangular solves, heart, double", heart, false));
    return measure_factor(bench, "triangular solves, heart, single", heart, true);
}

const Benchmark benchmark = {.usage = "", .run = run};
