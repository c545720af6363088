// Gmsh's two kinds of file.
#pragma once

#include "mesh/load.h"
#include "mesh/read/builder.h"

// Executes nothing.
Status msh_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// Runs a .geo script, or one of the program's own models, and meshes what it describes.
Status geo_build(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
