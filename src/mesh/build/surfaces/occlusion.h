// Ambient occlusion: how far points are enclosed by a surface.
#pragma once

#include "mesh/mesh.h"

// Gives for each point the fraction of all directions in which a ray from it hits a triangle: 1 in
// a closed cavity, 1/2 in the opening of an open one, and less outside. Detail smaller than `grain`
// is lost. `arena` owns the result.
double *occlusion_at_points(Arena *arena, const Vec3 *nodes, const Surface *triangles,
                            const Vec3 *points, Index count, double grain);
