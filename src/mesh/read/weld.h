// Merges points that lie at the same position.
#pragma once

#include "base/arena.h"

// Gives for each point the first one that is within `tolerance` of it in every coordinate, which
// may be the point itself. The tolerance must be 0, or at least 1e-12 of the largest coordinate.
// `arena` owns the result.
Index *weld_points(Arena *arena, const Vec3 *points, Index count, double tolerance);
