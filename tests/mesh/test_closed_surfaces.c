#include "mesh/build/surfaces/remesh.h"
#include "mesh/bundle.h"
#include "mesh/samples.h"
#include "mesh/simplex.h"
#include "mesh/write/stl.h"
#include "support/check.h"

static Status read_surfaces_from(const Bench *bench, const char *path, ClosedSurface **surfaces,
                                 int *count) {
    *surfaces = NULL;
    *count = 0;
    return closed_surfaces_read(bench->arena, path, bench->report, surfaces, count);
}

static const char *stl_file(const Bench *bench, const char *bundle) {
    return bundle_write(bench->arena, bench->folder, bundle, strlen(bundle)).file;
}

// A cube of side 2 with `steps` squares along each edge, blown up to the unit sphere if `round`.
// Its triangles turn either way.
static ClosedSurface cube(const Bench *bench, int steps, bool round) {
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {0, 1}, {1, 1}};
    const Index count = 36 * steps * steps;
    Vec3 *points = NEW(bench->arena, Vec3, count);
    Index *triangles = NEW(bench->arena, Index, count);
    for (Index i = 0; i < count; i++) {
        const int face = i / 6 % 6, square = i / 36;
        const int column = square % steps + corners[i % 6][0],
                  row = square / steps + corners[i % 6][1];
        points[i].x[face % 3] = face < 3 ? -1 : 1;
        points[i].x[(face + 1) % 3] = 2.0 * column / steps - 1;
        points[i].x[(face + 2) % 3] = 2.0 * row / steps - 1;
        points[i] = round ? vec3_unit(points[i]) : points[i];
        triangles[i] = i;
    }
    const char *path = bench_write(bench, "cube.stl", "");
    FILE *file = fopen(path, "w");
    stl_write(file, points, triangles, count / 3);
    fclose(file);
    ClosedSurface *surfaces;
    int found;
    assert_ok(bench, read_surfaces_from(bench, path, &surfaces, &found));
    assert_int_equal(found, 1);
    assert_true(closed_surface_is_valid(surfaces));
    return *surfaces;
}

static ClosedSurface moved(const Bench *bench, ClosedSurface closed, double scale, Vec3 shift) {
    closed.points = COPY(bench->arena, Vec3, closed.points, closed.point_count);
    for (Index i = 0; i < closed.point_count; i++)
        closed.points[i] = vec3_add(vec3_scale(scale, closed.points[i]), shift);
    return closed;
}

static void flawed_surfaces_are_named(void **state) {
    const Bench *bench = *state;
    static const struct {
        const char *bundle, *words;
    } cases[] = {
        {STL_OPEN, "m.stl: the surface is open: 3 edges"},
        {STL FACET("0 0 0", "1 0 0", "0 0 1"), "branches: 3 edges"},
        {"@stl\nsolid\n" FACET("0 0 0", "1 0 0", "0 0 1") FACET("0 0 0", "0 0 1", "1 0 0"), "flat"},
        {"@stl\nsolid\nendsolid\n", "no triangles"},
        {"@stl\n", "empty"},
        {"@stl\nply\n", "not an STL file"},
        {STL_OPEN "facet normal 0 0 0\nouter loop\nvertex 0 0", "m.stl:25: the data end"},
    };
    ClosedSurface *surfaces;
    int count;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(
            bench, read_surfaces_from(bench, stl_file(bench, cases[i].bundle), &surfaces, &count),
            cases[i].words);
    const char claims_more[200] = {'s', 'o', 'l', 'i', 'd', ' ', [80] = 1, [83] = 1};
    assert_refused(bench,
                   read_surfaces_from(bench, bench_write_bytes(bench, "b.stl", claims_more, 200),
                                      &surfaces, &count),
                   "claims 16777217 triangles");
    const char *rounded = stl_file(bench, STL_OPEN FACET("1.000001 0 0", "0 1 0", "0 0 1"));
    assert_ok(bench, read_surfaces_from(bench, rounded, &surfaces, &count));
    assert_near(closed_surface_volume(surfaces), 1.0 / 6, 1e-15);
}

