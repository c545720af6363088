// What makes a case the one that a checkpoint belongs to: lines of "section.key = value". It leaves
// out what may fairly change on the way: the end, the outputs, the solver, and where files lie.
#pragma once

#include "run/simulation.h"

// Not collective.
Status identity_describe(Arena *arena, const Case *settings, const Metrics *metrics, Report *report,
                         const char **identity);
// Says how the two differ, or gives NULL if they are the same case.
const char *identity_difference(Arena *arena, const char *stored, const char *current);
