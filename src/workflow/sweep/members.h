// The members of a sweep. As in an ensemble, a member is one run: the case, with the settings of
// one row of the table as overrides. No call is collective, and all results live in the given
// arena.
#pragma once

#include "case/case.h"
#include "output/folder.h"

enum { MOST_MEMBERS = 100000 };

// What the user asks for.
typedef struct {
    const Comm *comm;
    CaseText text;
    const SettingOverride *overrides; // apply to every member, unless its row overrides them
    int override_count;
    const char *table_path, *directory;
    FolderMode mode;
    int ranks_per_run; // 0 means one, or more if there are fewer runs than ranks
    FILE *log;         // where each rank reports the runs that it finishes; or NULL
} SweepPlan;

typedef struct {
    const char *name;
    const char *folder; // the name, without the characters that would lead out of runs/
    InputLocation origin;
    const char **values; // one for each setting of the sweep; "" keeps the case's own
} SweepMember;

typedef struct {
    const SweepPlan *plan;
    const char **settings; // their names, such as "cell.tau_close"
    SweepMember *members;
    int setting_count, member_count;
} Sweep;

// Reads the plan's table.
Status sweep_read(Arena *arena, const SweepPlan *plan, Report *report, Sweep *sweep);
// Parses the case with the member's overrides.
Status member_case(Arena *arena, const Sweep *sweep, int member, Report *report, Case *parsed);
// The folder that the member's run writes to.
char *member_directory(Arena *arena, const Sweep *sweep, int member);
