// Covers a shell with well-shaped triangles of a given size, whether it had finer or coarser ones.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/locate.h"

// Edges are `near` long on the heart, and grow with the distance from it up to `far`.
typedef struct {
    const Locator *heart;
    double near, far;
} SizeField;

// The result strays from the shell by about `slack` times the size of an edge, at most.
ClosedSurface closed_surface_remesh(Arena *arena, const ClosedSurface *closed,
                                    const SizeField *size_field, double slack);
