// ECG measurements, on beats that are built from straight lines so that the answers are known.
#include "ecg/measure.h"
#include "support/check.h"

#include <string.h>

typedef struct {
    double width, qt; // in ms
    double axis;      // in degrees
    double period, duration, interval;
} Rhythm;

static const double ONSET = 40, Q = -0.2, R = 1.5, S = -0.4, ST = 0.1, T = 0.4;

static double waveform(const Rhythm *rhythm, double time) {
    const double w = rhythm->width;
    // The T wave is taken to end where it has fallen to a quarter.
    const double times[] = {0, w / 8,  w / 2,           3 * w / 4,
                            w, w + 90, rhythm->qt - 60, rhythm->qt + 20};
    const double values[] = {0, Q, R, S, ST, ST, T, 0};
    time = fmod(time, rhythm->period) - ONSET;
    for (int i = 1; time > 0 && i < LENGTH(times); i++)
        if (time < times[i])
            return values[i] +
                   (values[i - 1] - values[i]) * (times[i] - time) / (times[i] - times[i - 1]);
    return 0;
}

// The leads I and II of a vector that keeps its direction, and its length as the lead "along".
static Trace record(Bench *bench, const Rhythm *rhythm, double offset) {
    const Index rows = 1 + (Index)(rhythm->duration / rhythm->interval);
    Trace trace = trace_create(bench->arena, "made", 3, rows);
    const char *const names[] = {"I", "II", "along"};
    const double angles[] = {0, 60, rhythm->axis};
    trace.row_count = rows;
    for (int lead = 0; lead < 3; lead++) {
        trace.names[lead] = names[lead];
        for (Index row = 0; row < rows; row++) {
            trace.times[row] = row * rhythm->interval;
            trace.columns[lead][row] = offset + waveform(rhythm, trace.times[row]) *
                                                    cos((rhythm->axis - angles[lead]) * M_PI / 180);
        }
    }
    return trace;
}

static EcgMeasures measure(Bench *bench, Rhythm rhythm) {
    const Trace trace = record(bench, &rhythm, bench_random(bench));
    return ecg_measure(bench->arena, &trace);
}

static void any_beat_is_read_at_any_sampling(void **state) {
    Bench *bench = *state;
    for (int trial = 0; trial < 200; trial++) {
        const Rhythm rhythm = {.width = 64 + 130 * bench_random(bench),
                               .qt = 400 + 150 * bench_random(bench),
                               .axis = 350 * bench_random(bench) - 175,
                               .period = 1000,
                               .duration = 700,
                               .interval = 0.1 + 0.9 * bench_random(bench)};
        const EcgMeasures found = measure(bench, rhythm);
        assert_int_equal(found.beat_count, 1);
        assert_near(found.values[MEASURE_QRS], rhythm.width, 4);
        assert_near(found.values[MEASURE_QT], rhythm.qt, 4);
        assert_near(found.values[MEASURE_AXIS], rhythm.axis, 1e-6);
        assert_true(isnan(found.values[MEASURE_RATE]));
        const double heights[WAVE_COUNT] = {Q, R, S, ST, T};
        for (Wave wave = 0; wave < WAVE_COUNT; wave++)
            assert_near(found.leads[2].waves[wave], heights[wave],
                        0.03 * fabs(heights[wave]) + 0.02);
    }
}

static void a_strip_gives_its_rate_and_bazetts_qt(void **state) {
    const EcgMeasures found = measure(*state, (Rhythm){80, 360, 45, 640, 10000, 2});
    assert_int_equal(found.beat_count, 16);
    assert_near(found.values[MEASURE_RATE], 93.75, 1e-9);
    assert_near(found.values[MEASURE_QTC], 360 / 0.8, 4);
}

static void a_q_wave_is_no_s_wave(void **state) {
    Bench *bench = *state;
    Trace trace = record(bench, &(Rhythm){80, 400, 0, 1000, 600, 1}, 0);
    for (Index row = 0; row < trace.row_count; row++) {
        trace.columns[0][row] =
            row > ONSET + 40 ? fmax(trace.columns[0][row], 0) : trace.columns[0][row];
        trace.columns[1][row] = -fabs(trace.columns[2][row]);
    }
    const EcgMeasures found = ecg_measure(bench->arena, &trace);
    assert_near(found.leads[0].waves[WAVE_Q], Q, 1e-9);
    assert_near(found.leads[0].waves[WAVE_S], 0, 1e-9);
    assert_near(found.leads[1].waves[WAVE_Q], -R, 1e-9);
    assert_near(found.leads[1].waves[WAVE_S], -R, 1e-9);
}

static void what_a_trace_does_not_show_is_not_reported(void **state) {
    const EcgMeasures flat = measure(*state, (Rhythm){80, 400, 0, 1000, 30, 1});
    assert_int_equal(flat.beat_count, 0);
    const EcgMeasures in_qrs = measure(*state, (Rhythm){80, 400, 0, 1000, 100, 1});
    assert_true(isnan(in_qrs.values[MEASURE_QRS]) && isnan(in_qrs.leads[0].waves[WAVE_R]));
    const EcgMeasures in_t = measure(*state, (Rhythm){80, 400, 0, 1000, 400, 1});
    assert_near(in_t.values[MEASURE_QRS], 80, 4);
    assert_true(isnan(in_t.values[MEASURE_QT]));
}

// The explanation must begin with a warning that has these words.
static void check_warning(Bench *bench, const EcgMeasures *measures, const char *words) {
    bench->report->warning_count = 0;
    ecg_explain_empty(measures, bench->report);
    assert_true(bench->report->warning_count > 0);
    assert_non_null(strstr(bench->report->warnings[0], words));
}

