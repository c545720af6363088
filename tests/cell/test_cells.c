#include "cell/membrane.h"
#include "cell/models/ten_tusscher_equations.h"

static const char *const ischaemic_models[] = {"mitchell_schaeffer", "ten_tusscher_2006"};

typedef struct {
    double peak, duration;
} Shape;

// Fires all points and follows one of them until it has recovered.
static Shape beat_of(const Bench *bench, Membrane *membrane, Index point) {
    const double step = 5 * cells_pulse(membrane->cells).step;
    membrane_fire(bench, membrane);
    Shape shape = {membrane->v[point], 0};
    for (; membrane->v[point] > point_array_at(membrane->cells->recovery, point);
         shape.duration += step) {
        assert_true(shape.duration < 1000);
        membrane_run(membrane, step, step / 5, NULL);
        shape.peak = fmax(shape.peak, membrane->v[point]);
    }
    return shape;
}

static void every_model_rests_until_a_positive_stimulus_fires_it(void **state) {
    for (const CellModel *const *model = cell_models; *model; model++) {
        Membrane cell = membrane_at_rest(*state, *model, 1);
        const CellTraits traits = cells_traits(cell.cells);
        const double rest = cell.v[0], span = traits.high - traits.low;
        membrane_run(&cell, 50, 0.02, NULL);
        assert_near(cell.v[0], rest, 1e-3 * span);
        if (isnan(traits.threshold))
            continue;
        const Shape shape = beat_of(*state, &cell, 0);
        assert_true(shape.peak > traits.threshold);
        assert_near(shape.peak, traits.high, 0.1 * span);
    }
}

static void fitzhugh_nagumo_rests_at_its_fixed_point(void **state) {
    Bench *bench = *state;
    Membrane cells = membrane_plan(bench, cell_model_named("fitzhugh_nagumo"), 200);
    double *beta = membrane_parameter(bench, &cells, "beta");
    double *gamma = membrane_parameter(bench, &cells, "gamma");
    for (int i = 1; i < 200; i++) {
        beta[i] = 6 * bench_random(bench) - 3;
        gamma[i] = i % 10 ? 4 * bench_random(bench) : 0;
    }
    membrane_start(bench, &cells);
    const double *w = cells_state(cells.cells, 0);
    assert_near(cells.v[0], -1.2879, 1e-4);
    assert_near(w[0], -0.5758, 1e-4);
    for (int i = 0; i < 200; i++)
        assert_near(cells.v[i] + beta[i], gamma[i] * w[i], 1e-12);
}

static void ischaemia_raises_the_rest_and_cuts_the_beat(void **state) {
    for (int m = 0; m < LENGTH(ischaemic_models); m++) {
        Shape shapes[3];
        double rests[3];
        for (int k = 0; k < 3; k++) {
            Membrane cell = membrane_plan(*state, cell_model_named(ischaemic_models[m]), 1);
            cell.setup.ischaemia = &(double){k / 2.0};
            membrane_start(*state, &cell);
            rests[k] = cell.v[0];
            membrane_run(&cell, 200, 0.05, NULL);
            assert_near(cell.v[0], rests[k], 0.3); // as the concentrations drift
            shapes[k] = beat_of(*state, &cell, 0);
            assert_true(shapes[k].peak > cells_traits(cell.cells).threshold + 10);
            assert_true(k == 0 || shapes[k].peak < shapes[k - 1].peak - 3);
        }
        assert_near(rests[2] - rests[0], 13, 3);
        assert_near(shapes[2].duration / shapes[0].duration, 0.65, 0.1);
    }
}

// A cable of 4 cm, half of it ischaemic, with the diffusivity along the fibres.
static void an_ischaemic_border_does_not_fire_by_itself(void **state) {
    enum { NODES = 80 };
    const double step = 0.1, diffusion = 3e-3 * step / (0.05 * 0.05);
    for (int variant = 0; variant < 8; variant++) {
        const double border = variant & 2 ? 10 : 1, severity = variant & 4 ? 0.6 : 1;
        double ischaemia[NODES], before[NODES];
        for (int i = 0; i < NODES; i++)
            ischaemia[i] = severity * fmin(1, fmax(0, (i - 40) / border));
        Membrane cable =
            membrane_plan(*state, cell_model_named(ischaemic_models[variant & 1]), NODES);
        cable.setup.ischaemia = ischaemia;
        membrane_start(*state, &cable);
        for (int n = 0; n < 5000; n++) {
            membrane_run(&cable, step, step, NULL);
            memcpy(before, cable.v, sizeof before);
            for (int i = 1; i < NODES; i++) {
                cable.v[i] += diffusion * (before[i - 1] - before[i]);
                cable.v[i - 1] -= diffusion * (before[i - 1] - before[i]);
                assert_true(before[i] < -60);
            }
        }
        assert_true(cable.v[NODES - 1] - cable.v[0] > 9 * severity);
    }
}

static void contradictions_are_refused(void **state) {
    const Bench *bench = *state;
    Cells *cells;
    Membrane plan = membrane_plan(bench, cell_model_named("mitchell_schaeffer"), 3);
    membrane_parameter(bench, &plan, "v_min")[2] = -60;
    assert_refused(bench, cells_create(bench->arena, &plan.setup, NOWHERE, bench->report, &cells),
                   "v_min < v_gate < v_max");
    plan = membrane_plan(bench, cell_model_named("cubic"), 2);
    plan.setup.ischaemia = (const double[]){0, 0.5};
    assert_refused(bench, cells_create(bench->arena, &plan.setup, NOWHERE, bench->report, &cells),
                   "no ischaemic form");
}

