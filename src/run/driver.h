// Takes one case from its settings to its results. Both functions are collective, and give every
// rank the same status.
#pragma once

#include "run/run.h"

typedef struct {
    const Comm *comm; // the ranks of the cache
    SetupCache *cache;
    const Case *settings;
    OutputFolder *folder; // rank 0's. With FOLDER_RESUME the run goes on from its checkpoint.
    bool stop_on_signal;  // SIGTERM, SIGUSR1 and SIGINT then make a checkpoint and a clean stop
} RunPlan;

typedef struct {
    bool stopped;         // by a signal, before its end
    EcgMeasures measures; // on rank 0; without leads, all are NAN
} RunResult;

// A refusal touches no results. A run that fails on its way keeps what it has recorded, and writes
// its summary. All that the run allocates stays in `arena`.
Status driver_run(Arena *arena, const RunPlan *plan, Report *report, RunResult *result);
// Reads and checks everything, and notes the sizes, the solver and the memory. Needs no folder.
Status driver_check(Arena *arena, const RunPlan *plan, Report *report);
