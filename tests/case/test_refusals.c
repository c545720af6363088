#include "case/sample.h"

typedef struct {
    const char *input, *message;
} Refusal;

static void faults_in_the_file_are_named_with_their_line(void **state) {
    const Bench *bench = *state;
    static const Refusal refusals[] = {
        {"[sheme]", "case.ini:19: unknown section [sheme]; did you mean 'scheme'?"},
        {"stpe = 1", ":19: unknown key 'stpe' in [time]; did you mean 'step'?"},
        {"coupling = full", "it belongs in [scheme]"},
        {"Step = 1", ":19: 'Step' is given twice in [time], first on line 17"},
        {"[Torso.bath]", ":19: [torso.bath] is given twice, first on line 13"},
        {"[torso]", "needs a name; write [torso.NAME]"},
        {"[time.late]", "takes no name"},
        {"[solver", "no section title"},
        {"just words", ":19: 'just words' is not understood"},
        {"[solver]\nlinear =", ":20: solver.linear has no value"},
        {"[torso.lung]\nregions = 3", ":19: [torso.lung] lacks the key 'sigma'"},
        {"[cell.apex]\nresistance = 1", "lacks the key 'where' or 'regions'"},
        {"[fibres]\ndirection = 1, 0\nfile = a.lon", "has both 'direction' and 'file'"},
        {"[constants]\na = b\nb = 1", "unknown name 'b'"},
        {"[constants]\nlevel = 1", "a meaning for 'level' already"},
        {"[constants]\n2a = 1", "cannot be a name"},
        {"[constants]\nr = 5 mm", "give a bare number"},
        {"[constants]\nv = 1 V\n[initial]\nvm = v V", "has its unit already"},
        {"[study]\nlevels = 2", "nothing to measure its errors from"},
        {"[study.a]\ntime.step = 1", "a series of no study"},
        {"[study]\nlevels = 0\n[study.a]\nstudy.levels = 1", "a series cannot set"},
    };
    Case c;
    for (int i = 0; i < LENGTH(refusals); i++) {
        const char *text = arena_format(bench->arena, SAMPLE "%s", refusals[i].input);
        assert_refused(bench, parse_case(bench, text, "", 0, &c), refusals[i].message);
    }
    assert_refused(bench, parse_case(bench, "# nothing", "", 0, &c), "is empty");
    assert_refused(bench, parse_case(bench, "step = 1", "", 0, &c), "before any section");
}

static void check_overrides(const Bench *bench, const Refusal *refusals, int count) {
    Case c;
    for (int i = 0; i < count; i++)
        assert_refused(bench, parse_case(bench, SAMPLE, refusals[i].input, 0, &c),
                       refusals[i].message);
}

static void bad_and_missing_values_are_refused(void **state) {
    static const Refusal refusals[] = {
        {"step=1", "write section.key"},
        {"time=", "the section [time] is missing"},
        {"mesh.unit=", "lacks the key 'unit'"},
        {"mesh.unit=ms", "the wrong unit"},
        {"mesh.unit=10", "is no unit"},
        {"mesh.model=thorax\nmesh.unit=cm", "are in mm"},
        {"mesh.model=torax\nfibres.rule=ldrb", "did you mean 'thorax'?"},
        {"mesh.refine=1.5", "a whole number from 0"},
        {"time.step=0", "--set: time.step: '0' is out of range; it must be positive"},
        {"time.step=1e-300", "check the units"},
        {"heart.sigma_e=-1 mS/cm", "it must be positive"},
        {"heart.sigma_e_along=1", "lacks the key 'sigma_e_across'"},
        {"heart.sigma_e=1 + t", "cannot depend on t; it may use x, y, z"},
        {"heart.capacitance=x", "cannot depend on x; give a number"},
        {"heart.model=bidomian", "did you mean 'bidomain'?"},
        {"heart.model=prescribed", "needs a map of times"},
        {"cell.model=", "[cell] lacks the key 'model'"},
        {"cell.tau_in=1", "unknown key 'tau_in' in [cell] with the model passive"},
        {"initial.w=1", "unknown key 'w'"},
        {"initial.vm=depth", "name them in [anatomy]"},
        {"fibres.rule=ldrb", "name them in [anatomy]"},
        {"fibres.direction=0, 0, 0", "points nowhere"},
        {"probes.a=1,5, 2,5", "more than three parts"},
        {"probes.a=1,,2", "probes.a"},
        {"torso.bath.regions=wall", "'wall' is in both [heart] and [torso.bath]"},
        {"scheme.allow_unstable=maybe", "neither true nor false"},
        {"solver.tolerance=2", "less than 1"},
        {"boundary.b.point=0\nboundary.b.flux_e=1", "no area for a flux"},
        {"stimulus.s.where=1\nstimulus.s.duration=1\nstimulus.s.strength=1\nstimulus.s.count=2",
         "no period"},
    };
    check_overrides(*state, refusals, LENGTH(refusals));
}

