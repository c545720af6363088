// Covers a closed surface with well-shaped triangles of a given size, whether its own are finer or
// coarser.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/locate.h"

// Edges are `near` long on the heart, and grow with the distance from it up to `far`.
typedef struct {
    const Locator *heart;
    double near, far;
} SizeField;

// The result deviates from the surface by at most about `slack` edge lengths. `arena` owns it.
ClosedSurface closed_surface_remesh(Arena *arena, const ClosedSurface *closed,
                                    const SizeField *size_field, double slack);
