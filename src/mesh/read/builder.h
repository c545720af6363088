// Collects a mesh as its file describes it, with elements of any shape and order, and turns it into
// a Mesh of simplices. Every reader fills a builder, so all formats are checked, split and grouped
// in the same way. Nothing here is collective.
#pragma once

#include "mesh/read/shape.h"

// Elements of the highest dimension without a tag make up region 0, which is named "all" if it is
// the only region. Untagged elements of a lower dimension are dropped.
enum { UNTAGGED = INT32_MIN };

typedef struct MeshBuilder MeshBuilder;

// The builder lives in `scratch`, and copies what it is given. `path` is for messages.
MeshBuilder *builder_create(Arena *scratch, const char *path, Report *report);

// All nodes must be added before the first element. Their numbers may have gaps, and may come in
// any order.
Status builder_add_node(MeshBuilder *builder, int64_t number, Vec3 position, InputLocation origin);
// The nodes so far. They are sorted by number once there is an element.
const Vec3 *builder_nodes(const MeshBuilder *builder, Index *count);
// Of a higher-order element, only the corners are read from `nodes`.
Status builder_add_element(MeshBuilder *builder, Shape shape, const int64_t *nodes, int node_count,
                           int tag, InputLocation origin);
Index builder_element_count(const MeshBuilder *builder);
// Marks the elements that follow as faces from another file, which have no rows in a fibre file.
void builder_end_listed_elements(MeshBuilder *builder);
// Adds consecutive elements to one more region or surface.
void builder_add_tag(MeshBuilder *builder, Index first_element, Index count, int tag);
// Names the region or surface that the elements of one dimension with this tag make up.
void builder_name_tag(MeshBuilder *builder, int dimension, int tag, const char *name);
// Gives the mesh a landmark at a node that some element uses.
void builder_add_landmark(MeshBuilder *builder, const char *name, int64_t node);

// The elements of the highest dimension become the mesh's elements, in their order but without
// duplicates, and the others become its surfaces. Regions and surfaces are sorted by tag. Unused
// nodes are dropped, and the others are sorted by number. `fibre_file` is a path for
// fibre_file_read, or NULL. Each array of the mesh is a block of `arena`.
Status builder_finish(Arena *arena, MeshBuilder *builder, const char *fibre_file,
                      InputLocation fibre_origin, Mesh *mesh);