static void a_misplaced_key_is_sent_only_where_it_keeps_its_meaning(void **state) {
    static const Refusal refusals[] = {
        {"cell.far.model=passive", "the heart has one cell model, which is set in [cell]"},
        {"tissue.a.model=passive", "the heart has one cell model"},
        {"stimulus.s.regions=wall", "a stimulus is placed with 'where'"},
        {"stimulus.s.surface=left", "a stimulus is placed with 'where'"},
        {"stimulus.s.end=5", "timed with 'start' and 'duration'"},
        {"boundary.b.where=x < 1", "placed with 'surface' or 'point'"},
        {"boundary.b.duration=2", "as a formula of t"},
        {"torso.bath.where=x < 1", "placed with 'regions'"},
        {"cell.where=x < 1", "add a section [cell.NAME]"},
        {"tissue.a.resistance=1", "set in a section [cell.NAME]"},
        {"tissue.a.sigma_i=1", "applies to the whole heart and may be a formula"},
        {"output.step=1", "'ecg_interval'"},
        {"torso.bath.model=passive", "choose from regions, sigma"},
        {"fibres.angle=60", "choose from direction"},
        {"heart.file=a.msh", "choose from regions"},
        {"scheme.model=monodomain", "it belongs in [heart]"},
        {"time.method=bdf2", "it belongs in [scheme]"},
        {"solver.method=discontinuous", "it belongs in [space]"},
        {"torso.bath.tolerance=1e-6", "it belongs in [solver]"},
        {"time.include=base", "above the first section"},
    };
    check_overrides(*state, refusals, LENGTH(refusals));
}

static void senseless_combinations_are_refused_with_the_reason(void **state) {
    static const Refusal refusals[] = {
        {"scheme.coupling=dirichlet_neumann", "allow_unstable"},
        {"scheme.theta=0.4", "allow_unstable"},
        {"scheme.theta=0\nscheme.allow_unstable=true", "theta = 0"},
        {"scheme.splitting=jacobi\nscheme.method=bdf2", "lags both potentials"},
        {"scheme.splitting=jacobi\nscheme.theta=0.5", "lags both potentials"},
        {"scheme.flux=facewise", "robin2 extrapolates"},
        {"scheme.flux=facewise\nscheme.coupling=robin\nspace.method=discontinuous",
         "not offered with the discontinuous"},
        {"scheme.coupling=lead_field", "which a bidomain needs"},
        {"scheme.coupling=lead_field\nheart.model=monodomain", "the case has none"},
        {"scheme.coupling=lead_field\nheart.model=monodomain\nleads.system=frank\nsource."
         "extracellular=x",
         "no sources"},
        {"space.degree=2", "degree 1 only"},
        {"space.method=discontinuous\nscheme.coupling=full", "only a Robin condition"},
        {"space.method=discontinuous\nscheme.mass=lumped", "lumping"},
        {"space.method=discontinuous\nheart.model=eikonal", "eikonal and prescribed"},
        {"leads.system=frank\ntorso.bath=", "leads need a torso"},
    };
    check_overrides(*state, refusals, LENGTH(refusals));
    sample_with(*state,
                "scheme.coupling=dirichlet_neumann\nscheme.theta=0.4\nscheme.allow_unstable=yes");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(faults_in_the_file_are_named_with_their_line),
        TEST(bad_and_missing_values_are_refused),
        TEST(a_misplaced_key_is_sent_only_where_it_keeps_its_meaning),
        TEST(senseless_combinations_are_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
