// Decodes the values of a VTK array from text, bytes, base64 or compressed blocks.
#pragma once

#include "mesh/read/vtk/file.h"

// Gives an array's values as a block of the file's arena. Refuses an array that does not have
// `count` values, before it allocates memory for them.
Status vtk_decode(const VtkFile *file, const VtkArray *array, size_t count, double **values);
// Finds an array, refuses its absence, and decodes it.
Status vtk_values(const VtkFile *file, int piece, ArrayRole role, const char *name, size_t count,
                  double **values);
