// Where a formula can jump: its comparisons, and its calls of floor, ceil, rint, sign and mod.
#pragma once

#include "base/arena.h"

// Returns formulas that are constant between jumps, and of which one changes at every jump of
// `text`, which must be a valid formula. They belong to the arena.
const char **switches_of(Arena *arena, const char *text, int *count);
