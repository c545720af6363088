// The size and shape of one line, triangle or tetrahedron, whose corners are `corners` indices into
// `points`. Results are in the unit of the points.
#pragma once

#include "mesh/mesh.h"

// Length, area or volume, wherever in space the simplex lies. A single node measures 1.
double simplex_measure(const Vec3 *points, const Index *nodes, int corners);
// The same with the sign of its orientation, for an element of a mesh of corners - 1 dimensions.
double simplex_signed_measure(const Vec3 *points, const Index *nodes, int corners);
double simplex_mean_edge(const Vec3 *points, const Index *nodes, int corners);
// The measure divided by that of the regular simplex with the same root-mean-square edge. It is 1
// for a regular simplex, and 0 for a flat one.
double simplex_quality(const Vec3 *points, const Index *nodes, int corners);
Vec3 simplex_centre(const Vec3 *points, const Index *nodes, int corners);

// The normal by the right-hand rule. Its length is twice the triangle's area.
static inline Vec3 triangle_normal(const Vec3 *nodes, const Index triangle[3]) {
    return vec3_cross(vec3_sub(nodes[triangle[1]], nodes[triangle[0]]),
                      vec3_sub(nodes[triangle[2]], nodes[triangle[0]]));
}

static inline bool simplex_has(const Index *nodes, int corners, Index node) {
    bool found = false;
    for (int k = 0; k < corners; k++)
        found |= nodes[k] == node;
    return found;
}

// The nodes of the face that lies opposite one corner.
static inline void simplex_face(const Index *nodes, int corners, int opposite, Index *face) {
    for (int k = 0; k < corners - 1; k++)
        face[k] = nodes[k + (k >= opposite)];
}
