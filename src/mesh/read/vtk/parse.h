// Opens a VTK file of any kind.
#pragma once

#include "mesh/read/vtk/file.h"

// Finds the pieces and arrays of a legacy file, a .vtu, or a .pvtu with all the files that it
// lists. The contents decide which it is. `arena` owns the result.
Status vtk_file_read(Arena *arena, const char *path, InputLocation named_at, Report *report,
                     VtkFile *file);
