#include "mesh/build/surfaces/reference_surface.h"

#include "mesh/simplex.h"

ReferenceSurface reference_create(Arena *arena, const ClosedSurface *closed) {
    return (ReferenceSurface){
        closed, locator_create(arena, closed->points, closed->corners, 3, closed->triangle_count),
        2 * closed_surface_volume(closed) / closed_surface_area(closed)};
}

Vec3 reference_nearest(const ReferenceSurface *reference, Vec3 point) {
    const Location nearest = locator_find(reference->locator, point);
    const Index *corners = reference->closed->corners + 3 * nearest.simplex;
    Vec3 foot = {{0}};
    for (int k = 0; k < 3; k++)
        foot =
            vec3_add(foot, vec3_scale(nearest.weights[k], reference->closed->points[corners[k]]));
    return foot;
}

typedef struct {
    const ClosedSurface *closed;
    Vec3 centre;
    double radius;
    Box box;
} BoundingBall;

static bool reaches(void *context, Index triangle) {
    const BoundingBall *ball = context;
    const Index *corners = ball->closed->corners + 3 * triangle;
    Box box = EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        box_include(&box, ball->closed->points[corners[k]]);
    return box_meets(&box, &ball->box) &&
           locator_distance(ball->closed->points, corners, 3, ball->centre) <= ball->radius;
}

// This stops at the first triangle in reach, so it is much quicker than finding the distance.
static bool is_within(const ReferenceSurface *reference, Vec3 point, double radius) {
    const Vec3 reach = {{radius, radius, radius}};
    BoundingBall ball = {
        reference->closed, point, radius, {vec3_sub(point, reach), vec3_add(point, reach)}};
    return locator_search(reference->locator, ball.box, reaches, &ball) != NO_INDEX;
}

bool reference_allows_move(const ReferenceSurface *reference, Vec3 from, Vec3 to,
                           double tolerance) {
    return is_within(reference, to, tolerance) ||
           (!is_within(reference, from, tolerance) &&
            is_within(reference, to, locator_find(reference->locator, from).distance));
}

// Flat triangles with their corners on a curved surface all lie to one side of it, on average by
// three quarters of the gap at their centres. Moving the points by that keeps the volume.
void reference_restore_volume(Arena *arena, const ReferenceSurface *reference,
                              const ClosedSurface *closed) {
    Vec3 *shifts = NEW(arena, Vec3, closed->point_count);
    double *areas = NEW(arena, double, closed->point_count);
    for (const Index *t = closed->corners; t < closed->corners + 3 * closed->triangle_count;
         t += 3) {
        if (t[0] == NO_INDEX)
            continue;
        const Vec3 centre = simplex_centre(closed->points, t, 3);
        const Vec3 gap = vec3_sub(reference_nearest(reference, centre), centre);
        const double area = simplex_measure(closed->points, t, 3);
        for (int k = 0; k < 3; k++) {
            shifts[t[k]] = vec3_add(shifts[t[k]], vec3_scale(0.75 * area, gap));
            areas[t[k]] += area;
        }
    }
    for (Index point = 0; point < closed->point_count; point++)
        if (areas[point] > 0)
            closed->points[point] =
                vec3_add(closed->points[point], vec3_scale(1 / areas[point], shifts[point]));
}
