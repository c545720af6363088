// Splits the ranks into groups, deals the waiting members of a sweep out to them, and runs them.
#pragma once

#include "workflow/sweep/results.h"

// Updates `states` on every rank. After a signal, some members are still waiting. Collective.
void groups_run(Arena *arena, const Sweep *sweep, MemberState *states, Report *report);
