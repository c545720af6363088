// The closed surfaces of a body, and which lies in which.
#pragma once

#include "mesh/build/surfaces/from_surfaces.h"
#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/build/surfaces/tetrahedralise.h"

typedef struct {
    Shell *shells; // the heart's come first
    Space *spaces; // the one inside each shell
    int count, heart_count;
    const char **names; // of the regions, by tag
    int name_count;
} Nest;

// Reads the files, and refuses surfaces that are open, that cross, or that lie outside the torso.
// A heart alone is wrapped in one more, so that its cavities are filled too and can be found.
Status nest_read(Arena *arena, const FillJob *job, Report *report, Nest *nest);
// "'a.stl' and 'b.stl' cross or touch near (1, 2, 3)"
const char *nest_describe(Arena *arena, const Nest *nest, Crossing crossing);
// The volume of one space, if it were bounded by `shells`.
double nest_volume(const Nest *nest, const Shell *shells, int space);
