// A shell that is being changed, one edge at a time.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"

// What is removed stays in the arrays, with NO_INDEX for its corners or its outlet.
typedef struct {
    Arena *arena;
    Shell shell;
    Index *outlets; // for each point, a side that starts there
    double *sizes;  // for each point, how long its edges should be
} Patchwork;

#define FOR_SIDES_FROM(work, point, side)                                                          \
    for (Index first_ = (work)->outlets[point], side = first_, again_ = 0;                         \
         side != first_ || !again_; side = side_turn(&(work)->shell, side), again_ = 1)

static inline Index side_start(const Patchwork *work, Index side) {
    return work->shell.corners[side];
}

static inline Index side_end(const Patchwork *work, Index side) {
    return work->shell.corners[side_next(side)];
}

// The third corner of the side's triangle.
static inline Index side_apex(const Patchwork *work, Index side) {
    return work->shell.corners[side_previous(side)];
}

Patchwork patchwork_create(Arena *arena, const Shell *shell);
// Without what was removed.
Shell patchwork_finish(Arena *arena, const Patchwork *work);

// Gives the new point in the middle of the edge.
Index patchwork_split(Patchwork *work, Index side);
// Whether the shell would stay a surface. Its shape is for the caller to judge.
bool patchwork_can_flip(const Patchwork *work, Index side);
bool patchwork_can_collapse(const Patchwork *work, Index side);
// Replaces the edge by the one between the two apexes.
void patchwork_flip(Patchwork *work, Index side);
// Merges the start of the side into its end.
void patchwork_collapse(Patchwork *work, Index side);
