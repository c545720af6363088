// A shell as it was before remeshing, to which each change is held.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/locate.h"

typedef struct {
    const Shell *shell;
    const Locator *locator;
    double thickness; // of a sheet with the same volume and area
} Original;

Original original_create(Arena *arena, const Shell *shell);
Vec3 original_nearest(const Original *original, Vec3 point);
// True if a point that moves ends within `tolerance` of the shell, or no farther off than it was.
bool original_allows(const Original *original, Vec3 from, Vec3 to, double tolerance);
// Moves the points of a remeshed shell so that it encloses the same volume. Triangles whose
// corners are NO_INDEX are passed over.
void original_restore_volume(Arena *arena, const Original *original, const Shell *shell);
