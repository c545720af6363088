// A connected, closed surface of consistently oriented triangles, as a half-edge structure. Lengths
// are in the unit of its file.
#pragma once

#include "mesh/mesh.h"

enum { MAX_CLOSED_SURFACES = 1000 };

// Half-edge 3t + k of triangle t runs from its corner k to the next corner.
typedef struct {
    const char *path; // of its file
    Index point_count, triangle_count;
    Vec3 *points;
    Index *corners; // for each half-edge, the point where it starts
    Index *twins;   // for each half-edge, the opposite one in the next triangle
} ClosedSurface;

static inline Index half_edge_next(Index half_edge) {
    return half_edge % 3 == 2 ? half_edge - 2 : half_edge + 1;
}

static inline Index half_edge_previous(Index half_edge) {
    return half_edge % 3 == 0 ? half_edge + 2 : half_edge - 1;
}

// The next half-edge that starts at the same point.
static inline Index half_edge_rotate(const ClosedSurface *closed, Index half_edge) {
    return closed->twins[half_edge_previous(half_edge)];
}

// Appends the connected components of an STL file to `surfaces`, a growing array of `arena`.
// Refuses a surface that is open, branches or cannot be oriented.
Status closed_surfaces_read(Arena *arena, const char *path, Report *report,
                            ClosedSurface **surfaces, int *count);

double closed_surface_area(const ClosedSurface *closed);
double closed_surface_volume(const ClosedSurface *closed);
bool closed_surface_contains(const ClosedSurface *closed, Vec3 point);

typedef struct {
    int surfaces[2]; // the same if a surface intersects itself
    Vec3 position;
} Intersection;

// Finds a place where two surfaces intersect or touch, or where one intersects itself. Returns
// false if there is none. `arena` is only for scratch.
bool closed_surfaces_intersect(Arena *arena, const ClosedSurface *surfaces, int count,
                               Intersection *intersection);
