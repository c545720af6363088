// What lies next to what in a mesh.
#pragma once

#include "mesh/order.h"

// The cells around each node.
Buckets topology_stars(Arena *arena, const Mesh *mesh);
// The nodes that share an edge with each node: all, or only those with a higher number.
Buckets topology_edges(Arena *arena, const Mesh *mesh, Buckets stars, bool higher_only);
// A cell other than `except` that has all these nodes, or NO_INDEX.
Index topology_find_element(const Mesh *mesh, Buckets stars, const Index *nodes, int count,
                            Index except);

// A face, as the cells that have it see it.
typedef struct {
    int count;         // of cells; only the first two are given
    Index elements[2]; // in rising order
    int opposite[2];   // the corner of each that is not on the face
} Face;

// Goes through the faces of a mesh, those of one node at a time, and so in little memory.
typedef struct FaceWalk FaceWalk;
FaceWalk *face_walk_create(Arena *arena, const Mesh *mesh, Buckets stars);
// The faces whose least node this is. They last until the next call.
const Face *face_walk_at(FaceWalk *walk, Index node, Index *count);
