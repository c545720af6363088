#include "mesh/build/surfaces/reference_surface.h"

#include "mesh/simplex.h"

Original original_create(Arena *arena, const Shell *shell) {
    return (Original){
        shell, locator_create(arena, shell->points, shell->corners, 3, shell->triangle_count),
        2 * shell_volume(shell) / shell_area(shell)};
}

Vec3 original_nearest(const Original *original, Vec3 point) {
    const Location nearest = locator_find(original->locator, point);
    const Index *corners = original->shell->corners + 3 * nearest.simplex;
    Vec3 foot = {{0}};
    for (int k = 0; k < 3; k++)
        foot = vec3_add(foot, vec3_scale(nearest.weights[k], original->shell->points[corners[k]]));
    return foot;
}

typedef struct {
    const Shell *shell;
    Vec3 centre;
    double radius;
    Box box;
} Ball;

static bool reaches(void *context, Index triangle) {
    const Ball *ball = context;
    const Index *corners = ball->shell->corners + 3 * triangle;
    Box box = EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        box_include(&box, ball->shell->points[corners[k]]);
    return box_meets(&box, &ball->box) &&
           locator_distance(ball->shell->points, corners, 3, ball->centre) <= ball->radius;
}

// Much quicker than finding the distance.
static bool is_within(const Original *original, Vec3 point, double radius) {
    const Vec3 reach = {{radius, radius, radius}};
    Ball ball = {original->shell, point, radius, {vec3_sub(point, reach), vec3_add(point, reach)}};
    return locator_search(original->locator, ball.box, reaches, &ball) != NO_INDEX;
}

bool original_allows(const Original *original, Vec3 from, Vec3 to, double tolerance) {
    return is_within(original, to, tolerance) ||
           (!is_within(original, from, tolerance) &&
            is_within(original, to, locator_find(original->locator, from).distance));
}

// Flat triangles with their corners on a curved surface all lie to one side of it, on average by
// three quarters of the gap at their centres. Moving the points by that keeps the volume.
void original_restore_volume(Arena *arena, const Original *original, const Shell *shell) {
    Vec3 *shifts = NEW(arena, Vec3, shell->point_count);
    double *areas = NEW(arena, double, shell->point_count);
    for (const Index *t = shell->corners; t < shell->corners + 3 * shell->triangle_count; t += 3) {
        if (t[0] == NO_INDEX)
            continue;
        const Vec3 centre = simplex_centre(shell->points, t, 3);
        const Vec3 gap = vec3_sub(original_nearest(original, centre), centre);
        const double area = simplex_measure(shell->points, t, 3);
        for (int k = 0; k < 3; k++) {
            shifts[t[k]] = vec3_add(shifts[t[k]], vec3_scale(0.75 * area, gap));
            areas[t[k]] += area;
        }
    }
    for (Index point = 0; point < shell->point_count; point++)
        if (areas[point] > 0)
            shell->points[point] =
                vec3_add(shell->points[point], vec3_scale(1 / areas[point], shifts[point]));
}
