// Where and when the bundle branches reach the endocardium.
#pragma once

#include "heart/options.h"

// Lowers `times`, at the nodes around each root that is not blocked, to when it fires them.
// `facets` are those of the endocardium. Collective.
Status roots_fire(Arena *scratch, const ConductionOptions *options, const LocalMesh *local_mesh,
                  const Ventricles *ventricles, const EndocardialFacet *facets, Index facet_count,
                  Report *report, double *times);
// True if the bundle to this wall is blocked.
bool wall_is_blocked(EndocardialWall wall, BundleBlock block);
