// Warnings about a case that will run, but may not give what its user expects. All are collective.
#pragma once

#include "coupling/coupling.h"

// Of a mesh too coarse for the wave front.
void advise_on_resolution(const Heart *heart);
// Of a run that will not fit in memory.
void advise_on_memory(const Scene *scene);
// Of applied currents that do not add up to zero in a body that nothing grounds.
void advise_on_balance(Arena *arena, const Heart *heart, const Torso *torso);
// At the end of a run with an explicit coupling.
void advise_on_mismatch(const Scene *scene);
