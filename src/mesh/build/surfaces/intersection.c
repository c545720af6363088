// The separating axis test: two triangles are disjoint if their projections on some axis are. It is
// enough to try 17 axes: the 2 normals, the 9 cross products of an edge of each, and the 6 normals
// of the edges within their triangle's plane.
#include "mesh/build/surfaces/closed_surface.h"

#include "mesh/locate.h"
#include "mesh/simplex.h"

static const double TOUCHING = 1e-9; // a gap below this share of the surfaces' size

typedef struct {
    const ClosedSurface *closed, *other;
    Index triangle; // of `closed`
    Box box;        // around it
    double gap;     // the least allowed; negative within a surface, whose triangles touch
} TriangleQuery;

static Box box_of(const Vec3 corners[3], double margin) {
    const Box box = box_around(corners, 3);
    const Vec3 more = {{margin, margin, margin}};
    return (Box){vec3_sub(box.low, more), vec3_add(box.high, more)};
}

static void corners_of(const ClosedSurface *closed, Index triangle, Vec3 corners[3]) {
    for (int k = 0; k < 3; k++)
        corners[k] = closed->points[closed->corners[3 * triangle + k]];
}

static bool apart_along(Vec3 axis, const Vec3 a[3], const Vec3 b[3], double gap) {
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const double distance = vec3_dot(axis, vec3_sub(a[i], b[j]));
            least = distance < least ? distance : least;
            most = distance > most ? distance : most;
        }
    return fmax(least, -most) > gap * vec3_norm(axis);
}

static bool apart(const Vec3 a[3], const Vec3 b[3], double gap) {
    Vec3 sides[2][3], normals[2];
    for (int k = 0; k < 3; k++) {
        sides[0][k] = vec3_sub(a[(k + 1) % 3], a[k]);
        sides[1][k] = vec3_sub(b[(k + 1) % 3], b[k]);
    }
    for (int i = 0; i < 2; i++) {
        normals[i] = vec3_cross(sides[i][0], sides[i][1]);
        if (apart_along(normals[i], a, b, gap))
            return true;
    }
    for (int k = 0; k < 9; k++)
        if (apart_along(vec3_cross(sides[0][k / 3], sides[1][k % 3]), a, b, gap))
            return true;
    for (int k = 0; k < 6; k++)
        if (apart_along(vec3_cross(normals[k / 3], sides[k / 3][k % 3]), a, b, gap))
            return true;
    // A triangle without area has no axes of its own, but its neighbours cover it.
    return vec3_norm(normals[0]) == 0 || vec3_norm(normals[1]) == 0;
}

static bool meets(void *context, Index triangle) {
    const TriangleQuery *query = context;
    if (query->closed == query->other && triangle <= query->triangle)
        return false;
    Vec3 a[3], b[3];
    corners_of(query->other, triangle, b);
    const Box box = box_around(b, 3);
    if (!box_meets(&box, &query->box))
        return false;
    corners_of(query->closed, query->triangle, a);
    return !apart(a, b, query->gap);
}

static bool find_intersection(const ClosedSurface *closed, const ClosedSurface *other,
                              const Locator *of_other, double size, Vec3 *position) {
    TriangleQuery query = {closed, other, .gap = (closed == other ? -TOUCHING : TOUCHING) * size};
    for (query.triangle = 0; query.triangle < closed->triangle_count; query.triangle++) {
        Vec3 corners[3];
        corners_of(closed, query.triangle, corners);
        query.box = box_of(corners, TOUCHING * size);
        const Index met = locator_search(of_other, query.box, meets, &query);
        if (met == NO_INDEX)
            continue;
        const Index *ours = closed->corners + 3 * query.triangle,
                    *theirs = other->corners + 3 * met;
        const bool ours_is_smaller = simplex_mean_edge(closed->points, ours, 3) <
                                     simplex_mean_edge(other->points, theirs, 3);
        *position = ours_is_smaller ? simplex_centre(closed->points, ours, 3)
                                    : simplex_centre(other->points, theirs, 3);
        return true;
    }
    return false;
}

bool closed_surfaces_intersect(Arena *arena, const ClosedSurface *surfaces, int count,
                               Intersection *intersection) {
    Arena *scratch = arena_create(arena);
    Box *boxes = NEW(scratch, Box, count);
    Locator **locators = NEW(scratch, Locator *, count);
    bool found = false;
    for (int i = 0; i < count && !found; i++) {
        const ClosedSurface *closed = &surfaces[i];
        boxes[i] = box_around(closed->points, closed->point_count);
        locators[i] =
            locator_create(scratch, closed->points, closed->corners, 3, closed->triangle_count);
        for (int j = i; j >= 0 && !found; j--) {
            const bool fewer = closed->triangle_count < surfaces[j].triangle_count;
            const int walked = fewer ? i : j, searched = fewer ? j : i;
            const double size = box_longest_side(boxes[i]) + box_longest_side(boxes[j]);
            *intersection = (Intersection){.surfaces = {j, i}};
            found = box_meets(&boxes[i], &boxes[j]) &&
                    find_intersection(&surfaces[walked], &surfaces[searched], locators[searched],
                                      size, &intersection->position);
        }
    }
    arena_destroy(scratch);
    return found;
}
