// Writes triangles as an STL file in text.
#pragma once

#include "base/report.h"

// `triangles` has three indices into `nodes` for each. The caller checks the stream for errors.
void stl_write(FILE *stream, const Vec3 *nodes, const Index *triangles, Index count);
