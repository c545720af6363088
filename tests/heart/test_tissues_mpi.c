// A heart of two tissues.
#include "heart/strand.h"

static Heart *run_strand(const Bench *bench, const char *left, const char *right, double end) {
    Heart *heart = strand_heart(bench, strand_mesh(bench), strand_context(bench), left, right);
    NodalValues *nodal = NEW(bench->arena, NodalValues, 1);
    PointSet *probes = NEW(bench->arena, PointSet, 1);
    *nodal = nodal_values_create(bench->arena, heart->space);
    *probes = point_set_create(bench->arena, heart->space);
    heart_start_monitor(heart, nodal, probes);
    assert_ok(bench, heart_start(heart));
    while (heart_time(heart) < end) {
        assert_ok(bench, heart_step(heart, NULL));
        assert_ok(bench, heart_monitor(heart));
    }
    return heart;
}

// Of a continuous heart, at the node with this x in mm.
static double at(const Heart *heart, const double *values, double x) {
    const LocalMesh *local_mesh = heart->space->local_mesh;
    double value = 0;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        value += fabs(local_mesh->mesh.nodes[node].x[0] - x) < 1e-9 ? values[node] : 0;
    return comm_sum(&local_mesh->comm, value);
}

// In m/s.
static double velocity_between(const Heart *heart, double from, double to) {
    const double *times = heart->maps.at_nodes.activation;
    return (to - from) / (at(heart, times, to) - at(heart, times, from));
}

static void two_equal_tissues_are_one(void **state) {
    const Bench *bench = *state;
    const char *schemes[] = {"scheme.method=semi_implicit",
                             "scheme.method=bdf2",
                             "scheme.method=implicit",
                             "scheme.method=operator_splitting",
                             "scheme.method=linearly_implicit",
                             "scheme.method=quasi_implicit",
                             "space.method=discontinuous\nspace.degree=2"};
    for (int k = 0; k < LENGTH(schemes); k++) {
        const char *settings = arena_format(
            bench->arena, "%s\nstimulus.end.where=abs(x - 19) < 1\ncell.tau_out=5 + x / 20",
            schemes[k]);
        const Heart *one = run_strand(bench, settings, NULL, 6);
        const Heart *two = run_strand(bench, settings, settings, 6);
        double highest = -INFINITY;
        for (Index i = 0; i < one->space->layout->owned; i++) {
            assert_near(two->v[i], one->v[i], 1e-9);
            highest = fmax(highest, one->v[i]);
        }
        assert_true(comm_max(&bench->comm, highest) > 0);
    }
}

static void a_front_has_the_velocity_of_each_tissue(void **state) {
    const Bench *bench = *state;
    const Heart *heart =
        run_strand(bench, "heart.velocity_along=0.6 m/s", "heart.velocity_along=0.3 m/s", 100);
    assert_near(velocity_between(heart, 8, 14), 0.6, 0.02 * 0.6);
    assert_near(velocity_between(heart, 28, 34), 0.3, 0.02 * 0.3);
}

// The velocity of a resolved front is proportional to the root of the conductivity.
static void each_tissue_has_its_conductivities(void **state) {
    const Heart *heart =
        run_strand(*state, "", "heart.sigma_i=8 mS/cm\nheart.sigma_e=24 mS/cm", 80);
    assert_near(velocity_between(heart, 28, 34) / velocity_between(heart, 8, 14), 2, 0.06);
}

static void each_tissue_has_its_cell_model(void **state) {
    const Bench *bench = *state;
    Heart *heart = run_strand(bench, "", "cell.model=passive\ncell.resistance=10 kOhm cm2", 80);
    assert_true(at(heart, heart->v, 10) > 0);
    assert_true(isfinite(at(heart, heart->maps.at_nodes.activation, 10)));
    assert_false(isfinite(at(heart, heart->maps.at_nodes.activation, 30)));
    // A checkpoint gets the states of the first tissue's nodes only.
    CheckpointState arrays = {.arena = bench->arena};
    heart_state(heart, &arrays);
    GlobalIndex gates = 0;
    for (int k = 0; k < arrays.count; k++)
        gates += strncmp(arrays.arrays[k].name, "cell_", 5) == 0 ? arrays.arrays[k].count : 0;
    assert_int_equal(comm_sum_count(&bench->comm, gates), STRAND_ELEMENTS / 2);
}

static void an_eikonal_front_has_the_velocity_of_each_tissue(void **state) {
    const char *eikonal = "heart.model=eikonal\ncell.model=\nactivation.duration=200\n";
    const Bench *bench = *state;
    const Heart *heart =
        run_strand(bench, arena_format(bench->arena, "%sheart.velocity_along=0.8 m/s", eikonal),
                   arena_format(bench->arena, "%sheart.velocity_along=0.2 m/s", eikonal), 0);
    assert_near(velocity_between(heart, 4, 20), 0.8, 1e-9);
    assert_near(velocity_between(heart, 20, 40), 0.2, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(two_equal_tissues_are_one),
        TEST(a_front_has_the_velocity_of_each_tissue),
        TEST(each_tissue_has_its_conductivities),
        TEST(each_tissue_has_its_cell_model),
        TEST(an_eikonal_front_has_the_velocity_of_each_tissue),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
