// Every instruction set against the reference equations.
#include "cell/membrane.h"

enum { POINTS = 5 * CELL_BLOCK + 3 };

// Each point has parameters of its own, and has been held for a while at its own potential.
static Membrane scattered(Bench *bench, const CellModel *model, SimdLevel level) {
    bench->random = 1;
    Membrane membrane = membrane_plan(bench, model, POINTS);
    for (int c = 0; c < model->parameter_count; c++) {
        double *values = membrane_parameter(bench, &membrane, model->parameters[c].name);
        for (int i = 0; i < POINTS; i++)
            values[i] =
                model->parameters[c].choices ? i % 3 : values[i] * (1 + bench_random(bench) / 20);
    }
    membrane_start(bench, &membrane);
    membrane.cells->level = level;
    const CellTraits traits = cells_traits(membrane.cells);
    const double span = traits.high > traits.low ? traits.high - traits.low : 1;
    for (int i = 0; i < POINTS; i++) // far enough to leave any table
        membrane.v[i] = traits.low + span * (2.4 * bench_random(bench) - 0.5);
    for (int n = 0; n < 20; n++)
        cells_step(membrane.cells, membrane.v, 0.02, membrane.current);
    return membrane;
}

static void check_point(const Membrane *at, Index point, const CellRates *rates, double tolerance) {
    const CellModel *model = at->setup.model;
    const int i = point % CELL_BLOCK;
    double p[CELL_CONSTANTS];
    Complex y[MAX_CELL_STATES], drive[MAX_CELL_STATES], decay[MAX_CELL_STATES];
    point_arrays_at(at->cells->constants, point, p);
    for (int s = 0; s < model->state_count; s++)
        y[s] = cells_state(at->cells, s)[point];
    const double v = at->v[point];
    const double current = creal(model->kernels->equations(p, v, v, y, drive, decay));
    assert_near(rates->current[i], current, tolerance * (1 + fabs(current)));
    if (model->kernels->tabulate && v > -40.125 && v < -40)
        return; // the table bridges the jump of the sodium gates
    for (int s = 0; s < model->state_count; s++) {
        assert_near(rates->drive[s][i], creal(drive[s]), tolerance * (cabs(drive[s]) + 1e-6));
        assert_near(rates->decay[s][i], creal(decay[s]), tolerance * cabs(decay[s]));
    }
}

static void check_level(Bench *bench, SimdLevel level) {
    if (level > simd_level())
        skip();
    for (const CellModel *const *model = cell_models; *model; model++) {
        Membrane ours = scattered(bench, *model, level);
        for (BlockIterator at = blocks_begin(ours.cells); blocks_next(&at);) {
            const CellRates *rates = block_rates_at(ours.cells, &at.block, ours.v + at.first);
            for (int i = 0; i < at.block.count; i++)
                check_point(&ours, at.first + i, rates, (*model)->kernels->tabulate ? 4e-4 : 1e-12);
        }
        Membrane portable = scattered(bench, *model, SIMD_PORTABLE);
        for (ReactionMethod method = REACTION_EULER; method <= REACTION_RK4; method++) {
            const double step = method == REACTION_RUSH_LARSEN ? 0.02 : 1e-7;
            cells_react(ours.cells, method, 2, step, NULL, ours.v);
            cells_react(portable.cells, method, 2, step, NULL, portable.v);
        }
        for (int i = 0; i < POINTS; i++)
            assert_near(ours.v[i], portable.v[i], 1e-10);
    }
}

static void portable_kernels_match_the_reference(void **state) {
    check_level(*state, SIMD_PORTABLE);
}

static void avx2_kernels_match_the_reference(void **state) {
    check_level(*state, SIMD_AVX2);
}

static void avx512_kernels_match_the_reference(void **state) {
    check_level(*state, SIMD_AVX512);
}

// Newton's method uses the reference equations, and Runge-Kutta the table.
static void the_table_leaves_a_human_beat_unchanged(void **state) {
    const CellModel *model = cell_model_named("ten_tusscher_2006");
    Membrane plain = membrane_at_rest(*state, model, 1), fast = membrane_at_rest(*state, model, 1);
    plain.v[0] = fast.v[0] = -35;
    double worst = 0;
    for (int time = 0; time < 400; time++) {
        lone_run(&plain, SCHEME_CRANK_NICOLSON, 1, time < 3 ? 2000 : 40);
        lone_run(&fast, SCHEME_RK2, 1, 1000);
        worst = fmax(worst, fabs(plain.v[0] - fast.v[0]));
    }
    assert_near(worst, 0, 0.01);
}

static void exp_and_log_match_the_c_library(void **state) {
    for (int n = 0; n < 100000; n++) {
        const double x = (2 * bench_random(*state) - 1) * (n % 2 ? 690 : 1), y = exp(x);
        assert_near(real_exp(x), y, 1e-15 * y);
        assert_near(real_log(y), log(y), 1e-15 * fabs(log(y)));
    }
    assert_true(isnan(real_exp(NAN)) && isnan(real_log(NAN)) && isnan(real_log(-1)));
    assert_true(real_exp(-1e9) < 1e-300 && real_exp(1e9) > 1e300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(portable_kernels_match_the_reference), TEST(avx2_kernels_match_the_reference),
        TEST(avx512_kernels_match_the_reference),   TEST(the_table_leaves_a_human_beat_unchanged),
        TEST(exp_and_log_match_the_c_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
