// Copies the mesh of the open Gmsh session into a MeshBuilder.
#pragma once

#include "mesh/read/builder.h"
#include "mesh/read/gmsh/session.h"

typedef struct {
    Shape shape;
    int nodes; // 0 for a type that is not supported
} GmshElementType;

GmshElementType gmsh_element_type(int64_t type);

// Where the tags of regions and surfaces come from. With no physical group at all, the entities
// stand in for them.
typedef enum {
    GROUPS_ALONE,    // physical groups; other elements are left out, as Gmsh does
    GROUPS_AND_REST, // physical groups; other elements have no tag
    GROUPS_SWITCHED, // each entity is a physical group; entity 0 has no tag
} GmshGrouping;

// Copies only the nodes. `arena` is for scratch.
Status gmsh_import_nodes(Arena *arena, InputLocation origin, MeshBuilder *builder);
// Copies nodes, elements and groups. A named physical point also becomes a landmark.
Status gmsh_import_model(Arena *scratch, GmshGrouping grouping, const char *path, Report *report,
                         MeshBuilder *builder);
