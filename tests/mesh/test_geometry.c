// Refinement, boundaries and the search for points, against what is known of a box.
#include "mesh/boundary.h"
#include "mesh/build/grid.h"
#include "mesh/locate.h"
#include "mesh/refine.h"
#include "mesh/simplex.h"
#include "mesh/statistics.h"
#include "support/check.h"

static const Vec3 SIZE = {{3, 2, 1}};
static const int DIVISIONS[] = {3, 4, 2};
static const double MEASURES[] = {0, 3, 6, 6};

static void refinement_keeps_measures_and_leaves_no_hanging_node(void **state) {
    const Bench *bench = *state;
    static const Index nodes[] = {0, 13, 13 * 17, 13 * 17 * 9};
    for (int dimension = 1; dimension <= 3; dimension++) {
        Mesh mesh = mesh_grid(bench->arena, dimension, SIZE, DIVISIONS);
        const Index coarse = mesh.element_count;
        mesh.fibres = NEW(bench->arena, Vec3, coarse);
        for (Index element = 0; element < coarse; element++)
            mesh.fibres[element].x[0] = element;
        Surface skin = dimension == 3 ? mesh_boundary(bench->arena, &mesh, NULL) : (Surface){0};
        mesh.surfaces = &skin;
        mesh.surface_count = dimension == 3;
        assert_ok(bench, mesh_refine(bench->arena, &mesh, 2, NOWHERE, bench->report));
        assert_int_equal(mesh.node_count, nodes[dimension]);
        assert_int_equal(mesh.element_count, coarse << 2 * dimension);
        assert_near(mesh_statistics(&mesh, mesh.regions).measure, MEASURES[dimension], 1e-11);
        assert_near(mesh.fibres[mesh.element_count - 1].x[0], coarse - 1, 0);
        if (dimension < 3)
            continue;
        assert_near(surface_measure(&mesh, &skin), 22, 1e-11);
        assert_int_equal(mesh_boundary(bench->arena, &mesh, NULL).count, skin.count);
    }
}

static void too_much_refinement_is_refused_at_once(void **state) {
    const Bench *bench = *state;
    Mesh mesh = mesh_grid(bench->arena, 3, SIZE, DIVISIONS);
    assert_refused(bench, mesh_refine(bench->arena, &mesh, 12, NOWHERE, bench->report), "limit");
}

static void a_boundary_faces_outwards(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = mesh_grid(bench->arena, 3, SIZE, DIVISIONS);
    Region half = mesh.regions[0];
    half.count /= 2;
    const Surface surface = mesh_boundary(bench->arena, &mesh, &half);
    double volume = 0;
    for (Index i = 0; i < surface.count; i++) {
        const Index *nodes = mesh_surface_simplex(&surface, i);
        const Vec3 normal = vec3_cross(mesh.nodes[nodes[1]], mesh.nodes[nodes[2]]);
        volume += vec3_dot(mesh.nodes[nodes[0]], normal) / 6;
    }
    assert_near(volume, 3, 1e-12);
}

static void the_nearest_point_of_a_box_is_found(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const Mesh mesh = mesh_grid(bench->arena, dimension, SIZE, DIVISIONS);
        const Locator *locator = locator_create(bench->arena, mesh.nodes, mesh.elements,
                                                dimension + 1, mesh.element_count);
        for (int trial = 0; trial < 300; trial++) {
            Vec3 point, nearest = {{0}}, found = {{0}};
            for (int k = 0; k < 3; k++) {
                point.x[k] = SIZE.x[k] * (2 * bench_random(bench) - 0.5);
                nearest.x[k] = k < dimension ? fmax(0, fmin(point.x[k], SIZE.x[k])) : 0;
            }
            const Location at = locator_find(locator, point);
            for (int k = 0; k <= dimension; k++)
                found = vec3_add(found, vec3_scale(at.weights[k],
                                                   mesh.nodes[mesh_element(&mesh, at.simplex)[k]]));
            assert_near(vec3_distance(found, nearest), 0, 1e-9);
            assert_near(at.distance, vec3_distance(point, nearest), 1e-9);
        }
    }
}

static void a_regular_simplex_has_quality_one(void **state) {
    (void)state;
    const Vec3 points[] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};
    for (int corners = 2; corners <= 4; corners++)
        assert_near(simplex_quality(points, (Index[]){0, 1, 2, 3}, corners), 1, 1e-14);
    assert_near(simplex_quality(points, (Index[]){0, 1, 2, 2}, 4), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(refinement_keeps_measures_and_leaves_no_hanging_node),
        TEST(too_much_refinement_is_refused_at_once),
        TEST(a_boundary_faces_outwards),
        TEST(the_nearest_point_of_a_box_is_found),
        TEST(a_regular_simplex_has_quality_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