static void check_no_qrs(Bench *bench, const Trace *trace, const char *words) {
    const EcgMeasures found = ecg_measure(bench->arena, trace);
    for (EcgMeasure kind = 0; kind < MEASURE_COUNT; kind++)
        assert_true(isnan(found.values[kind]));
    for (Wave wave = 0; wave < WAVE_COUNT; wave++)
        assert_true(isnan(found.leads[2].waves[wave]));
    check_warning(bench, &found, words);
}

static const Rhythm ONE_BEAT = {80, 400, 30, 1000, 700, 1};

static void a_trace_that_starts_within_a_beat_has_no_qrs(void **state) {
    Bench *bench = *state;
    const Trace whole = record(bench, &ONE_BEAT, 0);
    const Trace in_qrs = trace_between(bench->arena, &whole, ONSET + 30, 700);
    check_no_qrs(bench, &in_qrs, "starts within the beat");
    const Trace t_wave = trace_between(bench->arena, &whole, ONSET + 100, 700);
    check_no_qrs(bench, &t_wave, "no QRS");
    const Trace from_rest = trace_between(bench->arena, &whole, ONSET, 700);
    assert_near(ecg_measure(bench->arena, &from_rest).values[MEASURE_QRS], 80, 4);
}

static void a_cut_first_beat_does_not_change_the_rate(void **state) {
    Bench *bench = *state;
    const Trace whole = record(bench, &(Rhythm){80, 400, 30, 1000, 2700, 1}, 0);
    const Trace cut = trace_between(bench->arena, &whole, ONSET + 45, 2700);
    assert_near(ecg_measure(bench->arena, &cut).values[MEASURE_RATE], 60, 1e-9);
}

static void coarse_or_missing_samples_give_no_qrs(void **state) {
    Bench *bench = *state;
    Trace trace = record(bench, &(Rhythm){80, 400, 30, 1000, 700, 25}, 0);
    check_no_qrs(bench, &trace, "too far apart");
    trace = record(bench, &ONE_BEAT, 0);
    for (Index row = (Index)ONSET + 35; row < ONSET + 45; row++)
        trace.columns[2][row] = NAN;
    check_no_qrs(bench, &trace, "samples are missing");
}

// Gives every lead the same signal.
static Trace trace_of(Bench *bench, double (*signal)(double time)) {
    const Trace trace = record(bench, &(Rhythm){80, 400, 0, 1000, 2000, 1}, 0);
    for (int lead = 0; lead < trace.column_count; lead++)
        for (Index row = 0; row < trace.row_count; row++)
            trace.columns[lead][row] = signal(trace.times[row]);
    return trace;
}

static double flutter(double time) {
    return time < 100 ? 0 : sin(2 * M_PI * (time - 100) / 125);
}

static double step_up(double time) {
    return 1 + tanh((time - 100) / 3);
}

static double spikes_at_300_a_minute(double time) {
    return exp(-pow((fmod(time, 200) - 100) / 10, 2));
}

static double equal_r_and_s(double time) {
    return (time - 100) / 10 * exp(-pow((time - 100) / 15, 2));
}

static double notched(double time) {
    return time < 150 ? fmin(1, fmax(0, (time - 100) / 20))
                      : fmax(0, 1 - fmin(time - 150, 10) / 20 - fmax(0, time - 185) / 20);
}

static void a_signal_that_does_not_come_to_rest_has_no_qrs(void **state) {
    const Trace moving = trace_of(*state, flutter), stepping = trace_of(*state, step_up);
    check_no_qrs(*state, &moving, "does not come to rest");
    check_no_qrs(*state, &stepping, "does not come to rest");
}

static void a_pause_at_the_end_of_a_trace_does_not_end_the_qrs(void **state) {
    Bench *bench = *state;
    const Trace whole = trace_of(bench, notched), cut = trace_between(bench->arena, &whole, 0, 180);
    assert_true(isnan(ecg_measure(bench->arena, &cut).values[MEASURE_QRS]));
}

static void beats_that_are_passed_over_give_no_rate(void **state) {
    Bench *bench = *state;
    const Trace trace = trace_of(bench, spikes_at_300_a_minute);
    const EcgMeasures found = ecg_measure(bench->arena, &trace);
    assert_true(isnan(found.values[MEASURE_RATE]) && isnan(found.values[MEASURE_QT]));
    check_warning(bench, &found, "too closely");
}

static void a_qrs_with_no_net_area_has_no_axis(void **state) {
    Bench *bench = *state;
    const Trace trace = trace_of(bench, equal_r_and_s);
    const EcgMeasures found = ecg_measure(bench->arena, &trace);
    assert_true(isfinite(found.values[MEASURE_QRS]) && isnan(found.values[MEASURE_AXIS]));
    ecg_explain_empty(&found, bench->report);
    assert_non_null(strstr(bench->report->warnings[bench->report->warning_count - 1], "no axis"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(any_beat_is_read_at_any_sampling),
        TEST(a_strip_gives_its_rate_and_bazetts_qt),
        TEST(a_q_wave_is_no_s_wave),
        TEST(what_a_trace_does_not_show_is_not_reported),
        TEST(a_trace_that_starts_within_a_beat_has_no_qrs),
        TEST(a_cut_first_beat_does_not_change_the_rate),
        TEST(coarse_or_missing_samples_give_no_qrs),
        TEST(a_signal_that_does_not_come_to_rest_has_no_qrs),
        TEST(a_pause_at_the_end_of_a_trace_does_not_end_the_qrs),
        TEST(beats_that_are_passed_over_give_no_rate),
        TEST(a_qrs_with_no_net_area_has_no_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
