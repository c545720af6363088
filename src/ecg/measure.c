// The QTc is Bazett's, QT / sqrt(RR / 1 s) (Heart 7, 1920). The frontal axis is the direction of
// (A_I, (2 A_II - A_I) / sqrt(3)), where A is the area of the QRS in that lead of Einthoven's
// triangle.
#include "ecg/measure.h"

#include <stdlib.h>

const MeasureName measure_names[MEASURE_COUNT] = {
    [MEASURE_QRS] = {"qrs_ms", "QRS", " ms"},
    [MEASURE_QT] = {"qt_ms", "QT", " ms"},
    [MEASURE_QTC] = {"qtc_ms", "QTc", " ms"},
    [MEASURE_AXIS] = {"axis_degrees", "axis", "°"},
    [MEASURE_RATE] = {"rate_per_minute", "rate", "/min"},
};

const MeasureName wave_names[WAVE_COUNT] = {
    [WAVE_Q] = {"q_mV", "Q", " mV"}, [WAVE_R] = {"r_mV", "R", " mV"},
    [WAVE_S] = {"s_mV", "S", " mV"}, [WAVE_ST] = {"st_mV", "ST", " mV"},
    [WAVE_T] = {"t_mV", "T", " mV"},
};

static const double ST_POINT = 60;     // ms after the QRS
static const double SMALLEST_R = 0.03; // mV; Q comes before this is reached, and S after
// A QRS has no axis if its net area is less than this share of its area without signs.
static const double LEAST_NET_AREA = 0.05;
static const double LEAST_AREA = 0.01; // mV ms; below this, the frontal leads are flat

