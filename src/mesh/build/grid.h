// A structured mesh of a box, made in memory.
#pragma once

#include "mesh/mesh.h"

// The box reaches from the origin to `size`, with `divisions` along each of the first `dimension`
// axes. All elements are in region 1, "heart". The nodes are numbered along x first. `arena` owns
// the mesh.
Mesh mesh_grid(Arena *arena, int dimension, Vec3 size, const int divisions[3]);
