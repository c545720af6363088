// Reads a mesh file of any known format, or builds a mesh from a geometry.
#pragma once

#include "mesh/mesh.h"
#include "mesh/source.h"

// Gives the whole mesh, refined as the source asks, in its own unit of length. `arena` owns it.
// Not collective: one rank calls it.
Status mesh_load(Arena *arena, const MeshSource *source, Report *report, Mesh *mesh);
