// Keeps the BLAS and OpenMP to one thread, since the program runs one MPI rank on each core.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): it declares the affinity calls
#include "base/signal_guard.h"
#include "cli/program.h"

#include <dlfcn.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

static bool asks_for_threads(char *const *environment) {
    static const char *const settings[] = {"OPENBLAS_NUM_THREADS=", "OMP_NUM_THREADS="};
    for (; *environment; environment++)
        for (int i = 0; i < LENGTH(settings); i++)
            if (strncmp(*environment, settings[i], strlen(settings[i])) == 0)
                return true;
    return false;
}

// OpenBLAS starts a thread for each core, each with a large buffer, when it is loaded. That is
// before main, and before the environment can be changed. So the process confines itself to one
// core until main begins. Only static variables can carry state from there to main.
static cpu_set_t hidden_cores;
static sigset_t initial_signal_mask;

static void hide_cores(char *const *environment) {
    const int current = sched_getcpu();
    if (asks_for_threads(environment) || current < 0 ||
        sched_getaffinity(0, sizeof hidden_cores, &hidden_cores) != 0)
        return;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(current, &one);
    sched_setaffinity(0, sizeof one, &one);
}

// Threads that the user does ask for must leave SIGTERM to the main thread.
static void before_libraries(int count, char **words, char **environment) {
    (void)count, (void)words;
    initial_signal_mask = sigterm_defer();
    hide_cores(environment);
}

typedef void Initialiser(int count, char **words, char **environment);
__attribute__((section(".preinit_array"), used)) static Initialiser *const early = before_libraries;

void threads_limit_to_one(void) {
    sigterm_resume(&initial_signal_mask);
    if (CPU_COUNT(&hidden_cores) > 0)
        sched_setaffinity(0, sizeof hidden_cores, &hidden_cores);
    if (getenv("OMP_NUM_THREADS"))
        return;
    setenv("MKL_NUM_THREADS", "1", false);
    // CHOLMOD asks OpenMP for four threads whatever the default is.
    void (*set_active_levels)(int);
    *(void **)&set_active_levels = dlsym(RTLD_DEFAULT, "omp_set_max_active_levels");
    if (set_active_levels)
        set_active_levels(0);
}
