// Gmsh's two kinds of file.
#pragma once

#include "mesh/read/builder.h"
#include "mesh/load.h"

// Executes nothing.
Status msh_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw);
// Runs a .geo script, or one of the program's own models, and meshes what it describes.
Status geo_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw);
