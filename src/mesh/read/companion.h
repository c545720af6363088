// Finds the files that make up one mesh, and share a name, such as heart.pts and heart.elem.
#pragma once

#include "mesh/read/scanner.h"
#include "mesh/source.h"

// `path` with another extension, which may be in capitals. NULL if there is no such file.
const char *companion_find(Arena *arena, const char *path, const char *extension);
// Opens the source's companion with this extension, as scan_open_rows does.
Status companion_open(Arena *arena, const MeshSource *source, const char *extension, Report *report,
                      Scanner *scanner, bool *binary);
