// STL files: triangles that each list their own corners.
#pragma once

#include "mesh/mesh.h"

enum { MAX_STL_TRIANGLES = 20000000 };

typedef struct {
    Index count;   // of triangles
    Vec3 *corners; // three for each
} TriangleSoup;

// Text or binary.
Status stl_read(Arena *arena, const char *path, Report *report, TriangleSoup *soup);
// As text. Errors show in the stream.
void stl_write(FILE *stream, const Vec3 *nodes, const Index *triangles, Index count);
