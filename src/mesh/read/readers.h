// One reader for each mesh format. load.c chooses between them by the file's extension.
//
// A reader adds the nodes and elements of `source->file` to the builder, and may allocate in
// `scratch`. If a format has several files, any one of them may be named. No reader executes
// anything that a file contains.
#pragma once

#include "mesh/read/builder.h"
#include "mesh/source.h"

// Gmsh: .msh, in versions 2 and 4.1.
Status msh_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// CARP and openCARP: .pts and .elem, with .surf.
Status carp_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// TetGen, Triangle and Chaste: .node and .ele, with .face or .edge.
Status tetgen_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// VTK: .vtk, .vtu or .pvtu.
Status vtk_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
