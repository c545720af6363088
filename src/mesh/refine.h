// Uniform refinement: each edge is halved, so an element of dimension d has 2^d children. They
// inherit its regions and fibres, and surfaces are refined alike.
#pragma once

#include "mesh/mesh.h"

// Refines `times` times, in place. The mesh's arrays must be blocks of `arena`, and are released.
// Refuses at once a result that would pass the limits or not fit in memory. Not collective.
Status mesh_refine(Arena *arena, Mesh *mesh, int times, InputLocation origin, Report *report);
