// The initial potentials of the explicit couplings.
#pragma once

#include "coupling/interface.h"

// Solves the fully coupled problem for the initial V_m, and gives the torso its potential; and the
// heart too, if it is continuous. Collective.
Status initial_potentials(Arena *arena, const Interface *interface);
