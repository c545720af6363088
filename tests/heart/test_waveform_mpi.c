#include "anatomy/specimen.h"
#include "heart/eikonal/eikonal.h"
#include "heart/prescribed/prescribed.h"

// On a line of 20 mm at 0.5 m/s, the front from the left end arrives at 10 + 2 x ms.
#define PACED                                                                                      \
    "heart.velocity_along=0.5 m/s\nstimulus.a.where=x < 0.01\nstimulus.a.start=10\n"               \
    "activation.duration=200 + x\nactivation.downstroke=10\n"

typedef struct {
    const Specimen *line;
    const Waveform *waveform;
    double *v;
} Strand;

static Status strand_try(const Bench *bench, const char *settings, Strand *strand) {
    const Mesh mesh = mesh_grid(bench->arena, 1, (Vec3){{20}}, (const int[3]){20});
    const Specimen *line = specimen_on(bench, &bench->comm, &mesh, settings);
    *strand = (Strand){line, NULL, NEW(bench->arena, double, line->local_mesh.owned_nodes)};
    const HeartOptions options = case_heart_options(&line->settings);
    Rhythm rhythm;
    TRY(options.model == HEART_PRESCRIBED
            ? prescribed_rhythm(bench->arena, &line->anatomy, &options.activation, bench->report,
                                &rhythm)
            : eikonal_rhythm(bench->arena, &line->anatomy, &options, bench->report, &rhythm));
    strand->waveform = waveform_create(bench->arena, &line->anatomy, &options.activation, rhythm);
    return STATUS_OK;
}

static Strand strand_with(const Bench *bench, const char *settings) {
    Strand strand;
    assert_ok(bench, strand_try(bench, settings, &strand));
    return strand;
}

static double potential_at(Strand strand, double x, double time) {
    const LocalMesh *local_mesh = &strand.line->local_mesh;
    waveform_evaluate(strand.waveform, time, strand.v);
    double v = 0;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        v += fabs(local_mesh->mesh.nodes[node].x[0] - x) < 1e-9 ? strand.v[node] : 0;
    return comm_sum(&local_mesh->comm, v);
}

static double action_potential(double time, double dep, double rep, double upstroke) {
    return -85 + 100 / (1 + exp((dep - time) / upstroke)) / (1 + exp((time - rep) / 10));
}

// With the sharp upstroke, the factors of the nodes at the ends would overflow.
static void potentials_follow_the_formula(void **state) {
    const Bench *bench = *state;
    const double upstrokes[] = {1.5, 0.01};
    for (int k = 0; k < LENGTH(upstrokes); k++) {
        const Strand strand = strand_with(
            bench, arena_format(bench->arena, PACED "activation.upstroke=%g", upstrokes[k]));
        for (int x = 0; x <= 20; x += 5)
            for (int time = 0; time < 700; time += time < 60 ? 1 : 17)
                assert_near(potential_at(strand, x, time),
                            action_potential(time, 10 + 2 * x, 210 + 3 * x, upstrokes[k]), 1e-6);
    }
}

static void pacing_repeats_the_beat_as_often_as_asked(void **state) {
    const Strand strand = strand_with(*state, PACED "stimulus.a.period=700\nstimulus.a.count=3");
    for (int beat = 0; beat < 3; beat++)
        assert_near(potential_at(strand, 10, 700 * beat + 31), action_potential(31, 30, 240, 1.5),
                    1e-6);
    assert_near(potential_at(strand, 10, 2100 + 100), -85, 1e-6);
}

// The right end is refractory from 50 to 270 ms.
static void a_second_stimulus_fuses_fails_or_captures(void **state) {
    const Bench *bench = *state;
    const char *second = PACED "stimulus.b.where=x > 19.99\nstimulus.b.start=";
    const Strand fused = strand_with(bench, arena_format(bench->arena, "%s20", second));
    assert_near(potential_at(fused, 15, 30), -35, 1e-3);
    assert_near(potential_at(fused, 5, 20), -35, 1e-3);
    const Strand lost = strand_with(bench, arena_format(bench->arena, "%s250", second));
    assert_near(potential_at(lost, 10, 400), -85, 1e-3);
    const Strand premature = strand_with(bench, arena_format(bench->arena, "%s400", second));
    assert_near(potential_at(premature, 10, 420), -35, 1e-3);
}

static void scar_stays_at_rest_and_ischaemia_rests_higher(void **state) {
    const Strand strand =
        strand_with(*state, PACED "tissue.a.kind=ischaemic\ntissue.a.where=x > 4\n"
                                  "tissue.b.kind=scar\ntissue.b.where=x > 15");
    assert_near(potential_at(strand, 18, 100), -85, 1e-9);
    assert_near(potential_at(strand, 10, 0), -70, 1e-3);
    assert_near(potential_at(strand, 10, 90), 0, 0.01);
    assert_near(potential_at(strand, 10, 10 + 4 / 0.5 + 6 / 0.375), -35, 1e-3);
}

static Status prescribe(const Bench *bench, const char *csv, Strand *strand) {
    return strand_try(bench,
                      arena_format(bench->arena,
                                   "heart.model=prescribed\nactivation.downstroke=10\n"
                                   "activation.file=%s",
                                   bench_write(bench, "map.csv", csv)),
                      strand);
}

static void a_node_takes_the_nearest_sample_of_a_map(void **state) {
    const Bench *bench = *state;
    Strand strand;
    assert_ok(bench, prescribe(bench, "rep_ms,x,dep_ms\n300,4,20\n280,15,35\n", &strand));
    assert_near(potential_at(strand, 9, 21), action_potential(21, 20, 300, 1.5), 1e-9);
    assert_near(potential_at(strand, 10, 275), action_potential(275, 35, 280, 1.5), 1e-9);
    assert_false(warned(bench, "nearest sample"));
    assert_ok(bench, prescribe(bench, "x,dep_ms,rep_ms\n0.4,20,300\n1.5,35,280\n", &strand));
    assert_true(warned(bench, "mesh's unit"));
}

static void bad_sources_and_maps_are_refused(void **state) {
    const Bench *bench = *state;
    Strand strand;
    assert_refused(bench, strand_try(bench, "", &strand), "nothing starts");
    assert_refused(bench, strand_try(bench, PACED "stimulus.a.where=x > 30", &strand), "covers no");
    assert_refused(bench, prescribe(bench, "x,dep_ms\n1,2\n", &strand), "rep_ms");
    assert_refused(bench, prescribe(bench, "x,dep_ms,rep_ms\n1,20,10\n", &strand),
                   "must come after");
    assert_refused(bench, prescribe(bench, "x,dep_ms,rep_ms\n", &strand), ".csv");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(potentials_follow_the_formula),
        TEST(pacing_repeats_the_beat_as_often_as_asked),
        TEST(a_second_stimulus_fuses_fails_or_captures),
        TEST(scar_stays_at_rest_and_ischaemia_rests_higher),
        TEST(a_node_takes_the_nearest_sample_of_a_map),
        TEST(bad_sources_and_maps_are_refused),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
