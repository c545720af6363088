// A surface as it was before remeshing, against which each change is checked.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/locate.h"

typedef struct {
    const ClosedSurface *closed;
    const Locator *locator;
    double thickness; // of a sheet with the same volume and area
} ReferenceSurface;

// The reference borrows the surface, and `arena` owns its locator.
ReferenceSurface reference_create(Arena *arena, const ClosedSurface *closed);
Vec3 reference_nearest(const ReferenceSurface *reference, Vec3 point);
// Returns true if a point that moves ends within `tolerance` of the surface, or no farther from it
// than it was.
bool reference_allows_move(const ReferenceSurface *reference, Vec3 from, Vec3 to, double tolerance);
// Moves the points of a remeshed surface so that it encloses the reference's volume. Triangles
// whose corners are NO_INDEX are skipped.
void reference_restore_volume(Arena *arena, const ReferenceSurface *reference,
                              const ClosedSurface *closed);
