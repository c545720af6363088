// The triangles are rasterised along each of many axes, into a buffer of the nearest and the
// farthest depth in each pixel. A ray from a point hits a triangle along the axis if the point lies
// before the farthest depth, and against the axis if it lies behind the nearest.
#include "mesh/build/surfaces/occlusion.h"

enum { AXES = 100, MOST_PIXELS = 400 };

typedef struct {
    double nearest, farthest;
} Pixel;

typedef struct {
    Vec3 centre, axes[3]; // the last is the depth; all are scaled to pixels
    int width;
    Pixel *pixels;
} DepthBuffer;

// The axes cover a hemisphere evenly, along a spiral that turns by the golden angle.
static void orient_view(DepthBuffer *view, int axis, double pixel) {
    const double height = (axis + 0.5) / AXES, turn = axis * M_PI * (3 - sqrt(5));
    const double radius = sqrt(1 - height * height);
    const Vec3 depth = {{radius * cos(turn), radius * sin(turn), height}};
    const Vec3 across = {{-sin(turn), cos(turn), 0}};
    view->axes[0] = vec3_scale(1 / pixel, across);
    view->axes[1] = vec3_scale(1 / pixel, vec3_cross(depth, across));
    view->axes[2] = vec3_scale(1 / pixel, depth);
    for (int i = 0; i < view->width * view->width; i++)
        view->pixels[i] = (Pixel){INFINITY, -INFINITY};
}

static Vec3 project(const DepthBuffer *view, Vec3 point) {
    Vec3 seen;
    for (int k = 0; k < 3; k++)
        seen.x[k] = vec3_dot(vec3_sub(point, view->centre), view->axes[k]) + view->width / 2.0;
    return seen;
}

static double twice_area(Vec3 a, Vec3 b, double x, double y) {
    return (a.x[0] - x) * (b.x[1] - y) - (a.x[1] - y) * (b.x[0] - x);
}

static void rasterise(const DepthBuffer *view, const Vec3 corners[3]) {
    const double area = twice_area(corners[0], corners[1], corners[2].x[0], corners[2].x[1]);
    const Box box = box_around(corners, 3);
    for (int y = (int)ceil(box.low.x[1]); y <= box.high.x[1] && area != 0; y++)
        for (int x = (int)ceil(box.low.x[0]); x <= box.high.x[0]; x++) {
            double depth = 0;
            bool inside = true;
            for (int k = 0; k < 3; k++) {
                const double weight =
                    twice_area(corners[(k + 1) % 3], corners[(k + 2) % 3], x, y) / area;
                inside &= weight >= 0;
                depth += weight * corners[k].x[2];
            }
            Pixel *pixel = &view->pixels[y * view->width + x];
            pixel->nearest = inside && depth < pixel->nearest ? depth : pixel->nearest;
            pixel->farthest = inside && depth > pixel->farthest ? depth : pixel->farthest;
        }
}

// Counts in how many of the two directions of the axis a ray from the point hits a triangle.
static int blocked_directions(const DepthBuffer *view, Vec3 point) {
    const Vec3 seen = project(view, point);
    const double x = seen.x[0] + 0.5, y = seen.x[1] + 0.5;
    if (x < 0 || y < 0 || x >= view->width || y >= view->width)
        return 0;
    const Pixel pixel = view->pixels[(int)y * view->width + (int)x];
    return (pixel.nearest < seen.x[2]) + (pixel.farthest > seen.x[2]);
}

double *occlusion_at_points(Arena *arena, const Vec3 *nodes, const Surface *triangles,
                            const Vec3 *points, Index count, double grain) {
    Box box = EMPTY_BOX;
    for (Index i = 0; i < 3 * triangles->count; i++)
        box_include(&box, nodes[triangles->nodes[i]]);
    const double diameter = vec3_distance(box.low, box.high);
    const double pixel = fmax(grain, diameter / MOST_PIXELS);
    DepthBuffer view = {vec3_scale(0.5, vec3_add(box.low, box.high)),
                        .width = (int)(diameter / pixel) + 4};
    view.pixels = NEW(arena, Pixel, view.width * view.width);
    double *occlusion = NEW(arena, double, count);
    for (int axis = 0; axis < AXES; axis++) {
        orient_view(&view, axis, pixel);
        for (const Index *t = triangles->nodes; t < triangles->nodes + 3 * triangles->count; t += 3)
            rasterise(&view, (Vec3[]){project(&view, nodes[t[0]]), project(&view, nodes[t[1]]),
                                      project(&view, nodes[t[2]])});
        for (Index i = 0; i < count; i++)
            occlusion[i] += blocked_directions(&view, points[i]) / (2.0 * AXES);
    }
    arena_release(view.pixels);
    return occlusion;
}
