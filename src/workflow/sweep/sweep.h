// Runs one case once for each row of a table of settings.
#pragma once

#include "workflow/sweep/members.h"

// If a member fails, it is listed, the others continue, and the sweep fails at its end. Collective.
Status sweep_run(Arena *arena, const SweepPlan *plan, Report *report);
