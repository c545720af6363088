// SIGTERM comes again and again while METIS works. Its handler must see it, and the work go on.
#include "support/check.h"

#include "linear/cholesky.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t received;

static void note(int signal_number) {
    received = signal_number;
}

static timer_t start_signals(void) {
    received = 0;
    const struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
    assert_int_equal(sigaction(SIGTERM, &action, NULL), 0);
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGTERM};
    timer_t timer;
    assert_int_equal(timer_create(CLOCK_MONOTONIC, &event, &timer), 0);
    const struct timespec period = {.tv_nsec = 200000};
    assert_int_equal(timer_settime(timer, 0, &(struct itimerspec){period, period}, NULL), 0);
    return timer;
}

static void stop_signals(timer_t timer) {
    timer_delete(timer);
    assert_int_equal(received, SIGTERM);
    for (int again = 0; again < 2; again++) {
        received = 0;
        raise(SIGTERM);
        assert_int_equal(received, SIGTERM);
    }
}

// The seven-point Laplacian on a cube, for which METIS finds a better ordering than AMD.
static CholeskyInput cube(Arena *arena) {
    enum { SIDE = 20, SIZE = SIDE * SIDE * SIDE };
    Triplet *entries = NULL;
    size_t count = 0;
    for (Index row = 0; row < SIZE; row++) {
        PUSH(arena, entries, count, ((Triplet){row, row, 6}));
        for (Index stride = 1; stride < SIZE; stride *= SIDE)
            if (row / stride % SIDE > 0)
                PUSH(arena, entries, count, ((Triplet){row, row - stride, -1}));
    }
    return (CholeskyInput){entries, count, SIZE, SIZE, false};
}

static void signals_do_not_disturb_the_ordering(void **state) {
    const Bench *bench = *state;
    const CholeskyInput input = cube(bench->arena);
    Cholesky calm, disturbed;
    assert_ok(bench, cholesky_create(bench->arena, &input, bench->report, &calm));
    const timer_t timer = start_signals();
    const Status status = cholesky_create(bench->arena, &input, bench->report, &disturbed);
    stop_signals(timer);
    assert_ok(bench, status);
    assert_memory_equal(disturbed.order, calm.order, input.size * sizeof(Index));
}

static void signals_do_not_disturb_the_partitioning(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = mesh_grid(bench->arena, 3, (Vec3){{1, 1, 1}}, (const int[3]){16, 16, 16});
    const Mesh *whole = bench->comm.rank == 0 ? &mesh : NULL;
    const LocalMeshOptions plan = {.heart = {.names = (const char *[]){"heart"}, 1}, .scale = 1};
    LocalMesh calm, disturbed;
    assert_ok(bench,
              local_mesh_create(bench->arena, &bench->comm, whole, &plan, bench->report, &calm));
    const timer_t timer = start_signals();
    const Status status =
        local_mesh_create(bench->arena, &bench->comm, whole, &plan, bench->report, &disturbed);
    stop_signals(timer);
    assert_ok(bench, status);
    assert_int_equal(disturbed.mesh.node_count, calm.mesh.node_count);
    assert_memory_equal(disturbed.mesh.nodes, calm.mesh.nodes, calm.mesh.node_count * sizeof(Vec3));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(signals_do_not_disturb_the_ordering),
        TEST(signals_do_not_disturb_the_partitioning),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
