// The errors of a solution from the exact one that [exact] gives.
#pragma once

#include "norms/errors.h"

bool exact_given(const ExactSolution *exact);
// Refuses a solution that is not a number at this time. Collective.
Status exact_check(Arena *arena, const ExactSolution *exact, const MeshCoordinates *coordinates,
                   double time, Report *report);
// The errors at the heart's time. The energy norms of a discontinuous space count its jumps. The
// ghosts of the potentials must be up to date, and `torso` may be NULL. Collective.
ErrorNorms exact_errors(Arena *arena, const ExactSolution *exact, const Heart *heart,
                        const Torso *torso);
