// The working muscle as a medium for activation fronts.
#pragma once

#include "fem/fast_marching.h"

// Its speeds are heart.velocity_*, or usual ones. Scar is left out, and ischaemia slows it.
EikonalMedium medium_of_muscle(Arena *arena, const HeartSettings *settings,
                               const LocalMesh *local_mesh, const Anatomy *anatomy,
                               const Layout *layout);
