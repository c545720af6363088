// Reads the fibre files of CARP, Chaste and VTK.
#pragma once

#include "base/report.h"
#include "mesh/read/fibres.h"

// Reads a .lon, .axi, .ortho, .vtk, .vtu or .pvtu file for a mesh of the given dimension. `arena`
// owns the result.
Status fibre_file_read(Arena *arena, const char *path, InputLocation named_at, int dimension,
                       Report *report, FibreFile *fibre_file);
