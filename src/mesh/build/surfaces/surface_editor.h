// A shell that is being changed, one edge at a time.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"

// What is removed stays in the arrays, with NO_INDEX for its corners or its outlet.
typedef struct {
    Arena *arena;
    ClosedSurface closed;
    Index *outgoing; // for each point, a side that starts there
    double *sizes;   // for each point, how long its edges should be
} SurfaceEditor;

#define FOR_HALF_EDGES_FROM(editor, point, half_edge)                                              \
    for (Index first_ = (editor)->outgoing[point], half_edge = first_, again_ = 0;                 \
         half_edge != first_ || !again_;                                                           \
         half_edge = half_edge_rotate(&(editor)->closed, half_edge), again_ = 1)

static inline Index half_edge_start(const SurfaceEditor *editor, Index half_edge) {
    return editor->closed.corners[half_edge];
}

static inline Index half_edge_end(const SurfaceEditor *editor, Index half_edge) {
    return editor->closed.corners[half_edge_next(half_edge)];
}

// The third corner of the side's triangle.
static inline Index half_edge_apex(const SurfaceEditor *editor, Index half_edge) {
    return editor->closed.corners[half_edge_previous(half_edge)];
}

SurfaceEditor editor_create(Arena *arena, const ClosedSurface *closed);
// Without what was removed.
ClosedSurface editor_finish(Arena *arena, const SurfaceEditor *editor);

// Gives the new point in the middle of the edge.
Index editor_split_edge(SurfaceEditor *editor, Index half_edge);
// Whether the shell would stay a surface. Its shape is for the caller to judge.
bool editor_can_flip(const SurfaceEditor *editor, Index half_edge);
bool editor_can_collapse(const SurfaceEditor *editor, Index half_edge);
// Replaces the edge by the one between the two apexes.
void editor_flip_edge(SurfaceEditor *editor, Index half_edge);
// Merges the start of the side into its end.
void editor_collapse_edge(SurfaceEditor *editor, Index half_edge);
