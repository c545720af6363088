// The closed surfaces of heart, organs and torso, and which lies inside which.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/build/surfaces/options.h"
#include "mesh/build/surfaces/tetrahedralise.h"

typedef struct {
    ClosedSurface *surfaces; // the heart's come first
    Subdomain *subdomains;   // the one inside each surface
    int count, heart_count;
    const char **names; // of the regions, by tag
    int name_count;
} NestedSurfaces;

// Reads the files, and refuses surfaces that are open, intersect, or lie outside the torso. A heart
// without a torso gets a bounding surface, so that its cavities are meshed and can be found.
// `arena` owns the result.
Status nested_surfaces_read(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                            NestedSurfaces *nested);
// A text such as "the surfaces 'a.stl' and 'b.stl' cross or touch near (1, 2, 3)".
const char *describe_intersection(Arena *arena, const NestedSurfaces *nested,
                                  Intersection intersection);
// The volume of one subdomain when it is bounded by `surfaces`, which may be the remeshed ones.
double subdomain_volume(const NestedSurfaces *nested, const ClosedSurface *surfaces, int subdomain);
