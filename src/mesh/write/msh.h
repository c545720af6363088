// Writes a mesh as a text file in version 2.2 of Gmsh's format, which most tools read.
#pragma once

#include "mesh/mesh.h"

// Regions and surfaces become physical groups, and landmarks become physical points. The elements
// keep their order. The caller checks the stream for write errors. `arena` is only for scratch.
void msh_write(Arena *arena, const Mesh *mesh, FILE *stream);
