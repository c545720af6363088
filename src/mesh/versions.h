// The versions of the outside libraries that mesh/ uses, for `ecgsim --version`.
#pragma once

#include "base/arena.h"

// A line for each, such as "METIS 5.1.0", with no newline after the last.
const char *mesh_versions(Arena *arena);

// Each from the one file that includes the library.
const char *metis_version(Arena *arena);
