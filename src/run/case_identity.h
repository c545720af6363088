// The identity of a case, which a checkpoint stores so that only the same case resumes from it. It
// is a text of lines "section.key = value". It leaves out what may change between the parts of a
// run: the end time, the outputs, the solver, the paths of files, and how the case is divided.
#pragma once

#include "run/simulation.h"

// The text lives in the arena. Not collective.
Status identity_describe(Arena *arena, const Case *settings, const SimulationMetrics *metrics,
                         Report *report, const char **identity);
// Describes the first difference between two identities, or returns NULL if there is none.
const char *identity_difference(Arena *arena, const char *stored, const char *current);
