// Builds a mesh from a Gmsh script: a user's .geo file, or one of the built-in geometries.
#pragma once

#include "mesh/read/builder.h"
#include "mesh/source.h"

// Runs the script with the source's parameters, meshes its geometry, and adds the result to the
// builder. A script can run any command, so it must be trusted. Not collective.
Status geo_build(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder);
