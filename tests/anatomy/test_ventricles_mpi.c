// On a coarse mesh of the program's own heart, whose shape and axes are known.
#include "anatomy/specimen.h"
#include "anatomy/ventricles.h"
#include "heart/conduction/conduction.h"

#define SURFACES "anatomy.lv_endo=lv_endo\nanatomy.rv_endo=rv_endo\nanatomy.epi=epi\n"
#define WHOLE SURFACES "anatomy.base=base\nfibres.rule=ldrb\n"
#define CONDUCTING WHOLE "conduction.start=0\n"

// The heart stands upright: its base is the plane z = 17, its right ventricle lies towards +x, its
// anterior wall towards +y, and the left cavity is a spheroid of 24 x 80 mm round the z axis.
// Only rank 0 has the mesh.
static Mesh upright(const Bench *bench) {
    static Mesh mesh;
    static Arena *kept;
    if (kept || bench->comm.rank != 0)
        return mesh;
    kept = arena_create(NULL);
    GeometryParameter parameters[] = {
        {"heart_tilt", 90, NOWHERE},      {"heart_roll", 0, NOWHERE},
        {"lv_diameter", 48, NOWHERE},     {"lv_length", 80, NOWHERE},
        {"lv_wall", 10, NOWHERE},         {"septum", 10, NOWHERE},
        {"rv_length", 66, NOWHERE},       {"rv_width", 28, NOWHERE},
        {"heart_azimuth", 90, NOWHERE},   {"heart_mesh_size", 4, NOWHERE},
        {"torso_mesh_size", 40, NOWHERE}, {"heart_x", -10, NOWHERE}};
    const MeshSource source = {
        .model = "thorax", .parameters = parameters, .parameter_count = LENGTH(parameters)};
    assert_ok(bench, mesh_load(kept, &source, bench->report, &mesh));
    for (Index node = 0; node < mesh.node_count; node++)
        mesh.nodes[node] = vec3_sub(mesh.nodes[node], (Vec3){{17 - 0.4 * 28, 41, -9}});
    return mesh;
}

static Specimen *heart_with(const Bench *bench, const char *settings) {
    const Mesh mesh = upright(bench);
    return specimen_on(bench, &bench->comm, &mesh, settings);
}

static double radius(Coordinates place) {
    return hypot(place.position.x[0], place.position.x[1]);
}

static void coordinates_match_the_shape(void **state) {
    const Specimen *heart = heart_with(*state, WHOLE);
    const Ventricles *ventricles = heart->anatomy.ventricles;
    assert_near(ventricles->upward.x[2], 1, 1e-3);
    assert_near(ventricles->septal.x[0], 1, 1e-3);
    assert_near(ventricles->anterior.x[1], 1, 1e-3);
    assert_near(vec3_distance(ventricles->apex, (Vec3){{0, 0, -70}}), 0, 3);
    for (Index node = 0; node < heart->local_mesh.mesh.node_count; node++) {
        const Coordinates place = heart->anatomy.coordinates.nodes[node];
        const double *x = place.position.x;
        if (ventricles->on[SURFACE_LV_ENDO][node] || ventricles->on[SURFACE_RV_ENDO][node]) {
            assert_near(place.depth, 0, 1e-9);
            assert_near(place.side, ventricles->on[SURFACE_RV_ENDO][node], 1e-9);
        }
        if (ventricles->on[SURFACE_EPI][node])
            assert_near(place.depth, 1, 1e-9);
        assert_near(place.height, (x[2] + 70) / 87, x[2] > 16.99 ? 1e-6 : 0.3);
        // Near the base the left free wall is a tube, in which the depth goes as a logarithm.
        if (x[0] < 0 && fabs(x[1]) < 15 && x[2] > 10) {
            assert_near(place.depth, log(radius(place) / 24) / log(34.0 / 24), 0.05);
            assert_near(place.side, 0, 0.01);
        }
    }
}

