// Keeps the mesh of a built-in geometry in a file, so that a later run need not build it again.
#pragma once

#include "mesh/load.h"

// Acts as mesh_load, but reads the mesh from `path` if that is up to date, and writes it there if
// not. Not collective: one rank calls it.
Status mesh_cache_load(Arena *arena, const MeshSource *source, const char *path, Report *report,
                       Mesh *mesh);
