// The geometry of one element, in centimetres, in any dimension.
#pragma once

#include "mesh/partition/local_mesh.h"

typedef struct {
    Vec3 gradients[MAX_CORNERS]; // of the barycentric coordinates
    double volume;
} Simplex;

// A point of the mesh: an element, and barycentric coordinates in it.
typedef struct {
    Index element;
    double weights[MAX_CORNERS];
} ElementPoint;

// One side of a face.
typedef struct {
    Index element;
    int corners[MAX_CORNERS - 1]; // where the face's nodes are among the element's
    Vec3 normal;                  // out of the element
    double area;                  // 1 in one dimension
    Simplex simplex;
} FaceSide;

// A symmetric tensor.
typedef struct {
    double xx, yy, zz, xy, xz, yz;
} Tensor;

// `scale` takes the corners to centimetres.
Simplex simplex_spanned(const Vec3 *corners, int dimension, double scale);
Simplex simplex_of(const LocalMesh *local_mesh, Index element);
FaceSide face_side(const LocalMesh *local_mesh, Index element, const Index *face_nodes);
// The point with these barycentric coordinates in the face.
ElementPoint face_side_point(const FaceSide *side, int dimension, const double *face_weights);
// In the mesh's unit.
Vec3 element_point_position(const Mesh *mesh, ElementPoint site);
double mean_edge(const LocalMesh *local_mesh, const Index *nodes, int count);

static inline Vec3 tensor_apply(const Tensor *t, Vec3 v) {
    return (Vec3){{t->xx * v.x[0] + t->xy * v.x[1] + t->xz * v.x[2],
                   t->xy * v.x[0] + t->yy * v.x[1] + t->yz * v.x[2],
                   t->xz * v.x[0] + t->yz * v.x[1] + t->zz * v.x[2]}};
}

static inline Tensor tensor_isotropic(double value) {
    return (Tensor){value, value, value, 0, 0, 0};
}

// t += value times the outer product of the axis with itself
static inline void tensor_add_axis(Tensor *t, double value, Vec3 axis) {
    const double x = axis.x[0], y = axis.x[1], z = axis.x[2];
    *t = (Tensor){t->xx + value * x * x, t->yy + value * y * y, t->zz + value * z * z,
                  t->xy + value * x * y, t->xz + value * x * z, t->yz + value * y * z};
}
