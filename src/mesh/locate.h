// Finds the element that contains a point, or the nearest of a set of simplices. Nothing here is
// collective, and distances are in the unit of the nodes.
#pragma once

#include "mesh/mesh.h"

typedef struct Locator Locator;

// The point of the set that is nearest to a given point.
typedef struct {
    Index simplex;               // NO_INDEX if the set is empty
    double weights[MAX_CORNERS]; // its barycentric coordinates there
    double distance;             // 0 inside a simplex; infinite if the set is empty
} Location;

// `simplices` has `corners` nodes for each simplex. If it is NULL, the set is the first `count`
// nodes. Both arrays are borrowed, and must outlive the locator, which `arena` owns.
Locator *locator_create(Arena *arena, const Vec3 *nodes, const Index *simplices, int corners,
                        Index count);
Location locator_find(const Locator *locator, Vec3 point);
// The distance from a point to one simplex.
double locator_distance(const Vec3 *nodes, const Index *simplex, int corners, Vec3 point);

// Calls `test` for each simplex that may reach into the box, and gives the first for which it is
// true, or NO_INDEX.
Index locator_search(const Locator *locator, Box box, bool (*test)(void *context, Index simplex),
                     void *context);
