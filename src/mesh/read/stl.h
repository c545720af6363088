// Reads STL files, in which each triangle lists the coordinates of its own corners.
#pragma once

#include "mesh/mesh.h"

enum { MAX_STL_TRIANGLES = 20000000 };

typedef struct {
    Index count;   // of triangles
    Vec3 *corners; // three for each
} TriangleSoup;

// Reads a text or binary file. `arena` owns the corners.
Status stl_read(Arena *arena, const char *path, Report *report, TriangleSoup *soup);