static void the_base_is_found_when_it_is_not_named(void **state) {
    const Specimen *named = heart_with(*state, WHOLE);
    const char *cases[] = {SURFACES, SURFACES "anatomy.epi=epi, base"};
    for (int k = 0; k < LENGTH(cases); k++) {
        const Specimen *found = heart_with(*state, cases[k]);
        for (Index node = 0; node < named->local_mesh.mesh.node_count; node++) {
            const Coordinates expected = named->anatomy.coordinates.nodes[node],
                              place = found->anatomy.coordinates.nodes[node];
            assert_near(place.height, expected.height, 0.1);
            if (k == 0 || expected.position.x[2] < 0)
                assert_near(place.depth, expected.depth, 0.02);
        }
    }
}

// The angle of a line from the circumferential direction towards the base, less `expected`.
static double helix_error(Vec3 position, Vec3 fibre, double expected) {
    const Vec3 round = vec3_unit((Vec3){{-position.x[1], position.x[0], 0}});
    return remainder(atan2(fibre.x[2], vec3_dot(fibre, round)) / DEGREE - expected, 180);
}

// With the last pairs the fibres turn by half a circle or more, which frames cannot interpolate.
static void fibres_turn_evenly_through_wall_and_septum(void **state) {
    const Bench *bench = *state;
    const double angles[][2] = {{60, -60}, {40, -50}, {0, 0}, {90, -90}, {-30, 170}};
    for (int k = 0; k < LENGTH(angles); k++) {
        const double endo = angles[k][0], epi = angles[k][1];
        const Specimen *heart = heart_with(
            bench, arena_format(bench->arena, WHOLE "fibres.helix_endo=%g\nfibres.helix_epi=%g",
                                endo, epi));
        GlobalIndex checked = 0;
        for (Index element = 0; element < heart->local_mesh.mesh.element_count; element++) {
            const Coordinates place =
                coordinates_in_element(&heart->anatomy.coordinates, element, NULL);
            const FibreFrame *frame = &heart->anatomy.frames[element];
            const double *x = place.position.x;
            const bool free_wall = (x[0] < -16), septum = (x[0] > 24) && radius(place) < 34;
            if (x[2] < 0 || !(free_wall || septum))
                continue;
            const double helix =
                septum ? endo * (1 - 2 * place.side) : endo + (epi - endo) * place.depth;
            const double sheet = septum ? -65 * (1 - 2 * place.side) : -65 + 90 * place.depth;
            assert_near(helix_error(place.position, frame->axes[AXIS_ALONG], helix), 0, 4);
            const Vec3 outward = vec3_unit((Vec3){{x[0], x[1], 0}});
            assert_near(fabs(vec3_dot(frame->axes[AXIS_ACROSS], outward)), cos(sheet * DEGREE),
                        0.15);
            checked++;
        }
        assert_true(comm_sum_count(&bench->comm, checked) > 500);
    }
}

static double *fired(const Bench *bench, const Specimen *heart) {
    double *times = NULL;
    assert_ok(bench, conduction_times(bench->arena, &heart->anatomy, &heart->settings.conduction,
                                      bench->report, &times));
    return times;
}

static double first_on(const Bench *bench, const char *settings, HeartSurface skin) {
    const Specimen *heart = heart_with(bench, settings);
    const double *times = fired(bench, heart);
    double first = INFINITY;
    for (Index node = 0; node < heart->local_mesh.owned_nodes; node++)
        first = fmin(first, heart->anatomy.ventricles->on[skin][node] ? times[node] : INFINITY);
    return comm_min(&bench->comm, first);
}

// The septum is 10 mm thick, and takes 33 ms to cross.
static void a_blocked_side_is_reached_through_the_septum(void **state) {
    const double left = first_on(*state, CONDUCTING, SURFACE_LV_ENDO);
    const double right = first_on(*state, CONDUCTING, SURFACE_RV_ENDO);
    assert_true(left < 2 && right > 5 && right < 8);
    assert_near(first_on(*state, CONDUCTING "conduction.block=right", SURFACE_RV_ENDO) - left, 33,
                6);
    assert_near(first_on(*state, CONDUCTING "conduction.block=left", SURFACE_LV_ENDO) - right, 33,
                6);
    assert_true(first_on(*state, CONDUCTING "conduction.block=left\nconduction.reentry_velocity=0",
                         SURFACE_LV_ENDO) == INFINITY);
}

