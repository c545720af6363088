// The working muscle as a medium for the eikonal equation.
#pragma once

#include "anatomy/anatomy.h"
#include "fem/fast_marching.h"

// Each tissue has its own velocities, or the usual ones. Scar is left out, and ischaemic muscle is
// slower. `layout` is that of the local mesh's nodes.
EikonalMedium medium_of_muscle(Arena *arena, const Anatomy *anatomy, const VectorLayout *layout);
