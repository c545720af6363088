// Fibre and sheet directions as a file lists them.
#pragma once

#include "base/report.h"

typedef struct {
    Index count;
    Vec3 *fibres, *sheets; // there may be no sheets
    bool at_nodes;         // else there is one for each element
} Directions;

// From a .lon, .axi, .ortho, .vtk or .vtu file, for a mesh of the given dimension.
Status directions_read(Arena *arena, const char *path, Origin named_at, int dimension,
                       Report *report, Directions *directions);
