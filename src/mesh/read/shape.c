// Each quadrilateral face is cut along the diagonal through its first node, and a solid is cut into
// the cones from its first node to the triangles of the faces that lack it (Dompierre, Labbe,
// Vallet and Camarero, "How to subdivide pyramids, prisms and hexahedra into tetrahedra", 1999).
// Here nodes are ordered by position and not by number, so every numbering gives the same mesh.
#include "mesh/read/shape.h"

#include "mesh/simplex.h"

#include <string.h>

// The evenness of a split is 1 for simplices of equal size, 0 if one is flat, and negative if they
// overlap. Below this value, another split is tried.
static const double EVEN_ENOUGH = 0.047;

const ShapeInfo shape_info[SHAPES] = {
    [SHAPE_POINT] = {"point", "points", 0, 1},
    [SHAPE_LINE] = {"line", "lines", 1, 2},
    [SHAPE_TRIANGLE] = {"triangle", "triangles", 2, 3},
    [SHAPE_QUADRILATERAL] = {"quadrilateral", "quadrilaterals", 2, 4},
    [SHAPE_TETRAHEDRON] = {"tetrahedron", "tetrahedra", 3, 4},
    [SHAPE_PYRAMID] = {"pyramid", "pyramids", 3, 5},
    [SHAPE_PRISM] = {"prism", "prisms", 3, 6},
    [SHAPE_HEXAHEDRON] = {"hexahedron", "hexahedra", 3, 8},
};

// The faces of each solid, all oriented alike. A triangle is listed with one corner twice.
static const struct {
    int count, corners[6][4];
} faces[SHAPES] = {
    [SHAPE_PYRAMID] = {5, {{0, 3, 2, 1}, {0, 1, 4, 4}, {1, 2, 4, 4}, {2, 3, 4, 4}, {3, 0, 4, 4}}},
    [SHAPE_PRISM] = {5, {{0, 2, 1, 1}, {3, 4, 5, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
    [SHAPE_HEXAHEDRON] =
        {6, {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}},
};

static bool precedes(const Vec3 *nodes, double grain, Index a, Index b) {
    static const double OFF_GRID = 0.381966; // keeps round coordinates off the steps of floor
    for (int k = 0; k < 3 && grain > 0; k++) {
        const double of_a = floor(nodes[a].x[k] / grain + OFF_GRID);
        const double of_b = floor(nodes[b].x[k] / grain + OFF_GRID);
        if (of_a != of_b)
            return of_a < of_b;
    }
    return a < b;
}

static int first_corner(const Index *corners, int count, const Vec3 *nodes, double grain) {
    int first = 0;
    for (int k = 1; k < count; k++)
        if (precedes(nodes, grain, corners[k], corners[first]))
            first = k;
    return first;
}

// Some meshers write a prism as a hexahedron with repeated nodes, so a triangle may collapse.
static ShapeSplit cut_quadrilateral(const Index corners[4], int first) {
    ShapeSplit split = {0};
    for (int half = 1; half <= 2; half++) {
        const Index a = corners[first], b = corners[(first + half) % 4];
        const Index c = corners[(first + half + 1) % 4];
        if (a != b && b != c && c != a)
            memcpy(split.nodes + 3 * split.count++, (Index[]){a, b, c}, 3 * sizeof(Index));
    }
    return split;
}

static double evenness_of_triangles(const ShapeSplit *triangles, const Vec3 *nodes) {
    if (triangles->count < 2)
        return 1;
    const Vec3 a = triangle_normal(nodes, triangles->nodes),
               b = triangle_normal(nodes, triangles->nodes + 3);
    return 2 * vec3_dot(a, b) / (vec3_dot(a, a) + vec3_dot(b, b));
}

// The other diagonal is taken if a corner is flat, or turns inwards.
static ShapeSplit split_quadrilateral(const Index corners[4], const Vec3 *nodes, double grain) {
    const int first = first_corner(corners, 4, nodes, grain);
    ShapeSplit triangles = cut_quadrilateral(corners, first);
    double evenness = evenness_of_triangles(&triangles, nodes);
    if (!(evenness > EVEN_ENOUGH)) {
        triangles = cut_quadrilateral(corners, (first + 1) % 4);
        evenness = evenness_of_triangles(&triangles, nodes);
    }
    triangles.folded = !(evenness > 0);
    return triangles;
}

// The tetrahedra from an apex to the triangles of the faces that do not contain it.
static ShapeSplit cones(Shape shape, const Index *corners, const Vec3 *nodes, double grain,
                        Index apex, double *evenness) {
    ShapeSplit split = {.centre = simplex_centre(nodes, corners, shape_info[shape].corners)};
    const Vec3 tip = apex == CENTRE ? split.centre : nodes[apex];
    double least = INFINITY, most = -INFINITY, sum = 0;
    for (int f = 0; f < faces[shape].count; f++) {
        Index face[4];
        for (int k = 0; k < 4; k++)
            face[k] = corners[faces[shape].corners[f][k]];
        const ShapeSplit bases = split_quadrilateral(face, nodes, grain);
        for (const Index *base = bases.nodes; base < bases.nodes + 3 * bases.count; base += 3) {
            if (simplex_has(base, 3, apex))
                continue;
            memcpy(split.nodes + 4 * split.count++, (Index[]){apex, base[0], base[1], base[2]},
                   4 * sizeof(Index));
            const double volume =
                vec3_dot(triangle_normal(nodes, base), vec3_sub(nodes[*base], tip));
            least = fmin(least, volume);
            most = fmax(most, volume);
            sum += volume;
        }
    }
    *evenness = sum != 0 ? (sum > 0 ? least : most) * split.count / sum : 0;
    split.folded = !(*evenness > 0);
    return split;
}

static ShapeSplit split_solid(Shape shape, const Index *corners, const Vec3 *nodes, double grain) {
    const Index first = corners[first_corner(corners, shape_info[shape].corners, nodes, grain)];
    double of_corner, of_centre;
    const ShapeSplit from_corner = cones(shape, corners, nodes, grain, first, &of_corner);
    if (of_corner > EVEN_ENOUGH)
        return from_corner;
    const ShapeSplit from_centre = cones(shape, corners, nodes, grain, CENTRE, &of_centre);
    return of_centre > of_corner ? from_centre : from_corner;
}

ShapeSplit shape_split(Shape shape, const Index *corners, const Vec3 *nodes, double grain) {
    if (shape == SHAPE_QUADRILATERAL)
        return split_quadrilateral(corners, nodes, grain);
    if (faces[shape].count > 0)
        return split_solid(shape, corners, nodes, grain);
    ShapeSplit whole = {.count = 1};
    memcpy(whole.nodes, corners, shape_info[shape].corners * sizeof(Index));
    return whole;
}
