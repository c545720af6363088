// The parser of legacy VTK files, of version 5.1 or earlier, in text or binary.
#pragma once

#include "mesh/read/vtk/file.h"

// Adds the pieces and arrays that it finds to the file. The arrays may point into `bytes`.
Status vtk_parse_legacy(Bytes bytes, VtkFile *file);
