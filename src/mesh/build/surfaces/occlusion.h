// How far points are enclosed by a surface.
#pragma once

#include "mesh/mesh.h"

// For each point, the part of all directions in which it would see one of the triangles: 1 in a
// closed cavity, 1/2 in the mouth of an open one, and less outside. Detail below `grain` is lost.
double *occlusion_at_points(Arena *arena, const Vec3 *nodes, const Surface *triangles,
                            const Vec3 *points, Index count, double grain);
