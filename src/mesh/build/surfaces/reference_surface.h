// A shell as it was before remeshing, to which each change is held.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/locate.h"

typedef struct {
    const ClosedSurface *closed;
    const Locator *locator;
    double thickness; // of a sheet with the same volume and area
} ReferenceSurface;

ReferenceSurface reference_create(Arena *arena, const ClosedSurface *closed);
Vec3 reference_nearest(const ReferenceSurface *reference, Vec3 point);
// True if a point that moves ends within `tolerance` of the shell, or no farther off than it was.
bool reference_allows_move(const ReferenceSurface *reference, Vec3 from, Vec3 to, double tolerance);
// Moves the points of a remeshed shell so that it encloses the same volume. Triangles whose
// corners are NO_INDEX are passed over.
void reference_restore_volume(Arena *arena, const ReferenceSurface *reference,
                              const ClosedSurface *closed);
