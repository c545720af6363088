// What a clinician reads from an ECG. Each value is the median over the beats that show it, and
// NAN if none does.
#pragma once

#include "base/report.h"
#include "ecg/beats.h"

typedef enum {
    MEASURE_QRS,
    MEASURE_QT,
    MEASURE_QTC,
    MEASURE_AXIS,
    MEASURE_RATE,
    MEASURE_COUNT,
} EcgMeasure;

typedef enum { WAVE_Q, WAVE_R, WAVE_S, WAVE_ST, WAVE_T, WAVE_COUNT } Wave;

typedef struct {
    const char *key;          // in files: "qrs_ms"
    const char *label, *unit; // for people: "QRS", " ms"
} MeasureName;

extern const MeasureName measure_names[MEASURE_COUNT], wave_names[WAVE_COUNT];

typedef struct {
    const char *name;
    double waves[WAVE_COUNT]; // in mV from the baseline, with their signs
} LeadWaves;

typedef struct {
    int beat_count;
    double values[MEASURE_COUNT];
    BeatFlaw flaws[MEASURE_COUNT]; // why a value is NAN, if a beat is the cause
    bool axis_is_indeterminate;
    LeadWaves *leads;
    int lead_count;
} EcgMeasures;

// The result lives in `arena`, and shares the names of the leads with the trace.
EcgMeasures ecg_measure(Arena *arena, const Trace *ecg);
// Says why measures are empty. That the trace ends too soon for one is a note, since a short run
// does not ask for it, and every other cause is a warning.
void ecg_explain_empty(const EcgMeasures *measures, Report *report);
// "QRS 88 ms, QT 380 ms, axis 52°", or "" if nothing could be measured.
const char *ecg_headline(Arena *arena, const EcgMeasures *measures);
