// The readers of other tools' meshes. Each takes any one file of its set, and finds the others.
#pragma once

#include "mesh/read/builder.h"
#include "mesh/load.h"

// .pts and .elem
Status carp_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw);
// .node and .ele, with .face or .edge
Status tetgen_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw);
// .vtk or .vtu
Status vtk_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw);
