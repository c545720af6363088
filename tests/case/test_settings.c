#include "base/text.h"
#include "case/sample.h"

static void values_come_in_the_programs_units(void **state) {
    const Bench *bench = *state;
    const Case c = sample_with(bench, "");
    assert_string_equal(c.mesh.file, "in/a.msh");
    assert_near(c.mesh_scale, 0.1, 1e-16);
    assert_near(c.heart.surface_to_volume, 500, 0);
    assert_near(c.heart.capacitance, 1e-3, 1e-18);
    assert_near(c.heart.sigma_i[AXIS_NORMAL].factor, 3e-3, 1e-18);
    assert_near(c.heart.sigma_e[AXIS_ACROSS].factor, 2e-3, 1e-18);
    assert_near(c.cell.base.parameters[0].factor, 2000, 0);
    assert_int_equal(c.step_count, 10000);
    assert_string_equal(c.torsos[0].regions.names[1], "7");
    assert_string_equal(c.output.directory, "case.out");
    assert_int_equal(case_origin(&c, "heart", "sigma_e").line, 9);
    assert_int_equal(case_origin(&c, "heart", "model").line, 4);
    assert_int_equal(bench->report->warning_count, 0);
}

static void defaults_follow_the_model_and_the_method(void **state) {
    const Bench *bench = *state;
    Case c = sample_with(bench, "");
    assert_true(c.scheme.coupling == COUPLING_ROBIN2 && c.scheme.robin_gamma == 1);
    assert_true(c.scheme.splitting == SPLITTING_GAUSS_SEIDEL && c.output.ecg_every == 1);
    assert_false(c.leads.wanted || c.anatomy.given || c.fibres.direction[0].given);
    assert_near(c.fibres.direction[0].factor, 1, 0);
    c = sample_with(bench, "scheme.coupling=Robin\nscheme.method=quasi-implicit\nscheme.theta=0.5");
    assert_true(c.scheme.theta == 1 && warned(bench, "theta has no effect"));
    assert_true(c.scheme.robin_gamma == 0.1 && c.scheme.splitting == SPLITTING_COUPLED);
    c = sample_with(bench, "heart.model=eikonal\nheart.sigma_i_along=2\nheart.sigma_i_across=0.5\n"
                           "heart.sigma_e=1e9\nheart.velocity_along=1 m/s");
    assert_true(c.scheme.coupling == COUPLING_FULL && !c.cell.model);
    assert_near(c.heart.velocity[AXIS_NORMAL], 0.05, 1e-9);
    assert_true(warned(bench, "case.ini:10: [cell] has no effect with heart.model = eikonal"));
}

static void the_thorax_brings_its_unit_surfaces_and_leads(void **state) {
    const Case c = sample_with(*state, "mesh.model=thorax\nmesh.unit=\ninitial.vm=depth\n"
                                       "geometry.wall=1.2 cm\ngeometry.tilt=pi rad");
    assert_true(!c.mesh.file && c.leads.wanted && c.anatomy.given);
    assert_near(c.mesh_scale, 0.1, 1e-16);
    assert_string_equal(c.anatomy.rv_endo.names[0], "rv_endo");
    assert_string_equal(c.leads.systems.names[0], "standard12");
    assert_near(c.mesh.parameters[0].value, 12, 1e-12);
    assert_near(c.mesh.parameters[1].value, 180, 1e-12);
}

static void constants_see_the_level_and_each_other(void **state) {
    const Bench *bench = *state;
    Case c;
    assert_ok(bench,
              parse_case(bench, SAMPLE "[constants]\nr = 2^level\nR = 3 * r\nT = 2 s\nidle = 1",
                         "time.step=R / r^2\ntime.end=T\nmesh.refine=level", 2, &c));
    assert_near(c.step, 0.75, 0);
    assert_int_equal(c.mesh.refine, 2);
    assert_int_equal(c.step_count, 2667);
    assert_true(warned(bench, "taken as 2000.25 ms") && warned(bench, "constant idle"));
}

