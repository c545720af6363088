// Two triangles are apart if their shadows on some axis are, and 17 axes are enough to try.
#include "mesh/build/surfaces/closed_surface.h"

#include "mesh/locate.h"
#include "mesh/simplex.h"

static const double TOUCHING = 1e-9; // of the size of both shells

typedef struct {
    const Shell *shell, *other;
    Index triangle; // of `shell`
    Box box;        // around it
    double gap;     // that triangles must keep; negative within one shell, where they may touch
} Probe;

static Box box_of(const Vec3 corners[3], double margin) {
    const Box box = box_around(corners, 3);
    const Vec3 more = {{margin, margin, margin}};
    return (Box){vec3_sub(box.low, more), vec3_add(box.high, more)};
}

static void corners_of(const Shell *shell, Index triangle, Vec3 corners[3]) {
    for (int k = 0; k < 3; k++)
        corners[k] = shell->points[shell->corners[3 * triangle + k]];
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
    const Probe *probe = context;
    if (probe->shell == probe->other && triangle <= probe->triangle)
        return false;
    Vec3 a[3], b[3];
    corners_of(probe->other, triangle, b);
    const Box box = box_around(b, 3);
    if (!box_meets(&box, &probe->box))
        return false;
    corners_of(probe->shell, probe->triangle, a);
    return !apart(a, b, probe->gap);
}

static bool find_crossing(const Shell *shell, const Shell *other, const Locator *of_other,
                          double size, Vec3 *position) {
    Probe probe = {shell, other, .gap = (shell == other ? -TOUCHING : TOUCHING) * size};
    for (probe.triangle = 0; probe.triangle < shell->triangle_count; probe.triangle++) {
        Vec3 corners[3];
        corners_of(shell, probe.triangle, corners);
        probe.box = box_of(corners, TOUCHING * size);
        const Index met = locator_search(of_other, probe.box, meets, &probe);
        if (met == NO_INDEX)
            continue;
        const Index *ours = shell->corners + 3 * probe.triangle, *theirs = other->corners + 3 * met;
        const bool ours_is_smaller =
            simplex_mean_edge(shell->points, ours, 3) < simplex_mean_edge(other->points, theirs, 3);
        *position = ours_is_smaller ? simplex_centre(shell->points, ours, 3)
                                    : simplex_centre(other->points, theirs, 3);
        return true;
    }
    return false;
}

bool shells_cross(Arena *arena, const Shell *shells, int count, Crossing *crossing) {
    Arena *scratch = arena_create(arena);
    Box *boxes = NEW(scratch, Box, count);
    Locator **locators = NEW(scratch, Locator *, count);
    bool found = false;
    for (int i = 0; i < count && !found; i++) {
        const Shell *shell = &shells[i];
        boxes[i] = box_around(shell->points, shell->point_count);
        locators[i] =
            locator_create(scratch, shell->points, shell->corners, 3, shell->triangle_count);
        for (int j = i; j >= 0 && !found; j--) {
            const bool fewer = shell->triangle_count < shells[j].triangle_count;
            const int walked = fewer ? i : j, searched = fewer ? j : i;
            const double size = box_longest_side(boxes[i]) + box_longest_side(boxes[j]);
            *crossing = (Crossing){.shells = {j, i}};
            found = box_meets(&boxes[i], &boxes[j]) &&
                    find_crossing(&shells[walked], &shells[searched], locators[searched], size,
                                  &crossing->position);
        }
    }
    arena_destroy(scratch);
    return found;
}
