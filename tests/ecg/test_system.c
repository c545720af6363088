#include "ecg/system.h"
#include "support/check.h"

#include <string.h>

static const char *const SITES[] = {
    "RA",    "LA",      "LL",      "V1",      "V2",      "V3",      "V4",      "V5",     "V6",
    "RA_ML", "LA_ML",   "LL_ML",   "V3R",     "V4R",     "V5R",     "V6R",     "V7",     "V8",
    "V9",    "frank_A", "frank_C", "frank_E", "frank_F", "frank_H", "frank_I", "frank_M"};

// Loads the systems, which end in NULL, on a mesh that has the first `sites` landmarks.
static Status load(const Bench *bench, const char **names, int sites, const char *electrodes,
                   LeadSystem *system) {
    Mesh mesh = {.dimension = 3, .landmarks = NEW(bench->arena, Landmark, sites)};
    for (; mesh.landmark_count < sites; mesh.landmark_count++)
        mesh.landmarks[mesh.landmark_count].name = SITES[mesh.landmark_count];
    LeadSource source = {.systems.names = names};
    while (names[source.systems.count])
        source.systems.count++;
    source.electrode_file = electrodes ? bench_write(bench, "electrodes.csv", electrodes) : NULL;
    return lead_system_load(bench->arena, &source, &mesh, bench->report, system);
}

#define SYSTEMS(...) ((const char *[]){__VA_ARGS__, NULL})

// The lead's value when the electrode is at 1 mV and all others are at 0.
static double weight(const LeadSystem *system, const char *lead, const char *electrode) {
    double potentials[64] = {0}, leads[64];
    for (int e = 0; e < system->electrode_count; e++)
        potentials[e] = !strcmp(system->electrodes[e].name, electrode);
    lead_system_apply(system, potentials, leads);
    for (int l = 0; l < system->lead_count; l++)
        if (!strcmp(system->lead_names[l], lead))
            return leads[l];
    return NAN;
}

static void standard_leads_obey_einthoven_and_goldberger(void **state) {
    const Bench *bench = *state;
    LeadSystem system;
    assert_ok(bench, load(bench, SYSTEMS("standard12"), LENGTH(SITES), NULL, &system));
    assert_int_equal(system.lead_count, 12);
    assert_int_equal(system.electrode_count, 9);
    for (int e = 0; e < 9; e++) {
        const double one = weight(&system, "I", SITES[e]), two = weight(&system, "II", SITES[e]);
        assert_near(weight(&system, "III", SITES[e]), two - one, 1e-15);
        assert_near(weight(&system, "aVR", SITES[e]), -(one + two) / 2, 1e-15);
        assert_near(weight(&system, "aVL", SITES[e]), one - two / 2, 1e-15);
        assert_near(weight(&system, "aVF", SITES[e]), two - one / 2, 1e-15);
    }
    assert_near(weight(&system, "I", "LA"), 1, 0);
    assert_near(weight(&system, "II", "LL"), 1, 0);
    assert_near(weight(&system, "V4", "LL"), -1.0 / 3, 0);
}

static void all_systems_go_together(void **state) {
    const Bench *bench = *state;
    LeadSystem system;
    assert_ok(bench,
              load(bench, SYSTEMS("standard12", "Frank", "mason_likar", "right_sided", "posterior"),
                   LENGTH(SITES), NULL, &system));
    assert_int_equal(system.lead_count, 12 + 3 + 12 + 4 + 3);
    assert_near(weight(&system, "mason_likar.I", "LA_ML"), 1, 0);
    assert_near(weight(&system, "V8", "V8"), 1, 0);
    for (int l = 0; l < system.lead_count; l++) {
        double sum = 0;
        for (int e = 0; e < system.electrode_count; e++)
            sum += weight(&system, system.lead_names[l], system.electrodes[e].name);
        assert_near(sum, 0, 1e-14);
    }
}

static void each_electrode_of_the_file_becomes_a_lead(void **state) {
    const Bench *bench = *state;
    LeadSystem system;
    assert_ok(bench, load(bench, SYSTEMS("standard12", "all_electrodes"), 9,
                          "Z;Name;Y;X\n3;v1;2;1,5\n0;back;0;0\n", &system));
    assert_int_equal(system.lead_count, 13); // V1 is there already
    assert_near(weight(&system, "back", "back"), 1, 0);
    assert_near(weight(&system, "back", "RA"), -1.0 / 3, 0);
    assert_near(system.electrodes[0].position.x[0], 1.5, 0); // the file wins over the landmark
    assert_near(weight(&system, "V1", "v1"), 1, 0);
}

static void rounded_weights_are_balanced(void **state) {
    const Bench *bench = *state;
    LeadSystem system;
    const char *path =
        bench_write(bench, "own.csv", "lead,RA,LA,LL,V1,V2\nA,-.333,-.333,-.333,1,\n");
    assert_ok(bench, load(bench, SYSTEMS(path), 4, NULL, &system));
    assert_near(weight(&system, "A", "V1") + 3 * weight(&system, "A", "RA"), 0, 1e-15);
    assert_near(weight(&system, "A", "V1"), 1, 1e-3);
}

static void bad_files_are_refused(void **state) {
    const Bench *bench = *state;
    LeadSystem system;
    static const char *const cases[][2] = {
        {"lead,RA,LA\nA,1,0\n", "own.csv:2: the weights of lead A add up to 1"},
        {"lead,RA,LA\nA,1/0,-1\n", "'1/0' is no weight"},
        {"lead,RA,LA\nA,1,-1\nA,-1,1\n", "own.csv:3: the name A is taken"},
        {"lead,RA,LA\nA,,\n", "no weights"},
        {"lead,RA,LA\n,1,-1\n", "no name"},
        {"lead,RA,LA\n*,1,-1\n", "go together"},
        {"lead,RA,nose\nA,1,-1\n", "needs the electrode nose"},
        {"lead,RA,LA\n", "no leads"}};
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(
            bench,
            load(bench, SYSTEMS(bench_write(bench, "own.csv", cases[i][0])), 9, NULL, &system),
            cases[i][1]);
    assert_refused(bench, load(bench, SYSTEMS("standrad12"), 9, NULL, &system), "'standard12'");
    assert_refused(bench, load(bench, SYSTEMS("standard12"), 0, "name,x,y,z\nRA,0,0,0\n", &system),
                   "needs the electrode LA, which");
    assert_refused(bench, load(bench, SYSTEMS("standard12"), 9, "name,x,y\nRA,0,0\n", &system),
                   "no column 'z'");
    assert_refused(bench,
                   load(bench, SYSTEMS("standard12"), 9, "name,x,y,z\nA,0,0,0\na,1,1,1\n", &system),
                   "already on line 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(standard_leads_obey_einthoven_and_goldberger),
        TEST(all_systems_go_together),
        TEST(each_electrode_of_the_file_becomes_a_lead),
        TEST(rounded_weights_are_balanced),
        TEST(bad_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
