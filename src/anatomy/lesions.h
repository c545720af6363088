// Scar and ischaemia.
#pragma once

#include "anatomy/anatomy.h"

// Marks the elements of each [tissue.NAME]; where two overlap, the later wins. Collective.
Status tissue_mark(Arena *arena, const Case *settings, const LocalMesh *local_mesh, Report *report,
                   Anatomy *anatomy);

// The tissue at the owned nodes of a local mesh.
typedef struct {
    bool *excitable;   // a heart node with an element that is not scar
    double *ischaemia; // the mean over those elements
} NodeTissue;

NodeTissue tissue_at_nodes(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy);
