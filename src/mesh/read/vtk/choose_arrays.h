// Decides which arrays of a VTK file hold the regions, the fibres and the sheets.
#pragma once

#include "mesh/read/fibres.h"
#include "mesh/read/vtk/file.h"

// Gives the name of the cell array that holds the regions, or NULL if there is none. `wanted` is
// the user's choice, or NULL. Several candidates are refused, unless `listing` allows a guess.
Status vtk_choose_regions(const VtkFile *file, const char *wanted, bool listing, const char **name);
// Reads the fibres, and any sheets, without the rows of ghost cells. The file's arena owns them.
Status vtk_read_fibres(const VtkFile *file, FibreFile *fibre_file);
