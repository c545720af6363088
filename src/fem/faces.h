// Faces, found by their nodes.
#pragma once

#include "fem/space.h"

typedef struct {
    Index nodes[MAX_CORNERS - 1];
    Index elements[2];
} InnerFace;

// The faces between two elements of a space, of which one at least is owned.
InnerFace *inner_faces(Arena *arena, const FunctionSpace *space, Index *count);
// Sets the flag of each of the local mesh's facets that is on one of the surfaces.
Status mark_facets(Arena *arena, const LocalMesh *local_mesh, NameList surfaces, Report *report,
                   bool *facets);
