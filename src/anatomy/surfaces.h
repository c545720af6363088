// Finds the nodes of the endocardia, the epicardium and the base.
#pragma once

#include "anatomy/options.h"
#include "anatomy/ventricles.h"
#include "fem/fast_marching.h"

// Fills in `has` and `on`. If the case names no base, it is where the endocardium ends. `distance`
// is the heart's eikonal_medium_of_distance. Collective.
Status surfaces_mark(Arena *arena, const SurfaceOptions *options, EikonalMedium *distance,
                     Report *report, Ventricles *ventricles);
