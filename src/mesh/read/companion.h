// The files that belong together because they share a name, such as heart.pts and heart.elem.
#pragma once

#include "mesh/load.h"
#include "mesh/read/scanner.h"

// `path` with another extension, which may be in capitals. NULL if there is no such file.
const char *companion_find(Arena *arena, const char *path, const char *extension);
// As scan_open_rows, for the file with this extension that belongs to the source's.
Status companion_open(Arena *arena, const MeshSource *source, const char *extension, Report *report,
                      Scanner *scanner, bool *binary);