static void a_root_lies_at_its_coordinates_and_spreads_at_the_layers_speed(void **state) {
    const Bench *bench = *state;
    const Specimen *heart =
        heart_with(bench, CONDUCTING "conduction.extent=1\nroot.a.wall=left\n"
                                     "root.a.height=0.85\nroot.a.angle=90\n"
                                     "root.a.delay=7\nconduction.velocity=2 m/s");
    const double *times = fired(bench, heart);
    for (Index node = 0; node < heart->local_mesh.mesh.node_count; node++) {
        const double *x = heart->local_mesh.mesh.nodes[node].x;
        // Unrolled, the upper cavity is nearly flat, with the root 14 mm below the base.
        const double round = 23.6 * remainder(atan2(x[1], x[0]) - 90 * DEGREE, 360 * DEGREE);
        if (heart->anatomy.ventricles->on[SURFACE_LV_ENDO][node] && x[2] > -5)
            assert_near(times[node], 7 + hypot(round, x[2] - 3) / 2, 2);
        if (heart->anatomy.coordinates.nodes[node].depth > 0.5 && x[0] < 0 && x[2] > -30)
            assert_true(times[node] == INFINITY);
    }
}

typedef struct {
    double depth, height, time;
} Known;

static Known known_at(const Specimen *heart, const double *times, Index node) {
    const Coordinates place = heart->anatomy.coordinates.nodes[node];
    return (Known){place.depth, place.height, fmin(times[node], 1000)};
}

static void all_is_the_same_on_one_rank(void **state) {
    const Bench *bench = *state;
    const char *settings =
        SURFACES "anatomy.epi=epi, base\nfibres.rule=ldrb\nconduction.block=left";
    const Specimen *share = heart_with(bench, settings);
    const size_t count = share->local_mesh.global.nodes;
    Known *by_key = NEW(bench->arena, Known, count);
    if (bench->comm.rank == 0) {
        const Mesh mesh = upright(bench);
        const Comm alone = comm_create(bench->arena, MPI_COMM_SELF);
        const Specimen *whole = specimen_on(bench, &alone, &mesh, settings);
        const double *times = fired(bench, whole);
        for (Index node = 0; node < whole->local_mesh.mesh.node_count; node++)
            by_key[whole->local_mesh.global_node_numbers[node]] = known_at(whole, times, node);
    }
    comm_broadcast(&bench->comm, 0, by_key, count * sizeof(Known));
    const double *times = fired(bench, share);
    for (Index node = 0; node < share->local_mesh.mesh.node_count; node++) {
        const Known ours = known_at(share, times, node),
                    same = by_key[share->local_mesh.global_node_numbers[node]];
        assert_near(ours.depth, same.depth, 1e-7);
        assert_near(ours.height, same.height, 1e-7);
        assert_near(ours.time, same.time, 1e-5);
    }
}

static void wrong_surfaces_and_roots_are_refused(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = upright(bench);
    const char *cases[][2] = {{"anatomy.epi=skin", "anatomy.epi does not touch the heart"},
                              {"anatomy.epi=peri", "peri"},
                              {"anatomy.rv_endo=lv_endo", "anatomy.rv_endo lies wholly"}};
    Specimen heart;
    for (int k = 0; k < LENGTH(cases); k++)
        assert_refused(bench,
                       specimen_try(bench, &bench->comm, &mesh,
                                    arena_format(bench->arena, WHOLE "%s", cases[k][0]), &heart),
                       cases[k][1]);
    heart = *heart_with(bench,
                        CONDUCTING "root.a.wall=right_free\nroot.a.height=0.5\nroot.a.angle=180");
    double *times = NULL;
    assert_refused(bench,
                   conduction_times(bench->arena, &heart.anatomy, &heart.settings.conduction,
                                    bench->report, &times),
                   "no endocardium near the root 'a'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(coordinates_match_the_shape),
        TEST(the_base_is_found_when_it_is_not_named),
        TEST(fibres_turn_evenly_through_wall_and_septum),
        TEST(a_blocked_side_is_reached_through_the_septum),
        TEST(a_root_lies_at_its_coordinates_and_spreads_at_the_layers_speed),
        TEST(all_is_the_same_on_one_rank),
        TEST(wrong_surfaces_and_roots_are_refused),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
