// A mesh as its file has it, with elements of any shape and order. Each reader fills one, and
// builder_finish makes a Mesh of it, so that every format is treated alike.
#pragma once

#include "mesh/read/shape.h"

// Cells without a tag make up region 0, which is named "all" if it is the only one. Elements of a
// lower dimension without a tag are dropped.
enum { UNTAGGED = INT32_MIN };

typedef struct MeshBuilder MeshBuilder;

// `path` is for messages.
MeshBuilder *builder_create(Arena *scratch, const char *path, Report *report);

// All nodes come before the first element. Their numbers may have gaps and be in any order.
Status builder_add_node(MeshBuilder *builder, int64_t number, Vec3 position, Origin origin);
// The nodes so far. They are sorted by number once there is an element.
const Vec3 *builder_nodes(const MeshBuilder *builder, Index *count);
// Nodes beyond the shape's corners are counted, but not read.
Status builder_add_element(MeshBuilder *builder, Shape shape, const int64_t *nodes, int node_count,
                           int tag, Origin origin);
Index builder_element_count(const MeshBuilder *builder);
// Says that the elements still to come are faces from another file, which no fibre file counts.
void builder_end_listed_elements(MeshBuilder *builder);
// Puts a run of elements into one more region or surface.
void builder_add_tag(MeshBuilder *builder, Index first_element, Index count, int tag);
// Names the region or surface that the elements of one dimension with this tag make up.
void builder_name_tag(MeshBuilder *builder, int dimension, int tag, const char *name);
// Gives the mesh a landmark at a node that some element uses.
void builder_add_landmark(MeshBuilder *builder, const char *name, int64_t node);

// The elements of the highest dimension become cells, in their order, and the others surfaces.
// Regions and surfaces are sorted by tag. The nodes are those that cells use, sorted by number.
// `fibre_file` is a .lon, .axi or .ortho file, a VTK file with a cell array of fibres, or NULL.
// Each array of the mesh is a block of `arena`.
Status builder_finish(Arena *arena, MeshBuilder *builder, const char *fibre_file,
                      Origin fibre_origin, Mesh *mesh);
