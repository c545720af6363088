// Finds the points that lie at the same place.
#pragma once

#include "base/arena.h"

// For each point, the first one that is within `tolerance` of it in every coordinate, which may be
// itself. The tolerance is 0, or at least 1e-12 of the largest coordinate.
Index *weld_points(Arena *arena, const Vec3 *points, Index count, double tolerance);
