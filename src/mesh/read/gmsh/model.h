// Takes the mesh out of Gmsh's model.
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
    GROUPS_ALONE,    // physical groups, and what is in none is left out, as when Gmsh saves
    GROUPS_AND_REST, // physical groups, and what is in none has no tag
    GROUPS_SWITCHED, // each entity is a physical group; entity 0 has no tag
} GmshGrouping;

Status gmsh_import_nodes(Arena *arena, Origin origin, MeshBuilder *builder);
// Named physical points also become landmarks.
Status gmsh_import_model(Arena *scratch, GmshGrouping grouping, const char *path, Report *report,
                         MeshBuilder *builder);