static void lists_split_at_top_level_commas(void **state) {
    const Case c = sample_with(*state, "fibres.direction=min(x, y), 2\nprobes.a=(1, max(2, 3), 4)\n"
                                       "probes.b=1, 2 cm\nheart.regions=1 2 3\n"
                                       "leads.system=Frank, 'my, own.csv'");
    assert_near(field_value(&c.fibres.direction[0], &(Coordinates){.position = {{5, 4, 0}}}, 0), 4,
                0);
    assert_near(c.probes[0].point.position.x[1], 3, 0);
    assert_int_equal(c.probes[1].point.coordinates, 2);
    assert_near(c.probes[1].point.position.x[0], 10, 1e-12);
    assert_int_equal(c.heart.regions.count, 3);
    assert_string_equal(c.leads.systems.names[0], "frank");
    assert_string_equal(c.leads.systems.names[1], "in/my, own.csv");
}

static void overrides_add_replace_and_remove(void **state) {
    const Bench *bench = *state;
    Case c =
        sample_with(bench, "time.end=5\nTime.End=2\nstimulus.s.where=x<1\nstimulus.s.duration=0.2\n"
                           "stimulus.s.strength=9 uA/cm3\nstimulus.s.period=0.9\ntorso.bath=");
    assert_true(c.step_count == 20 && c.torso_count == 0 && c.stimuli[0].count == 3);
    c = sample_with(bench, "torso.bath.regions=\ntorso.bath.sigma=\nscheme.theta=");
    assert_true(c.torso_count == 0 && warned(bench, "no scheme.theta to remove"));
}

static void a_series_holds_overrides(void **state) {
    const Bench *bench = *state;
    Case c;
    assert_ok(
        bench,
        parse_case(bench,
                   SAMPLE
                   "[study]\nlevels = 3\n[study.gamma 0.1]\n"
                   "scheme.robin_gamma = 0.1\ntorso.bath =\n[study.reference]\ntime.step = 0.01",
                   "study.gamma 0.1.scheme.robin_gamma=2", 0, &c));
    assert_true(c.study.levels == 3 && c.study.series_count == 1);
    assert_int_equal(c.study.series[0].override_count, 2);
    assert_string_equal(c.study.series[0].overrides[0].value, "2");
    assert_string_equal(c.study.reference->overrides[0].name, "time.step");
}

static void settings_without_effect_are_warned_of_and_such_defaults_left_out(void **state) {
    const Bench *bench = *state;
    const Case c = sample_with(bench, "scheme.coupling=full\nscheme.robin_gamma=0.1");
    assert_int_equal(bench->report->warning_count, 1);
    assert_true(warned(bench, "scheme.robin_gamma has no effect"));
    for (int i = 0; i < c.resolved_count; i++)
        assert_string_not_equal(c.resolved[i].key, "split_fraction");
    sample_with(bench, "heart.sigma_i_along=2\nheart.sigma_i_across=1");
    assert_true(warned(bench, "no fibres are given"));
}

static void a_case_without_units_says_so(void **state) {
    const Bench *bench = *state;
    assert_non_null(sample_with(bench, "").mesh_scale_origin.file);
    const Case c = sample_with(
        bench, "heart.surface_to_volume=1\nheart.capacitance=1\nheart.sigma_i=1\n"
               "heart.sigma_e=1\ncell.resistance=1\ntorso.bath=\ntime.step=1\ntime.end=1");
    assert_null(c.mesh_scale_origin.file);
}

static void typing_habits_change_nothing(void **state) {
    const Bench *bench = *state;
    Case c;
    assert_ok(
        bench,
        parse_case(
            bench,
            "; title\n  [ MESH ]  # note\n\tFile: \"my #1\\a.msh\" ; "
            "note\nUNIT='mm'\n[Heart]\nregions=“wall”\n"
            "surface_to_volume = 50/mm\ncapacitance=1µF/cm²\nsigma_i = 1 + \\ # one\n  2 mS/cm\n"
            "sigma_e = "
            "2mS/cm;c\n[cell]\nmodel=PASSIVE\nresistance=2e3\n[time]\nstep=100us\nend=1000.",
            "", 0, &c));
    assert_string_equal(c.mesh.file, "in/my #1/a.msh");
    assert_string_equal(c.heart.regions.names[0], "wall");
    assert_near(c.heart.surface_to_volume, 500, 1e-12);
    assert_near(c.heart.sigma_i[0].factor, 3e-3, 1e-18);
    assert_int_equal(c.heart.sigma_e[0].origin.line, 11);
    assert_int_equal(c.step_count, 10000);
}