// Two cubes meet unless one is clear of the other along an axis, or wholly inside it.
static void crossing_agrees_with_geometry(void **state) {
    Bench *bench = *state;
    const ClosedSurface first = cube(bench, 2, false), second = cube(bench, 3, false);
    int intersections = 0;
    for (int trial = 0; trial < 400; trial++) {
        const double scale = 0.25 * (1 + trial % 3);
        Vec3 shift;
        double farthest = 0;
        for (int k = 0; k < 3; k++) { // in quarters every other time, so that they touch
            shift.x[k] = 4 * bench_random(bench) - 2;
            shift.x[k] = trial % 2 ? round(2 * shift.x[k]) / 4 : shift.x[k];
            farthest = fmax(farthest, fabs(shift.x[k]));
        }
        const ClosedSurface pair[] = {first, moved(bench, second, scale, shift)};
        Intersection intersection;
        const bool cross = closed_surfaces_intersect(bench->arena, pair, 2, &intersection);
        assert_int_equal(cross, fabs(farthest - 1) <= scale);
        assert_true(cross ? intersection.surfaces[0] != intersection.surfaces[1]
                          : closed_surface_contains(&first, pair[1].points[0]) == (farthest < 1));
        intersections += cross;
    }
    assert_in_range(intersections, 100, 350);
    ClosedSurface pierced = cube(bench, 4, true);
    pierced.points[7] = vec3_add(vec3_scale(-1.5, pierced.points[7]), (Vec3){{0.01, 0.02, 0}});
    assert_true(closed_surfaces_intersect(bench->arena, &pierced, 1, &(Intersection){0}));
}

static ClosedSurface remeshed(const Bench *bench, const ClosedSurface *closed, double size,
                              double least_quality) {
    const ClosedSurface result =
        closed_surface_remesh(bench->arena, closed, &(SizeField){NULL, size, size}, 0.05);
    assert_true(closed_surface_is_valid(&result));
    assert_int_equal(2 * result.point_count - result.triangle_count, 4);
    assert_false(closed_surfaces_intersect(bench->arena, &result, 1, &(Intersection){0}));
    double edge = 0;
    for (const Index *t = result.corners; t < result.corners + 3 * result.triangle_count; t += 3) {
        assert_true(simplex_quality(result.points, t, 3) > least_quality);
        edge += simplex_mean_edge(result.points, t, 3) / result.triangle_count;
    }
    assert_near(edge / size, 1, 0.2);
    return result;
}

static void refining_keeps_edges_and_corners(void **state) {
    const Bench *bench = *state;
    for (int steps = 1; steps <= 31; steps += 30) {
        const ClosedSurface before = cube(bench, steps, false),
                            after = remeshed(bench, &before, 0.22, 0.3);
        assert_near(closed_surface_volume(&after), 8, 8e-3);
    }
}

static void coarsening_stays_within_the_slack(void **state) {
    const Bench *bench = *state;
    const ClosedSurface before = cube(bench, 30, true), after = remeshed(bench, &before, 0.25, 0.5);
    for (Index t = 0; t < after.triangle_count; t++)
        assert_near(vec3_norm(simplex_centre(after.points, after.corners + 3 * t, 3)), 1,
                    0.08 * 0.25);
}

// However rough the surface and whatever the size, the result has the same topology.
static void remeshing_keeps_a_surface_closed(void **state) {
    Bench *bench = *state;
    for (int trial = 0; trial < 30; trial++) {
        ClosedSurface closed = cube(bench, 1 + trial % 5, true);
        for (Index i = 0; i < closed.point_count; i++)
            closed.points[i] = vec3_scale(0.3 + bench_random(bench), closed.points[i]);
        const double size = 0.4 * pow(1000, pow(bench_random(bench), 2));
        const ClosedSurface result =
            closed_surface_remesh(bench->arena, &closed, &(SizeField){NULL, size, size}, 0.05);
        assert_true(closed_surface_is_valid(&result));
        assert_int_equal(2 * result.point_count - result.triangle_count, 4);
        assert_near(closed_surface_volume(&result) / closed_surface_volume(&closed), 1, 0.1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(flawed_surfaces_are_named),        TEST(crossing_agrees_with_geometry),
        TEST(refining_keeps_edges_and_corners), TEST(coarsening_stays_within_the_slack),
        TEST(remeshing_keeps_a_surface_closed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
