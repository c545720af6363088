#include "support/check.h"

#include "base/checksum.h"
#include "base/launch.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int bench_open(void **state) {
    Arena *arena = arena_create(NULL);
    Bench *bench = NEW(arena, Bench, 1);
    *bench = (Bench){.arena = arena, .report = NEW(arena, Report, 1), .comm.size = 1};
    bench->report->arena = arena;
    int parallel = 0;
    MPI_Initialized(&parallel);
    if (parallel)
        bench->comm = comm_create(arena, MPI_COMM_WORLD);
    char *folder = arena_format(arena, "%s/ecgsim-test-XXXXXX", P_tmpdir);
    if (bench->comm.rank == 0 && !mkdtemp(folder))
        return -1;
    comm_broadcast(&bench->comm, 0, folder, strlen(folder));
    bench->folder = folder;
    *state = bench;
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int bench_close(void **state) {
    const Bench *bench = *state;
    if (bench->comm.size > 1)
        MPI_Barrier(bench->comm.mpi_comm);
    if (bench->comm.rank == 0)
        nftw(bench->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    arena_destroy(bench->arena);
    return 0;
}

const char *bench_write_bytes(const Bench *bench, const char *name, const void *data, size_t size) {
    const char *path = arena_format(bench->arena, "%s/%s", bench->folder, name);
    if (bench->comm.rank == 0) {
        FILE *file = fopen(path, "wb");
        assert_non_null(file);
        assert_int_equal(fwrite(data, 1, size, file), size);
        assert_int_equal(fclose(file), 0);
    }
    if (bench->comm.size > 1)
        MPI_Barrier(bench->comm.mpi_comm);
    return path;
}

const char *bench_write(const Bench *bench, const char *name, const char *text) {
    return bench_write_bytes(bench, name, text, strlen(text));
}

double bench_random(Bench *bench) {
    bench->random = checksum_text(bench->random, "next");
    return ldexp((double)(bench->random >> 11), -53);
}

const char *shared_file(Arena *arena, const char *name) {
    const char *path = arena_format(arena, "%s/../shared/%s", PROJECT_DIR, name);
    return access(path, R_OK) == 0 ? path : NULL;
}

void check_near(double value, double expected, double tolerance, const char *file, int line) {
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%.15g is not within %g of %.15g\n", value, tolerance, expected);
    _fail(file, line);
}

void check_status(const Report *report, Status status, Status expected, const char *words,
                  const char *file, int line) {
    if (status == expected && strstr(report->error, words))
        return;
    print_error("status %d, \"%s\"; expected status %d, \"%s\"\n", status, report->error, expected,
                words);
    _fail(file, line);
}

int run_on_all_ranks(const struct CMUnitTest *tests, int count) {
    launch_mpi();
    const int failed = _cmocka_run_group_tests("tests", tests, count, NULL, NULL);
    MPI_Finalize();
    return failed;
}
