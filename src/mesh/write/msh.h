// Writes a mesh as a text file in version 2.2 of Gmsh's format, which most tools read.
#pragma once

#include "mesh/mesh.h"

// Regions and surfaces become physical groups, and landmarks physical points. The cells keep their
// order. Errors show in the stream.
void msh_write(Arena *arena, const Mesh *mesh, FILE *stream);
