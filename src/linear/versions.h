// The versions of the libraries that this folder uses.
#pragma once

#include "base/arena.h"

const char *hypre_version(void);
const char *cholesky_version(void);

// One line for each library, for `ecgsim --version`.
static inline const char *linear_versions(Arena *arena) {
    return arena_format(arena, "hypre %s\nCHOLMOD %s", hypre_version(), cholesky_version());
}
