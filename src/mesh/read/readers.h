// The readers of other tools' meshes. Each takes any one file of its set, and finds the others.
#pragma once

#include "mesh/load.h"
#include "mesh/read/builder.h"

// .pts and .elem
Status carp_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// .node and .ele, with .face or .edge
Status tetgen_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
// .vtk or .vtu
Status vtk_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
