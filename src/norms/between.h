// The difference between two solutions, on any two meshes of one body.
#pragma once

#include "norms/errors.h"

// Integrates over the elements of the finer mesh, with its conductivities, and cuts them where the
// other's elements end. That is exact on lines and on nested meshes. The torso counts only if both
// have one, and the energy norms leave the jumps out. Collective.
ErrorNorms errors_between(Arena *arena, const SolutionCopy *a, const SolutionCopy *b);