static int compare_numbers(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// Ignores the values that are not finite, and reorders the others.
static double median(double *values, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (isfinite(values[i]))
            values[kept++] = values[i];
    if (kept == 0)
        return NAN;
    qsort(values, kept, sizeof(double), compare_numbers);
    return (values[(kept - 1) / 2] + values[kept / 2]) / 2;
}

static double level(const Trace *ecg, int lead, const Beat *beat, double time) {
    if (!(time <= trace_end(ecg)))
        return NAN;
    return trace_value_at(ecg, lead, time) - trace_value_at(ecg, lead, beat->baseline);
}

static double wave_height(const Trace *ecg, int lead, const Beat *beat, Wave wave) {
    if (isnan(beat->offset) || (wave == WAVE_ST && beat->flaw == FLAW_CROWDED))
        return NAN;
    if (wave == WAVE_ST || wave == WAVE_T)
        return level(ecg, lead, beat, wave == WAVE_T ? beat->t_peak : beat->offset + ST_POINT);
    const double zero = trace_value_at(ecg, lead, beat->baseline);
    double q = 0, r = 0, s = 0;
    for (Index row = trace_row_at(ecg, beat->onset); row <= trace_row_at(ecg, beat->offset);
         row++) {
        const double value = ecg->columns[lead][row] - zero;
        if (isnan(value))
            return NAN;
        r = fmax(r, value);
        if (r > SMALLEST_R)
            s = fmin(s, value);
        else
            q = fmin(q, value);
    }
    // A complex with no R wave is a QS, which counts as both.
    return wave == WAVE_R ? r : wave == WAVE_S && r > SMALLEST_R ? s : q;
}

static double qrs_area(const Trace *ecg, int lead, const Beat *beat, bool with_signs) {
    if (lead == NO_INDEX || isnan(beat->offset))
        return NAN;
    double area = 0;
    for (int ms = 0; ms <= beat->offset - beat->onset; ms++) {
        const double height = level(ecg, lead, beat, beat->onset + ms);
        area += with_signs ? height : fabs(height);
    }
    return area;
}

static double median_area(const Trace *ecg, const char *lead, const Beat *beats, int count,
                          bool with_signs, double *scratch) {
    for (int i = 0; i < count; i++)
        scratch[i] = qrs_area(ecg, trace_find(ecg, lead), &beats[i], with_signs);
    return median(scratch, count);
}

static void measure_axis(const Trace *ecg, const Beat *beats, double *scratch,
                         EcgMeasures *measures) {
    const int count = measures->beat_count;
    const double left = median_area(ecg, "I", beats, count, true, scratch);
    const double down = (2 * median_area(ecg, "II", beats, count, true, scratch) - left) / sqrt(3);
    const double unsigned_area = fmax(median_area(ecg, "I", beats, count, false, scratch),
                                      median_area(ecg, "II", beats, count, false, scratch));
    measures->axis_is_indeterminate =
        hypot(left, down) < fmax(LEAST_NET_AREA * unsigned_area, LEAST_AREA);
    measures->values[MEASURE_AXIS] =
        measures->axis_is_indeterminate ? NAN : atan2(down, left) * 180 / M_PI;
}

// The mean RR interval. There is none if a beat between the first and the last may be miscounted.
static double mean_interval(const Beat *beats, int count, BeatFlaw *flaw) {
    int first = 0, last = count - 1;
    while (first < last && isnan(beats[first].onset))
        *flaw = beats[first++].flaw;
    while (first < last && isnan(beats[last].onset))
        *flaw = beats[last--].flaw;
    for (int i = first; i < last; i++)
        if (isnan(beats[i].onset) || beats[i].flaw == FLAW_CROWDED) {
            *flaw = beats[i].flaw;
            return NAN;
        }
    return first < last ? (beats[last].onset - beats[first].onset) / (last - first) : NAN;
}

EcgMeasures ecg_measure(Arena *arena, const Trace *ecg) {
    int count = 0;
    Beat *beats = beats_find(arena, ecg, &count);
    double *each = NEW(arena, double, count);
    EcgMeasures measures = {.beat_count = count,
                            .leads = NEW(arena, LeadWaves, ecg->column_count),
                            .lead_count = ecg->column_count};
    double *values = measures.values;
    for (int i = 0; i < count; i++)
        each[i] = beats[i].offset - beats[i].onset;
    values[MEASURE_QRS] = median(each, count);
    for (int i = 0; i < count; i++)
        each[i] = beats[i].t_end - beats[i].onset;
    values[MEASURE_QT] = median(each, count);
    if (count > 0)
        measures.flaws[MEASURE_QRS] = measures.flaws[MEASURE_QT] = beats[0].flaw;
    const double interval = mean_interval(beats, count, &measures.flaws[MEASURE_RATE]);
    values[MEASURE_RATE] = 60000 / interval;
    values[MEASURE_QTC] = values[MEASURE_QT] / sqrt(interval / 1000);
    measure_axis(ecg, beats, each, &measures);
    for (int lead = 0; lead < ecg->column_count; lead++) {
        measures.leads[lead].name = ecg->names[lead];
        for (Wave wave = 0; wave < WAVE_COUNT; wave++) {
            for (int i = 0; i < count; i++)
                each[i] = wave_height(ecg, lead, &beats[i], wave);
            measures.leads[lead].waves[wave] = median(each, count);
        }
    }
    arena_release(each);
    arena_release(beats);
    return measures;
}

void ecg_explain_empty(const EcgMeasures *measures, Report *report) {
    static const char *const causes[FLAW_COUNT] = {
        [FLAW_COARSE_SAMPLES] = "the samples are too far apart; record one at least every 2 ms",
        [FLAW_STARTS_IN_QRS] = "the trace starts within the beat",
        [FLAW_ENDS_IN_QRS] = "the trace ends before the QRS is seen to be over",
        [FLAW_NO_END] = "the signal does not come to rest as it does after a QRS",
        [FLAW_TOO_SLOW] = "the waves are too slow for a QRS",
        [FLAW_ENDS_IN_T] = "the trace ends before a T wave is seen to be over",
        [FLAW_NO_T_END] = "the T wave is flat, or does not return to the baseline",
        [FLAW_CROWDED] = "the complexes follow each other too closely to be told from T waves",
        [FLAW_MISSING_SAMPLES] = "samples are missing within the beat"};
    for (EcgMeasure measure = 0; measure < MEASURE_COUNT; measure++) {
        const BeatFlaw flaw = measures->flaws[measure];
        const bool follows_from_qrs =
            measure != MEASURE_QRS && isnan(measures->values[MEASURE_QRS]);
        if (flaw == FLAW_NONE || isfinite(measures->values[measure]) || follows_from_qrs)
            continue;
        const char *name =
            measure == MEASURE_QRS ? "QRS, QT, axis or wave heights" : measure_names[measure].label;
        if (flaw == FLAW_ENDS_IN_QRS || flaw == FLAW_ENDS_IN_T)
            report_note(report, "ECG     no %s: %s", name, causes[flaw]);
        else
            report_warning(report, NOWHERE, "the ECG gives no %s: %s", name, causes[flaw]);
    }
    if (measures->axis_is_indeterminate)
        report_warning(report, NOWHERE,
                       "the ECG gives no axis: the QRS has almost no net area in leads I and II");
}

const char *ecg_headline(Arena *arena, const EcgMeasures *measures) {
    const char *line = "";
    for (EcgMeasure measure = 0; measure < MEASURE_COUNT; measure++)
        if (isfinite(measures->values[measure]))
            line = arena_format(arena, "%s%s%s %ld%s", line, line[0] ? ", " : "",
                                measure_names[measure].label, lround(measures->values[measure]),
                                measure_names[measure].unit);
    return line;
}
