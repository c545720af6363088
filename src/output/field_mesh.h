// One rank's share of what is drawn.
#pragma once

#include "mesh/part.h"

typedef struct {
    const char *name;
    const double *values; // for each of this rank's points or cells
} NamedValues;

// A face of a cell that lies on a named surface.
typedef struct {
    int surface; // its place among the surfaces
    Index element;
    int opposite; // the cell's corner that is not on the face
} ElementSide;

typedef struct {
    int dimension;
    Index point_count, element_count, side_count;
    const Vec3 *points;
    // Each point's place in the file: from 0 without gaps, and the same on any number of ranks.
    const GlobalIndex *point_keys;
    const GlobalIndex *elements; // the keys of dimension + 1 points each
    const int *tags;             // of each cell's region; each becomes a block
    const ElementSide *sides;
    const Region *regions; // for their tags and names, which all ranks give alike
    const Surface *surfaces;
    int region_count, surface_count;
    const NamedValues *element_fields; // constant in time
    int element_field_count;
} FieldMesh;

// The nodes and cells that this rank owns, in the part's order. It has no cell fields yet.
FieldMesh field_mesh_create(Arena *arena, const LocalMesh *local_mesh);
// Adds NAME_x, NAME_y and NAME_z from a vector for each cell of the part.
void field_mesh_add_vectors(Arena *arena, FieldMesh *mesh, const LocalMesh *local_mesh,
                            const char *name, const Vec3 *vectors);
