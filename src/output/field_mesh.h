// One rank's share of the mesh that fields are written on. Nothing here is collective.
#pragma once

#include "mesh/partition/local_mesh.h"

typedef struct {
    const char *name;
    const double *values; // for each of this rank's points or elements
} NamedValues;

// A face of an element that lies on a named surface.
typedef struct {
    int surface; // its index among the surfaces
    Index element;
    int opposite; // the element's corner that is not on the face
} ElementSide;

// A node of a named surface that is not made of element faces: a point, or a curve in 3D.
typedef struct {
    int surface; // its index among the surfaces
    GlobalIndex key;
} SurfaceNode;

typedef struct {
    int dimension;
    Index point_count, element_count, side_count, surface_node_count;
    const Vec3 *points;
    // Each point's number in the file: from 0 without gaps, and the same on any number of ranks.
    const GlobalIndex *point_keys;
    const GlobalIndex *elements; // the keys of dimension + 1 points each
    const int *tags;             // of each element's region; each becomes a block
    const ElementSide *sides;
    const SurfaceNode *surface_nodes;
    const Region *regions; // for their tags and names, which all ranks give alike
    const Surface *surfaces;
    int region_count, surface_count;
    const NamedValues *element_fields; // constant in time
    int element_field_count;
} FieldMesh;

// The nodes and elements that this rank owns, in the local mesh's order, with no element fields
// yet. The result borrows arrays of the local mesh, and `arena` owns the others.
FieldMesh field_mesh_create(Arena *arena, const LocalMesh *local_mesh);
// Adds the fields NAME_x, NAME_y and NAME_z, from a vector for each element of the local mesh.
void field_mesh_add_vectors(Arena *arena, FieldMesh *mesh, const LocalMesh *local_mesh,
                            const char *name, const Vec3 *vectors);
