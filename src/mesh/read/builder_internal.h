// The fields of a MeshBuilder, which only the builder's own files use.
#pragma once

#include "mesh/read/shape.h"

typedef struct MeshBuilder MeshBuilder;

// Consecutive elements of one dimension that have a tag in common.
typedef struct {
    Index first, count;
    int dimension, tag;
} TagRun;

typedef struct {
    int dimension, tag;
    const char *name;
} TagName;

struct MeshBuilder {
    Arena *arena;
    Report *report;
    const char *path;

    Index node_count, centre_count; // the last nodes are centres added by splitting
    Vec3 *nodes;
    uint64_t *numbers; // nodes and numbers are sorted by the time there are elements
    bool unsorted;

    Index element_count, corner_count;
    Index listed_count; // see builder_end_listed_elements; 0 if all are
    uint8_t *shapes;
    Index *corners; // indices into `nodes`, one element after the other
    Index shape_counts[SHAPES], higher_order_counts[SHAPES];

    TagRun *runs;
    TagName *names;
    Index run_count;
    int name_count;

    Landmark *landmarks;
    int landmark_count;
};

// The simplices that the elements are split into.
typedef struct {
    int dimension;   // the highest
    Index counts[4]; // by dimension
    Index *nodes[4];
    Index *first;   // for each element, its first simplex among those of its dimension
    uint8_t *count; // and how many it has
} Simplices;

// Makes the tags, regions and surfaces of a mesh that has its elements. `positions` gives the
// mesh's number for each of the builder's nodes, or NO_INDEX.
Status builder_make_groups(Arena *arena, MeshBuilder *builder, const Simplices *simplices,
                           const Index *positions, Mesh *mesh);
// Gives each simplex the fibre and sheet of the element that it was split from.
Status builder_read_fibres(Arena *arena, const MeshBuilder *builder, const Simplices *simplices,
                           const char *path, InputLocation named_at, Mesh *mesh);
