// The closed surfaces of a body, and which lies in which.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/build/surfaces/from_surfaces.h"
#include "mesh/build/surfaces/tetrahedralise.h"

typedef struct {
    ClosedSurface *surfaces; // the heart's come first
    Subdomain *subdomains;   // the one inside each shell
    int count, heart_count;
    const char **names; // of the regions, by tag
    int name_count;
} NestedSurfaces;

// Reads the files, and refuses surfaces that are open, that cross, or that lie outside the torso.
// A heart alone is wrapped in one more, so that its cavities are filled too and can be found.
Status nested_surfaces_read(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                            NestedSurfaces *nested);
// "'a.stl' and 'b.stl' cross or touch near (1, 2, 3)"
const char *describe_intersection(Arena *arena, const NestedSurfaces *nested,
                                  Intersection intersection);
// The volume of one space, if it were bounded by `surfaces`.
double subdomain_volume(const NestedSurfaces *nested, const ClosedSurface *surfaces, int subdomain);
