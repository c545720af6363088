#include "cell/membrane.h"

// A stretch in which the model moves briskly and crosses none of its switches.
typedef struct {
    const char *model;
    double v, time;
    int steps;
} Stretch;

static const Stretch stretches[] = {
    {"mitchell_schaeffer", -40, 3, 128},
    {"fitzhugh_nagumo", 0.2, 0.1, 128},
    {"cubic", 0.4, 0.3, 128},
    {"passive", 1, 1, 128},
    {"ten_tusscher_2006", -30, 0.3, 64},
};

static double run_stretch(const Bench *bench, const Stretch *stretch, TimeScheme scheme,
                          int steps) {
    Membrane cell = membrane_at_rest(bench, cell_model_named(stretch->model), 1);
    cell.v[0] = stretch->v;
    lone_run(&cell, scheme, stretch->time, steps);
    return cell.v[0];
}

static void each_scheme_has_its_order_and_the_same_limit(void **state) {
    static const int orders[SCHEMES] = {1, 1, 2, 4, 2, 1, 2, 1, 2, 1, 1};
    for (const Stretch *at = stretches; at < stretches + LENGTH(stretches); at++) {
        const double limit = run_stretch(*state, at, SCHEME_RK4, 32 * at->steps);
        // The kinks of a table hide orders above 2, and its values are not quite Newton's.
        const bool tabulated = cell_model_named(at->model)->kernels->tabulate;
        for (TimeScheme scheme = 0; scheme < SCHEMES; scheme++) {
            double v[3];
            for (int k = 0; k < 3; k++)
                v[k] = run_stretch(*state, at, scheme, at->steps << k);
            if (!(tabulated && scheme == SCHEME_RK4))
                assert_near(log2(fabs((v[0] - v[1]) / (v[1] - v[2]))), orders[scheme], 0.15);
            const double correction = (v[2] - v[1]) / (exp2(orders[scheme]) - 1);
            assert_near(v[2] + correction, limit, 0.1 * fabs(correction) + (tabulated ? 2e-3 : 0));
        }
    }
}

static void the_slope_is_the_derivative_of_the_current(void **state) {
    for (const Stretch *at = stretches; at < stretches + LENGTH(stretches); at++) {
        Membrane cell = membrane_at_rest(*state, cell_model_named(at->model), 1);
        cell.v[0] = at->v;
        lone_run(&cell, SCHEME_RUSH_LARSEN, at->time, at->steps);
        const double step = at->time / 8, theta = 0.6, nudge = 1e-4 * fabs(at->v);
        double currents[3], slopes[3];
        for (int k = 0; k < 3; k++) {
            const double v = 1.1 * cell.v[0] + (k - 1) * nudge;
            assert_true(cells_try_theta(cell.cells, (TrialPotentials){cell.v, &v, cell.v}, step,
                                        theta, currents + k, slopes + k));
        }
        assert_near((currents[2] - currents[0]) / (2 * nudge * theta * slopes[1]), 1, 1e-6);
    }
}

static void a_trial_that_is_not_a_number_has_no_solution(void **state) {
    Membrane cell = membrane_at_rest(*state, cell_model_named("cubic"), 1);
    assert_false(cells_try_theta(cell.cells, (TrialPotentials){cell.v, &(double){NAN}, cell.v}, 0.1,
                                 1, cell.current, cell.slope));
}

static void newtons_current_does_not_jump_at_the_gate(void **state) {
    Membrane cell = membrane_at_rest(*state, cell_model_named("mitchell_schaeffer"), 1);
    double below, above;
    assert_true(cells_try_theta(cell.cells,
                                (TrialPotentials){cell.v, &(double){-67 - 1e-9}, cell.v}, 1, 1,
                                &below, cell.slope));
    assert_true(cells_try_theta(cell.cells,
                                (TrialPotentials){cell.v, &(double){-67 + 1e-9}, cell.v}, 1, 1,
                                &above, cell.slope));
    assert_near(below, above, 1e-8);
}

static void mitchell_schaeffer_steps_as_published(void **state) {
    Membrane cells = membrane_at_rest(*state, cell_model_named("mitchell_schaeffer"), 2);
    double *w = cells_state(cells.cells, 0);
    w[0] = w[1] = 0.5;
    cells_step(cells.cells, (const double[]){-70, -20}, 0.25, cells.current);
    assert_near(w[0], (0.5 + 0.25 / 100) / (1 + 0.25 / 100), 1e-15);
    assert_near(w[1], 0.5 / (1 + 0.25 / 140), 1e-15);
    assert_near(cells.current[0], (0.1 / 90 - w[0] * 0.01 * 0.9 / 4.5) / 1e-3, 1e-13);
    assert_near(cells.current[1], (0.6 / 90 - w[1] * 0.36 * 0.4 / 4.5) / 1e-3, 1e-13);
}

