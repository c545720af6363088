// Throughout this file, the half-edge runs from a to b, its apex is c, and its twin's apex is d.
#include "mesh/build/surfaces/surface_editor.h"

#include "base/assert.h"

SurfaceEditor editor_create(Arena *arena, const ClosedSurface *closed) {
    const Index half_edges = 3 * closed->triangle_count;
    SurfaceEditor editor = {arena, *closed, NEW(arena, Index, closed->point_count),
                            NEW(arena, double, closed->point_count)};
    editor.closed.points = COPY(arena, Vec3, closed->points, closed->point_count);
    editor.closed.corners = COPY(arena, Index, closed->corners, half_edges);
    editor.closed.twins = COPY(arena, Index, closed->twins, half_edges);
    for (Index half_edge = 0; half_edge < half_edges; half_edge++)
        editor.outgoing[closed->corners[half_edge]] = half_edge;
    return editor;
}

ClosedSurface editor_finish(Arena *arena, const SurfaceEditor *editor) {
    const ClosedSurface *old = &editor->closed;
    ClosedSurface closed = {.path = old->path};
    Index *points = NEW(editor->arena, Index, old->point_count);
    Index *triangles = NEW(editor->arena, Index, old->triangle_count);
    for (Index point = 0; point < old->point_count; point++) {
        points[point] = closed.point_count;
        if (editor->outgoing[point] != NO_INDEX)
            PUSH(arena, closed.points, closed.point_count, old->points[point]);
    }
    for (Index t = 0; t < old->triangle_count; t++)
        triangles[t] = old->corners[3 * t] == NO_INDEX ? NO_INDEX : closed.triangle_count++;
    closed.corners = NEW(arena, Index, 3 * closed.triangle_count);
    closed.twins = NEW(arena, Index, 3 * closed.triangle_count);
    for (Index half_edge = 0; half_edge < 3 * old->triangle_count; half_edge++) {
        if (old->corners[half_edge] == NO_INDEX)
            continue;
        const Index place = 3 * triangles[half_edge / 3] + half_edge % 3,
                    twin = old->twins[half_edge];
        closed.corners[place] = points[old->corners[half_edge]];
        closed.twins[place] = 3 * triangles[twin / 3] + twin % 3;
    }
    return closed;
}

static void pair(SurfaceEditor *editor, Index half_edge, Index twin) {
    editor->closed.twins[half_edge] = twin;
    editor->closed.twins[twin] = half_edge;
}

static void set_start(SurfaceEditor *editor, Index half_edge, Index point) {
    editor->closed.corners[half_edge] = point;
    editor->outgoing[point] = half_edge;
}

static Index add_point(SurfaceEditor *editor, Vec3 position) {
    ClosedSurface *closed = &editor->closed;
    PUSH(editor->arena, closed->points, closed->point_count, position);
    editor->outgoing =
        arena_reserve(editor->arena, editor->outgoing, closed->point_count, sizeof(Index));
    editor->sizes =
        arena_reserve(editor->arena, editor->sizes, closed->point_count, sizeof(double));
    return closed->point_count - 1;
}

// The triangle keeps the half at a. Returns the new triangle's half-edge from the middle to b.
static Index halve(SurfaceEditor *editor, Index half_edge, Index middle) {
    ClosedSurface *closed = &editor->closed;
    const Index added = 3 * closed->triangle_count++, next = half_edge_next(half_edge);
    closed->corners = arena_reserve(editor->arena, closed->corners, added + 3, sizeof(Index));
    closed->twins = arena_reserve(editor->arena, closed->twins, added + 3, sizeof(Index));
    set_start(editor, added + 1, half_edge_end(editor, half_edge));
    set_start(editor, added + 2, half_edge_apex(editor, half_edge));
    set_start(editor, added, middle);
    set_start(editor, next, middle);
    pair(editor, added + 1, closed->twins[next]);
    pair(editor, added + 2, next);
    return added;
}