static void the_shared_cases_are_read_without_a_warning(void **state) {
    const Bench *bench = *state;
    const char *const names[] = {"human", "human_map", "line", "spheres", "toy"};
    for (int i = 0; i < LENGTH(names); i++) {
        const char *path =
            shared_file(bench->arena, arena_format(bench->arena, "cases/%s.ini", names[i]));
        if (!path)
            skip();
        CaseText text;
        Case c;
        Comm alone = {.size = 1, .traffic = &(CommCounters){0}};
        assert_ok(bench, case_read(bench->arena, &alone, path, bench->report, &text));
        assert_ok(bench, case_parse(bench->arena, &text, NULL, 0, 0, bench->report, &c));
        assert_int_equal(bench->report->warning_count, 0);
    }
}

static void a_shock_that_cannot_reach_the_membrane_is_warned_of(void **state) {
    const Bench *bench = *state;
    static const struct {
        const char *settings;
        int warnings;
    } cases[] = {
        {"boundary.a.potential=t < 2 ? 3000 : 0", 1},
        {"boundary.a.potential=3 V\nboundary.b.surface=b\nboundary.b.potential=0", 1},
        {"boundary.a.flux_e=1", 1},
        {"boundary.a.potential=0\nsource.extracellular=x", 1},
        {"boundary.a.potential=5", 0}, // a lone constant potential is a ground
        {"boundary.a.flux_i=1", 0},
        {"boundary.a.flux_e=1\nexact.ue=x", 0},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        const char *settings =
            arena_format(bench->arena, "boundary.a.surface=a\n%s", cases[i].settings);
        sample_with(bench, settings);
        assert_int_equal(bench->report->warning_count, 0);
        sample_with(bench, arena_format(bench->arena, "%s\nheart.model=monodomain", settings));
        assert_int_equal(bench->report->warning_count, cases[i].warnings);
        assert_int_equal(warned(bench, "does not reach V_m, without heart.model = bidomain"),
                         cases[i].warnings);
    }
    sample_with(bench, "boundary.a.surface=a\nboundary.a.flux_e=1\nscheme.coupling=uncoupled");
    assert_true(warned(bench, "flux_e cannot reach V_m from the torso"));
}

static void only_a_built_in_mesh_without_a_fibre_file_is_cached(void **state) {
    const Bench *bench = *state;
#define BOX "mesh.cache_file=m.nc\nmesh.model=box\n"
    assert_string_equal(sample_with(bench, BOX).mesh_cache_file, "in/m.nc");
    assert_null(sample_with(bench, BOX "fibres.file=a.lon").mesh_cache_file);
    assert_null(sample_with(bench, BOX "mesh.file=a.geo").mesh_cache_file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(values_come_in_the_programs_units),
        TEST(defaults_follow_the_model_and_the_method),
        TEST(the_thorax_brings_its_unit_surfaces_and_leads),
        TEST(constants_see_the_level_and_each_other),
        TEST(lists_split_at_top_level_commas),
        TEST(overrides_add_replace_and_remove),
        TEST(a_series_holds_overrides),
        TEST(settings_without_effect_are_warned_of_and_such_defaults_left_out),
        TEST(a_case_without_units_says_so),
        TEST(typing_habits_change_nothing),
        TEST(a_shock_that_cannot_reach_the_membrane_is_warned_of),
        TEST(only_a_built_in_mesh_without_a_fibre_file_is_cached),
        TEST(the_shared_cases_are_read_without_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
