// The labelled surfaces of the heart.
#pragma once

#include "anatomy/ventricles.h"
#include "fem/fast_marching.h"

// Fills `has` and `on`. If the case names no base, it is where the endocardium ends. `distance` is
// the heart's eikonal_medium_of_distance. Collective.
Status surfaces_mark(Arena *arena, const SurfaceOptions *settings, EikonalMedium *distance,
                     Report *report, Ventricles *ventricles);
// True if the facet bounds the heart, and all its nodes lie on that surface.
bool facet_on(const Ventricles *ventricles, const LocalMesh *local_mesh, const Facet *facet,
              HeartSurface skin);

// A facet of the endocardium.
typedef struct {
    const Facet *facet;
    EndocardialWall wall;
    Coordinates middle;
    double area; // 0 on all ranks but one, so that sums count it once
} EndocardialFacet;

// The endocardium that this rank holds. The long axis must be known.
EndocardialFacet *surfaces_lining(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy,
                                  Index *count);