Index editor_split_edge(SurfaceEditor *editor, Index half_edge) {
    const Vec3 *points = editor->closed.points;
    const Vec3 sum = vec3_add(points[half_edge_start(editor, half_edge)],
                              points[half_edge_end(editor, half_edge)]);
    const Index twin = editor->closed.twins[half_edge],
                middle = add_point(editor, vec3_scale(0.5, sum));
    const Index to_b = halve(editor, half_edge, middle), to_a = halve(editor, twin, middle);
    pair(editor, half_edge, to_a);
    pair(editor, twin, to_b);
    return middle;
}

static bool are_joined(const SurfaceEditor *editor, Index point, Index other) {
    FOR_HALF_EDGES_FROM (editor, point, half_edge) {
        if (half_edge_end(editor, half_edge) == other)
            return true;
    }
    return false;
}

bool editor_can_flip(const SurfaceEditor *editor, Index half_edge) {
    const Index c = half_edge_apex(editor, half_edge),
                d = half_edge_apex(editor, editor->closed.twins[half_edge]);
    return c != d && !are_joined(editor, c, d);
}

void editor_flip_edge(SurfaceEditor *editor, Index half_edge) {
    ASSERT(editor_can_flip(editor, half_edge));
    const Index *twins = editor->closed.twins, twin = twins[half_edge];
    const Index a = half_edge_start(editor, half_edge), b = half_edge_end(editor, half_edge);
    const Index c = half_edge_apex(editor, half_edge), d = half_edge_apex(editor, twin);
    const Index beyond_bc = twins[half_edge_next(half_edge)],
                beyond_ad = twins[half_edge_next(twin)];
    // a b c becomes a d c, and b a d becomes b c d.
    set_start(editor, half_edge, a);
    set_start(editor, twin, b);
    set_start(editor, half_edge_next(half_edge), d);
    set_start(editor, half_edge_next(twin), c);
    pair(editor, half_edge, beyond_ad);
    pair(editor, twin, beyond_bc);
    pair(editor, half_edge_next(half_edge), half_edge_next(twin));
}

bool editor_can_collapse(const SurfaceEditor *editor, Index half_edge) {
    const Index b = half_edge_end(editor, half_edge);
    int shared = 0;
    FOR_HALF_EDGES_FROM (editor, half_edge_start(editor, half_edge), spoke) {
        shared += are_joined(editor, half_edge_end(editor, spoke), b);
    }
    // The link condition: a and b may have no common neighbour but c and d. A tetrahedron meets it
    // too, but cannot be collapsed. There a and b both have just three edges.
    const ClosedSurface *closed = &editor->closed;
    const Index twin = closed->twins[half_edge];
    return shared == 2 &&
           (half_edge_rotate(closed,
                             half_edge_rotate(closed, half_edge_rotate(closed, half_edge))) !=
                half_edge ||
            half_edge_rotate(closed, half_edge_rotate(closed, half_edge_rotate(closed, twin))) !=
                twin);
}

// Removes a triangle, and makes twins of the half-edges beyond its other two edges.
static void remove_triangle(SurfaceEditor *editor, Index half_edge) {
    ClosedSurface *closed = &editor->closed;
    const Index from_apex = closed->twins[half_edge_next(half_edge)];
    const Index to_apex = closed->twins[half_edge_previous(half_edge)];
    pair(editor, from_apex, to_apex);
    editor->outgoing[closed->corners[from_apex]] = from_apex;
    editor->outgoing[closed->corners[to_apex]] = to_apex;
    closed->corners[half_edge] = closed->corners[half_edge_next(half_edge)] = NO_INDEX;
    closed->corners[half_edge_previous(half_edge)] = NO_INDEX;
}

void editor_collapse_edge(SurfaceEditor *editor, Index half_edge) {
    ASSERT(editor_can_collapse(editor, half_edge));
    const Index a = half_edge_start(editor, half_edge), b = half_edge_end(editor, half_edge);
    const Index twin = editor->closed.twins[half_edge];
    FOR_HALF_EDGES_FROM (editor, a, spoke) {
        editor->closed.corners[spoke] = b;
    }
    remove_triangle(editor, half_edge);
    remove_triangle(editor, twin);
    editor->outgoing[a] = NO_INDEX;
}
