#include "base/launch.h"

#include "base/signal_guard.h"
#include "base/types.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

// The rank as the launcher gives it in the environment, or NULL if there is no launcher.
static const char *rank_from_launcher(void) {
    static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (int i = 0; i < LENGTH(variables); i++)
        if (getenv(variables[i]))
            return getenv(variables[i]);
    return getenv("SLURM_STEP_ID") ? getenv("SLURM_PROCID") : NULL;
}

int launch_rank(void) {
    const char *rank = rank_from_launcher();
    return rank ? (int)strtol(rank, NULL, 10) : 0;
}

static bool all_ranks_are_here(void) {
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    return all && here && strcmp(all, here) == 0;
}

// Open MPI probes for network fabrics, and starts a daemon for a single process in case that
// process spawns others. Both take longer than a small run does, so they are turned off where they
// are not needed. Settings that the user has made are kept.
void launch_mpi(void) {
    const bool alone = !rank_from_launcher();
    if (alone) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
        setenv("OMPI_MCA_btl", "self", false);
        // All single processes would share one session folder, which one of them can remove while
        // another is creating it.
        setenv("OMPI_MCA_orte_create_session_dirs", "0", false);
    }
    if ((alone || all_ranks_are_here()) && !getenv("OMPI_MCA_mtl"))
        setenv("OMPI_MCA_pml", "ob1", false);
    // The threads that MPI starts must leave SIGTERM to the main thread.
    const sigset_t mask = sigterm_defer();
    MPI_Init(NULL, NULL);
    sigterm_resume(&mask);
}
