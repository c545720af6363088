// Splits, flips and collapses the edges of a closed surface. It works on a copy in its own arena.
#pragma once

#include "mesh/build/surfaces/closed_surface.h"

// Removed triangles and points stay in the arrays, with NO_INDEX as their corners or as their
// outgoing half-edge.
typedef struct {
    Arena *arena;
    ClosedSurface closed;
    Index *outgoing; // for each point, a half-edge that starts there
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

// The third corner of the half-edge's triangle.
static inline Index half_edge_apex(const SurfaceEditor *editor, Index half_edge) {
    return editor->closed.corners[half_edge_previous(half_edge)];
}

SurfaceEditor editor_create(Arena *arena, const ClosedSurface *closed);
// Gives the surface without what was removed. `arena` owns it.
ClosedSurface editor_finish(Arena *arena, const SurfaceEditor *editor);

// Returns the new point at the middle of the edge.
Index editor_split_edge(SurfaceEditor *editor, Index half_edge);
// These tell whether the surface would stay a manifold. The caller judges its shape.
bool editor_can_flip(const SurfaceEditor *editor, Index half_edge);
bool editor_can_collapse(const SurfaceEditor *editor, Index half_edge);
// Replaces the edge by the one between the two apexes.
void editor_flip_edge(SurfaceEditor *editor, Index half_edge);
// Merges the half-edge's start into its end.
void editor_collapse_edge(SurfaceEditor *editor, Index half_edge);
