// Arrays with one value for each local node of a local mesh. Every function here is collective.
#pragma once

#include "linear/layout.h"
#include "mesh/partition/local_mesh.h"

// The layout in which such an array is a vector.
VectorLayout *nodes_layout(Arena *arena, const LocalMesh *local_mesh);
double *nodes_filled(Arena *arena, const LocalMesh *local_mesh, double value);
// Copies the owners' flags to the ghosts, and tells whether any node has one.
bool nodes_share_flags(Arena *arena, const VectorLayout *layout, bool *flags);
// The position of the node with the least score; the same node on any number of ranks.
Vec3 nodes_best(const LocalMesh *local_mesh, const double *scores);
// The gradient of a function on the heart, in 1/cm, averaged over the elements at each node.
// Elements with a value that is not finite are left out, and a node that has no others gets NAN.
Vec3 *nodes_gradient(Arena *arena, const LocalMesh *local_mesh, const VectorLayout *layout,
                     const double *values);

// A weighted mean of points, which each rank adds its share to.
typedef struct {
    Vec3 sum;
    double weight;
} Centroid;

static inline void centroid_add(Centroid *centroid, double weight, Vec3 point) {
    centroid->sum = vec3_add(centroid->sum, vec3_scale(weight, point));
    centroid->weight += weight;
}

// Zero if nothing was added.
Vec3 centroid_finish(const Comm *comm, Centroid centroid);
