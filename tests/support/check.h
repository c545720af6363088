// What the cmocka tests share.
#pragma once

#include "base/comm.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// What a test works with. It all goes when the test ends.
typedef struct {
    Arena *arena;
    Report *report;
    Comm comm;          // all ranks, under run_on_all_ranks
    const char *folder; // empty at first, and the same on every rank
    uint64_t random;    // the seeded state of bench_random
} Bench;

int bench_open(void **state);
int bench_close(void **state);
#define TEST(function) cmocka_unit_test_setup_teardown(function, bench_open, bench_close)
// Runs the tests between the start and the end of MPI, and gives the number that failed.
int run_on_all_ranks(const struct CMUnitTest *tests, int count);

// Writes a file into the bench's folder, and gives its path.
const char *bench_write(const Bench *bench, const char *name, const char *text);
const char *bench_write_bytes(const Bench *bench, const char *name, const void *data, size_t size);
// Uniform in [0, 1).
double bench_random(Bench *bench);
// The path of a file in ../shared, or NULL if it is not there. A program whose tests all need
// such files returns EXIT_SKIPPED without them.
const char *shared_file(Arena *arena, const char *name);
enum { EXIT_SKIPPED = 77 };

void check_near(double value, double expected, double tolerance, const char *file, int line);
void check_status(const Report *report, Status status, Status expected, const char *words,
                  const char *file, int line);
#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, __FILE__, __LINE__)
#define assert_ok(bench, call)                                                                     \
    check_status((bench)->report, call, STATUS_OK, "", __FILE__, __LINE__)
// The message must contain `words`.
#define assert_refused(bench, call, words)                                                         \
    check_status((bench)->report, call, STATUS_REFUSED, words, __FILE__, __LINE__)