static void cubic_is_linearised_as_by_botta_and_calafa(void **state) {
    const double v = 0.3, w = 0.2, step = 0.01, factor = 19.5 * (v - 0.013) * (v - 1);
    const double damping = 1 + step * 1.2 * 0.1;
    Membrane cell = membrane_at_rest(*state, cell_model_named("cubic"), 1);
    cells_state(cell.cells, 0)[0] = w;
    cells_linearise(cell.cells, &v, step, true, cell.slope, cell.current);
    assert_near(*cell.slope, factor + step * 1.2 / damping, 1e-14);
    assert_near(*cell.current, w / damping, 1e-14);
    cells_finish_linearised(cell.cells, &v, &(double){0.4}, step);
    assert_near(cells_state(cell.cells, 0)[0], (w + step * 1.2 * 0.4) / damping, 1e-15);

    cells_state(cell.cells, 0)[0] = w;
    cells_linearise(cell.cells, &v, step, false, cell.slope, cell.current);
    assert_near(*cell.slope, factor, 1e-14);
    assert_near(*cell.current, (w + step * 1.2 * v) / damping, 1e-14);
}

static void scar_only_relaxes_under_every_scheme(void **state) {
    for (const Stretch *at = stretches; at < stretches + LENGTH(stretches); at++) {
        for (TimeScheme scheme = 0; scheme < SCHEMES; scheme++) {
            Membrane cell = membrane_plan(*state, cell_model_named(at->model), 1);
            cell.setup.scar = &(bool){true};
            membrane_start(*state, &cell);
            const double rest = cell.v[0];
            lone_run(&cell, scheme, at->time, at->steps);
            assert_near(cell.v[0], rest, 1e-11);
            cell.v[0] = at->v;
            lone_run(&cell, scheme, at->time, at->steps);
            const double leak = cell.cells->scars[0].leak;
            assert_true(leak > 0);
            assert_near((cell.v[0] - rest) / (at->v - rest), exp(-leak * at->time), 0.01);
        }
    }
}

// How often V turns round in one beat: a few times, unless it oscillates.
static int turns_in_a_beat(const Bench *bench, const CellModel *model, TimeScheme scheme,
                           double step) {
    Membrane cell = membrane_at_rest(bench, model, 1);
    const CellTraits traits = cells_traits(cell.cells);
    const double span = traits.high - traits.low;
    int turns = 0;
    double last_change = 0;
    cell.v[0] += 0.3 * span;
    for (int n = 0; n * step < 500 && isfinite(cell.v[0]); n++) {
        const double before = cell.v[0];
        lone_run(&cell, scheme, step, 1);
        const double change = cell.v[0] - before;
        turns += change * last_change < 0 && fabs(change) > 0.02 * span;
        last_change = change;
    }
    return isfinite(cell.v[0]) ? turns : INT32_MAX;
}

static void the_step_limit_parts_stable_from_unstable(void **state) {
    const CellModel *model = cell_model_named("mitchell_schaeffer");
    assert_near(cells_traits(membrane_at_rest(*state, model, 1).cells).step_limit, 1.06, 0.005);
    assert_true(turns_in_a_beat(*state, model, SCHEME_SEMI_IMPLICIT, 1) < 10);
    assert_true(turns_in_a_beat(*state, model, SCHEME_SEMI_IMPLICIT, 1.25) > 20);
}

static void a_beat_completes_just_below_the_reaction_limit(void **state) {
    for (const CellModel *const *model = cell_models; *model; model++) {
        for (ReactionMethod method = REACTION_EULER; method <= REACTION_RUSH_LARSEN2; method++) {
            Membrane cell = membrane_at_rest(*state, *model, 1);
            const CellTraits traits = cells_traits(cell.cells);
            const double rest = cell.v[0], span = fmax(1, traits.high - traits.low);
            const double step = 0.9 * cells_reaction_step_limit(cell.cells, method);
            cell.v[0] += 0.3 * span;
            cells_react(cell.cells, method, (int)ceil(450 / step), 450, NULL, cell.v);
            assert_near(cell.v[0], rest, 0.01 * span);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_scheme_has_its_order_and_the_same_limit),
        TEST(the_slope_is_the_derivative_of_the_current),
        TEST(a_trial_that_is_not_a_number_has_no_solution),
        TEST(newtons_current_does_not_jump_at_the_gate),
        TEST(mitchell_schaeffer_steps_as_published),
        TEST(cubic_is_linearised_as_by_botta_and_calafa),
        TEST(scar_only_relaxes_under_every_scheme),
        TEST(the_step_limit_parts_stable_from_unstable),
        TEST(a_beat_completes_just_below_the_reaction_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
