// A mesh as its file has it, with elements of any shape and order. Each reader fills one, and
// raw_finish makes a Mesh of it, so that every format is treated alike.
#pragma once

#include "mesh/read/shape.h"

// Cells without a tag make up region 0, which is named "all" if it is the only one. Elements of a
// lower dimension without a tag are dropped.
enum { UNTAGGED = INT32_MIN };

typedef struct RawMesh RawMesh;

// `path` is for messages.
RawMesh *raw_create(Arena *scratch, const char *path, Report *report);

// All nodes come before the first element. Their numbers may have gaps and be in any order.
Status raw_add_node(RawMesh *raw, int64_t number, Vec3 position, Origin origin);
// The nodes so far. They are sorted by number once there is an element.
const Vec3 *raw_nodes(const RawMesh *raw, Index *count);
// Nodes beyond the shape's corners are counted, but not read.
Status raw_add_element(RawMesh *raw, Shape shape, const int64_t *nodes, int node_count, int tag,
                       Origin origin);
Index raw_element_count(const RawMesh *raw);
// Says that the elements still to come are faces from another file, which no fibre file counts.
void raw_end_listed_elements(RawMesh *raw);
// Puts a run of elements into one more region or surface.
void raw_add_tag(RawMesh *raw, Index first_element, Index count, int tag);
// Names the region or surface that the elements of one dimension with this tag make up.
void raw_name_tag(RawMesh *raw, int dimension, int tag, const char *name);
// Gives the mesh a landmark at a node that some element uses.
void raw_add_landmark(RawMesh *raw, const char *name, int64_t node);

// The elements of the highest dimension become cells, in their order, and the others surfaces.
// Regions and surfaces are sorted by tag. The nodes are those that cells use, sorted by number.
// `fibre_file` is a .lon, .axi or .ortho file, a VTK file with a cell array of fibres, or NULL.
// Each array of the mesh is a block of `arena`.
Status raw_finish(Arena *arena, RawMesh *raw, const char *fibre_file, Origin fibre_origin,
                  Mesh *mesh);
