// A bounding volume hierarchy: a complete binary tree of boxes, over simplices that are sorted
// along a Hilbert curve.
#include "mesh/locate.h"

#include "base/assert.h"
#include "mesh/simplex.h"
#include "mesh/sort.h"

enum { LEAF_SIZE = 8 };

struct Locator {
    const Vec3 *nodes;
    const Index *simplices;
    int corners;
    Index count, first_leaf;
    Index *order;
    Box *boxes; // box 1 is the root, and box i holds boxes 2i and 2i + 1
};

static const Index *nodes_of(const Locator *locator, const Index *simplex) {
    return locator->simplices ? locator->simplices + (size_t)*simplex * locator->corners : simplex;
}

static void fit_boxes(Locator *locator) {
    Box *boxes = locator->boxes;
    for (Index i = 1; i < 2 * locator->first_leaf; i++)
        boxes[i] = EMPTY_BOX;
    for (Index i = 0; i < locator->count; i++)
        for (int k = 0; k < locator->corners; k++)
            box_include(&boxes[locator->first_leaf + i / LEAF_SIZE],
                        locator->nodes[nodes_of(locator, &locator->order[i])[k]]);
    for (Index i = 2 * locator->first_leaf - 1; i > 1; i--)
        if (boxes[i].low.x[0] <= boxes[i].high.x[0]) {
            box_include(&boxes[i / 2], boxes[i].low);
            box_include(&boxes[i / 2], boxes[i].high);
        }
}

Locator *locator_create(Arena *arena, const Vec3 *nodes, const Index *simplices, int corners,
                        Index count) {
    ASSERT(!simplices || (corners >= 1 && corners <= MAX_CORNERS));
    Locator *locator = NEW(arena, Locator, 1);
    *locator = (Locator){nodes, simplices, simplices ? corners : 1, count, .first_leaf = 1};
    while (locator->first_leaf * LEAF_SIZE < count)
        locator->first_leaf *= 2;
    Vec3 *centres = NEW(arena, Vec3, count);
    for (Index i = 0; i < count; i++)
        centres[i] = simplex_centre(nodes, nodes_of(locator, &i), locator->corners);
    locator->order = sort_along_hilbert_curve(arena, centres, count);
    arena_release(centres);
    locator->boxes = NEW(arena, Box, 2 * locator->first_leaf);
    fit_boxes(locator);
    return locator;
}

// Projects the point on the line, plane or space that the corners span, and returns its distance
// from there. `weights` gets the barycentric coordinates of all corners but the first. They are NaN
// if the simplex is flat.
static double project(const Vec3 *edges, int corners, Vec3 point, double *weights) {
    if (corners == 1)
        return vec3_norm(point);
    if (corners == 2) {
        const double square = vec3_dot(edges[1], edges[1]);
        weights[1] = vec3_dot(point, edges[1]) / square;
        return vec3_norm(vec3_cross(point, edges[1])) / sqrt(square);
    }
    const Vec3 normal = vec3_cross(edges[1], edges[2]), third = corners == 4 ? edges[3] : normal;
    const double volume = vec3_dot(normal, third), height = vec3_dot(point, normal) / volume;
    weights[1] = vec3_dot(point, vec3_cross(edges[2], third)) / volume;
    weights[2] = vec3_dot(point, vec3_cross(third, edges[1])) / volume;
    weights[3] = corners == 4 ? height : 0;
    return corners == 4 ? 0 : fabs(height) * sqrt(volume);
}

// If the projection falls outside the simplex, the nearest point is on a face whose opposite corner
// has a negative weight. A simplex that is no nearer than `reach` gets an infinite distance.
static Location nearest_in(const Vec3 *points, const Index *nodes, int corners, Vec3 point,
                           double reach) {
    Vec3 edges[MAX_CORNERS] = {{{0}}};
    for (int k = 1; k < corners; k++)
        edges[k] = vec3_sub(points[nodes[k]], points[nodes[0]]);
    Location foot = {0}, best = {.distance = INFINITY};
    foot.distance = project(edges, corners, vec3_sub(point, points[nodes[0]]), foot.weights);
    foot.weights[0] = 1 - foot.weights[1] - foot.weights[2] - foot.weights[3];
    if (foot.distance >= reach && isfinite(foot.weights[0]))
        return best;
    bool inside = true;
    for (int beyond = 0; beyond < corners; beyond++) {
        if (foot.weights[beyond] >= 0 && isfinite(foot.weights[0]))
            continue;
        inside = false;
        Index face[MAX_CORNERS] = {0};
        simplex_face(nodes, corners, beyond, face);
        const Location on_face = nearest_in(points, face, corners - 1, point, reach);
        if (on_face.distance < reach) {
            best = (Location){.distance = reach = on_face.distance};
            for (int k = 0; k < corners - 1; k++)
                best.weights[k + (k >= beyond)] = on_face.weights[k];
        }
    }
    return inside ? foot : best;
}

double locator_distance(const Vec3 *nodes, const Index *simplex, int corners, Vec3 point) {
    return nearest_in(nodes, simplex, corners, point, INFINITY).distance;
}

static double square_distance_to(const Box *box, Vec3 point) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        const double below = box->low.x[k] - point.x[k], above = point.x[k] - box->high.x[k];
        const double gap = below > above ? below : above;
        sum += gap > 0 ? gap * gap : 0;
    }
    return sum;
}

static void search_leaf(const Locator *locator, Index leaf, Vec3 point, Location *best) {
    for (Index i = leaf * LEAF_SIZE; i < (leaf + 1) * LEAF_SIZE && i < locator->count; i++) {
        const Location here = nearest_in(locator->nodes, nodes_of(locator, &locator->order[i]),
                                         locator->corners, point, best->distance);
        if (here.distance < best->distance) {
            *best = here;
            best->simplex = locator->order[i];
        }
    }
}

static void search(const Locator *locator, Index box, Vec3 point, Location *best) {
    if (box >= locator->first_leaf) {
        search_leaf(locator, box - locator->first_leaf, point, best);
        return;
    }
    const double squares[2] = {square_distance_to(&locator->boxes[2 * box], point),
                               square_distance_to(&locator->boxes[2 * box + 1], point)};
    const int nearer = squares[1] < squares[0];
    for (int turn = 0; turn < 2; turn++)
        if (squares[nearer ^ turn] < best->distance * best->distance)
            search(locator, 2 * box + (nearer ^ turn), point, best);
}

Location locator_find(const Locator *locator, Vec3 point) {
    Location best = {.simplex = NO_INDEX, .distance = INFINITY};
    search(locator, 1, point, &best);
    return best;
}

static Index search_box(const Locator *locator, Index at, const Box *box,
                        bool (*test)(void *context, Index simplex), void *context) {
    if (!box_meets(&locator->boxes[at], box))
        return NO_INDEX;
    if (at < locator->first_leaf) {
        const Index found = search_box(locator, 2 * at, box, test, context);
        return found != NO_INDEX ? found : search_box(locator, 2 * at + 1, box, test, context);
    }
    const Index first = (at - locator->first_leaf) * LEAF_SIZE;
    for (Index i = first; i < first + LEAF_SIZE && i < locator->count; i++)
        if (test(context, locator->order[i]))
            return locator->order[i];
    return NO_INDEX;
}

Index locator_search(const Locator *locator, Box box, bool (*test)(void *context, Index simplex),
                     void *context) {
    return search_box(locator, 1, &box, test, context);
}
