// The parser of VTK's XML files: .vtu, and .pvtu, which lists one .vtu for each piece.
#pragma once

#include "mesh/read/vtk/file.h"

// Adds the pieces and arrays that it finds to the file. The arrays may point into `bytes`.
Status vtk_parse_xml(Bytes bytes, VtkFile *file);
