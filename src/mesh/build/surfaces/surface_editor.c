// Throughout, the side runs from a to b, its apex is c, and its twin's apex is d.
#include "mesh/build/surfaces/surface_editor.h"

Patchwork patchwork_create(Arena *arena, const Shell *shell) {
    const Index sides = 3 * shell->triangle_count;
    Patchwork work = {arena, *shell, NEW(arena, Index, shell->point_count),
                      NEW(arena, double, shell->point_count)};
    work.shell.points = COPY(arena, Vec3, shell->points, shell->point_count);
    work.shell.corners = COPY(arena, Index, shell->corners, sides);
    work.shell.twins = COPY(arena, Index, shell->twins, sides);
    for (Index side = 0; side < sides; side++)
        work.outlets[shell->corners[side]] = side;
    return work;
}

Shell patchwork_finish(Arena *arena, const Patchwork *work) {
    const Shell *old = &work->shell;
    Shell shell = {.path = old->path};
    Index *points = NEW(work->arena, Index, old->point_count);
    Index *triangles = NEW(work->arena, Index, old->triangle_count);
    for (Index point = 0; point < old->point_count; point++) {
        points[point] = shell.point_count;
        if (work->outlets[point] != NO_INDEX)
            PUSH(arena, shell.points, shell.point_count, old->points[point]);
    }
    for (Index t = 0; t < old->triangle_count; t++)
        triangles[t] = old->corners[3 * t] == NO_INDEX ? NO_INDEX : shell.triangle_count++;
    shell.corners = NEW(arena, Index, 3 * shell.triangle_count);
    shell.twins = NEW(arena, Index, 3 * shell.triangle_count);
    for (Index side = 0; side < 3 * old->triangle_count; side++) {
        if (old->corners[side] == NO_INDEX)
            continue;
        const Index place = 3 * triangles[side / 3] + side % 3, twin = old->twins[side];
        shell.corners[place] = points[old->corners[side]];
        shell.twins[place] = 3 * triangles[twin / 3] + twin % 3;
    }
    return shell;
}

static void pair(Patchwork *work, Index side, Index twin) {
    work->shell.twins[side] = twin;
    work->shell.twins[twin] = side;
}

static void set_start(Patchwork *work, Index side, Index point) {
    work->shell.corners[side] = point;
    work->outlets[point] = side;
}

static Index add_point(Patchwork *work, Vec3 position) {
    Shell *shell = &work->shell;
    PUSH(work->arena, shell->points, shell->point_count, position);
    work->outlets = arena_reserve(work->arena, work->outlets, shell->point_count, sizeof(Index));
    work->sizes = arena_reserve(work->arena, work->sizes, shell->point_count, sizeof(double));
    return shell->point_count - 1;
}

// The triangle keeps the half at a. Gives the new triangle's side from the middle to b.
static Index halve(Patchwork *work, Index side, Index middle) {
    Shell *shell = &work->shell;
    const Index added = 3 * shell->triangle_count++, next = side_next(side);
    shell->corners = arena_reserve(work->arena, shell->corners, added + 3, sizeof(Index));
    shell->twins = arena_reserve(work->arena, shell->twins, added + 3, sizeof(Index));
    set_start(work, added + 1, side_end(work, side));
    set_start(work, added + 2, side_apex(work, side));
    set_start(work, added, middle);
    set_start(work, next, middle);
    pair(work, added + 1, shell->twins[next]);
    pair(work, added + 2, next);
    return added;
}

Index patchwork_split(Patchwork *work, Index side) {
    const Vec3 *points = work->shell.points;
    const Vec3 sum = vec3_add(points[side_start(work, side)], points[side_end(work, side)]);
    const Index twin = work->shell.twins[side], middle = add_point(work, vec3_scale(0.5, sum));
    const Index to_b = halve(work, side, middle), to_a = halve(work, twin, middle);
    pair(work, side, to_a);
    pair(work, twin, to_b);
    return middle;
}

static bool are_joined(const Patchwork *work, Index point, Index other) {
    FOR_SIDES_FROM (work, point, side) {
        if (side_end(work, side) == other)
            return true;
    }
    return false;
}

bool patchwork_can_flip(const Patchwork *work, Index side) {
    const Index c = side_apex(work, side), d = side_apex(work, work->shell.twins[side]);
    return c != d && !are_joined(work, c, d);
}

void patchwork_flip(Patchwork *work, Index side) {
    const Index *twins = work->shell.twins, twin = twins[side];
    const Index a = side_start(work, side), b = side_end(work, side);
    const Index c = side_apex(work, side), d = side_apex(work, twin);
    const Index beyond_bc = twins[side_next(side)], beyond_ad = twins[side_next(twin)];
    // a b c becomes a d c, and b a d becomes b c d.
    set_start(work, side, a);
    set_start(work, twin, b);
    set_start(work, side_next(side), d);
    set_start(work, side_next(twin), c);
    pair(work, side, beyond_ad);
    pair(work, twin, beyond_bc);
    pair(work, side_next(side), side_next(twin));
}

bool patchwork_can_collapse(const Patchwork *work, Index side) {
    const Index b = side_end(work, side);
    int shared = 0;
    FOR_SIDES_FROM (work, side_start(work, side), spoke) {
        shared += are_joined(work, side_end(work, spoke), b);
    }
    // A tetrahedron passes that test too: there a and b both have just three edges.
    const Shell *shell = &work->shell;
    const Index twin = shell->twins[side];
    return shared == 2 && (side_turn(shell, side_turn(shell, side_turn(shell, side))) != side ||
                           side_turn(shell, side_turn(shell, side_turn(shell, twin))) != twin);
}

// Joins the triangles beyond the other two sides.
static void remove_triangle(Patchwork *work, Index side) {
    Shell *shell = &work->shell;
    const Index from_apex = shell->twins[side_next(side)];
    const Index to_apex = shell->twins[side_previous(side)];
    pair(work, from_apex, to_apex);
    work->outlets[shell->corners[from_apex]] = from_apex;
    work->outlets[shell->corners[to_apex]] = to_apex;
    shell->corners[side] = shell->corners[side_next(side)] = NO_INDEX;
    shell->corners[side_previous(side)] = NO_INDEX;
}

void patchwork_collapse(Patchwork *work, Index side) {
    const Index a = side_start(work, side), b = side_end(work, side);
    const Index twin = work->shell.twins[side];
    FOR_SIDES_FROM (work, a, spoke) {
        work->shell.corners[spoke] = b;
    }
    remove_triangle(work, side);
    remove_triangle(work, twin);
    work->outlets[a] = NO_INDEX;
}
