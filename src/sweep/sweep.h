// Runs one case once for each row of a table of settings.
#pragma once

#include "case/case.h"
#include "output/folder.h"

typedef struct {
    const Comm *comm;
    CaseText text;
    const Override *overrides; // for every member; the table's win over them
    int override_count;
    const char *table_path, *directory;
    FolderMode mode;
    int ranks_per_run; // 0 for one, or more where there are fewer runs than ranks
    FILE *log;         // where any rank tells of a run that it has ended; or NULL
} SweepPlan;

// A member that fails is listed, the rest go on, and the sweep fails at its end. Collective.
Status sweep_run(Arena *arena, const SweepPlan *plan, Report *report);
