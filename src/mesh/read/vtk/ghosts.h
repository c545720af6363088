// Ghost cells and ghost points: the copies that each piece of a partitioned VTK data set keeps of
// its neighbours' cells and points. Reading them as elements would count that tissue twice.
#pragma once

#include "mesh/read/vtk/file.h"

// Whether the array marks ghosts, and so holds no regions.
bool vtk_is_ghost_array(const VtkArray *array);
// Gives a flag for each cell (ROLE_ELEMENT_DATA) or point (ROLE_POINT_DATA) of one piece, which is
// set if it is a copy or is hidden. Gives NULL if no flag is set. The file's arena owns the flags.
Status vtk_find_ghosts(const VtkFile *file, int piece, ArrayRole role, const bool **ghosts);
