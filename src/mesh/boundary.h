// The closed surface around a region of a 3D mesh.
#pragma once

#include "mesh/mesh.h"

// Gives triangles that turn anticlockwise as seen from outside. A NULL region stands for the whole
// mesh. `arena` owns the triangles, whose node numbers are those of the mesh.
Surface mesh_boundary(Arena *arena, const Mesh *mesh, const Region *region);
