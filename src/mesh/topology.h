// Adjacency in a mesh: the elements around a node, its edges, and the faces between elements.
// `arena` owns all results.
#pragma once

#include "mesh/sort.h"

// The star of each node: the elements that have it as a corner.
IndexLists topology_stars(Arena *arena, const Mesh *mesh);
// The nodes that share an edge with each node: all, or only those with a higher number.
IndexLists topology_edges(Arena *arena, const Mesh *mesh, IndexLists stars, bool higher_only);
// An element other than `except` that has all these nodes, or NO_INDEX.
Index topology_find_element(const Mesh *mesh, IndexLists stars, const Index *nodes, int count,
                            Index except);

// A face, with the elements that share it.
typedef struct {
    int count;         // of elements; only the first two are given
    Index elements[2]; // in rising order
    int opposite[2];   // the corner of each that is not on the face
} Face;

// Visits the faces of a mesh node by node, so that they are never all in memory. It borrows the
// mesh and the stars.
typedef struct FaceIterator FaceIterator;
FaceIterator *face_iterator_create(Arena *arena, const Mesh *mesh, IndexLists stars);
// The faces whose lowest node this is. They are valid until the next call.
const Face *faces_at_node(FaceIterator *iterator, Index node, Index *count);