static void a_rank_may_have_no_points(void **state) {
    const Bench *bench = *state;
    Membrane none = membrane_at_rest(bench, cell_model_named("ten_tusscher_2006"), 0);
    cells_step(none.cells, none.v, 0.1, none.current);
    membrane_run(&none, 1, 0.1, NULL);
    assert_ok(bench, membrane_pace(bench, &none, 2, 500));
    assert_true(cells_traits(none.cells).step_limit == INFINITY);
    assert_true(cells_traits(none.cells).high == -INFINITY);
}

static Membrane paced_gradient(const Bench *bench, Index first, Index count) {
    Membrane cells = membrane_plan(bench, cell_model_named("mitchell_schaeffer"), count);
    double *tau_close = membrane_parameter(bench, &cells, "tau_close");
    for (Index i = 0; i < count; i++)
        tau_close[i] = 100 + (first + i) * (50.0 / 99991);
    membrane_start(bench, &cells);
    assert_ok(bench, membrane_pace(bench, &cells, 5, 500));
    return cells;
}

static void pacing_in_groups_is_close_and_ignores_the_partition(void **state) {
    Membrane all = paced_gradient(*state, 0, 100000);
    for (Index point = 0; point < 100000; point += 9973) {
        const double w = cells_state(all.cells, 0)[point];
        assert_near(cells_state(paced_gradient(*state, point, 1).cells, 0)[0], w, 1e-12);

        Membrane cell = membrane_plan(*state, all.setup.model, 1);
        membrane_parameter(*state, &cell, "tau_close")[0] = 100 + point * (50.0 / 99991);
        membrane_start(*state, &cell);
        for (int beat = 0; beat < 5; beat++) {
            membrane_fire(*state, &cell);
            membrane_run(&cell, 499, 0.02, NULL);
        }
        assert_true(w < 0.97);
        assert_near(w, cells_state(cell.cells, 0)[0], 0.005);
        assert_near(all.v[point], cell.v[0], 0.01);
    }
}

static void pacing_refuses_a_period_shorter_than_its_pulse(void **state) {
    const Bench *bench = *state;
    Membrane cell = membrane_at_rest(bench, cell_model_named("mitchell_schaeffer"), 1);
    assert_refused(bench, membrane_pace(bench, &cell, 3, 0.8), "every 0.8 ms");
}

// The pulse of a passive cell is 0.42 mV, and a membrane that does not leak adds them up.
static void every_pacing_pulse_delivers_its_charge(void **state) {
    const Bench *bench = *state;
    Membrane cell = membrane_plan(bench, cell_model_named("passive"), 1);
    *membrane_parameter(bench, &cell, "resistance") = 1e20;
    membrane_start(bench, &cell);
    assert_ok(bench, membrane_pace(bench, &cell, 7, 3.333));
    assert_near(cell.v[0], 7 * 0.42, 1e-12);
}

static double with_bound(double calcium, double buffer, double affinity) {
    return calcium + buffer * calcium / (calcium + affinity);
}

// All ions in the cell less the charge on its membrane, in mmol/l of cytosol.
static double net_charge(const Membrane *cell) {
    double *const *y = cell->cells->states;
    const double calcium = with_bound(*y[CA_I], 0.2, 0.001) +
                           with_bound(*y[CA_SR], 10, 0.3) * RETICULUM / CYTOSOL +
                           with_bound(*y[CA_SS], 0.4, 0.00025) * SUBSPACE / CYTOSOL;
    return *y[NA_I] + *y[K_I] + 2 * calcium - TO_FLUX * cell->v[0];
}

static void a_paced_human_cell_conserves_charge(void **state) {
    const Bench *bench = *state;
    Membrane cell = membrane_at_rest(bench, cell_model_named("ten_tusscher_2006"), 1);
    const double before = net_charge(&cell), pulses = 20 * 52 * TO_FLUX;
    assert_ok(bench, membrane_pace(bench, &cell, 20, 500));
    assert_near(net_charge(&cell), before, pulses / 10);
}

static void cell_types_and_drug_block_change_the_beat(void **state) {
    double durations[4];
    for (int k = 0; k < 4; k++) {
        Membrane cells = membrane_plan(*state, cell_model_named("ten_tusscher_2006"), 4);
        double *type = membrane_parameter(*state, &cells, "type");
        type[1] = 1, type[2] = 2;
        membrane_parameter(*state, &cells, "g_kr_scale")[3] = 0.5;
        membrane_start(*state, &cells);
        durations[k] = beat_of(*state, &cells, k).duration;
    }
    assert_near(durations[0], 300, 10);
    assert_true(durations[1] > durations[0] + 60);
    assert_near(durations[2], durations[0], 20);
    assert_true(durations[3] > durations[0] + 15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_model_rests_until_a_positive_stimulus_fires_it),
        TEST(fitzhugh_nagumo_rests_at_its_fixed_point),
        TEST(ischaemia_raises_the_rest_and_cuts_the_beat),
        TEST(an_ischaemic_border_does_not_fire_by_itself),
        TEST(contradictions_are_refused),
        TEST(a_rank_may_have_no_points),
        TEST(pacing_in_groups_is_close_and_ignores_the_partition),
        TEST(pacing_refuses_a_period_shorter_than_its_pulse),
        TEST(every_pacing_pulse_delivers_its_charge),
        TEST(a_paced_human_cell_conserves_charge),
        TEST(cell_types_and_drug_block_change_the_beat),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
