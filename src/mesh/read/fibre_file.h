// Fibre and sheet directions as a file lists them.
#pragma once

#include "base/report.h"

typedef struct {
    Index count;
    Vec3 *fibres, *sheets; // there may be no sheets
    bool at_nodes;         // else there is one for each element
} FibreFile;

// From a .lon, .axi, .ortho, .vtk or .vtu file, for a mesh of the given dimension.
Status fibre_file_read(Arena *arena, const char *path, Origin named_at, int dimension,
                       Report *report, FibreFile *fibre_file);
