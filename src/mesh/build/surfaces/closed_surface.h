// One connected, closed surface of triangles that all turn the same way.
#pragma once

#include "mesh/mesh.h"

enum { MAX_CLOSED_SURFACES = 1000 };

// Side 3t + k of triangle t runs from its corner k to the next.
typedef struct {
    const char *path; // of its file
    Index point_count, triangle_count;
    Vec3 *points;
    Index *corners; // for each side, the point where it starts
    Index *twins;   // for each side, the one that runs against it in the next triangle
} ClosedSurface;

static inline Index half_edge_next(Index half_edge) {
    return half_edge % 3 == 2 ? half_edge - 2 : half_edge + 1;
}

static inline Index half_edge_previous(Index half_edge) {
    return half_edge % 3 == 0 ? half_edge + 2 : half_edge - 1;
}

// The next side that starts at the same point.
static inline Index half_edge_rotate(const ClosedSurface *closed, Index half_edge) {
    return closed->twins[half_edge_previous(half_edge)];
}

// Appends the shells of an STL file. Refuses a surface that is open or branches.
Status closed_surfaces_read(Arena *arena, const char *path, Report *report,
                            ClosedSurface **surfaces, int *count);

double closed_surface_area(const ClosedSurface *closed);
double closed_surface_volume(const ClosedSurface *closed);
bool closed_surface_contains(const ClosedSurface *closed, Vec3 point);

typedef struct {
    int surfaces[2]; // the same if a shell crosses itself
    Vec3 position;
} Intersection;

// Finds a place where two shells cross or touch, or where one crosses itself.
bool closed_surfaces_intersect(Arena *arena, const ClosedSurface *surfaces, int count,
                               Intersection *intersection);
