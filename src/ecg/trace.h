// Signals sampled at the same times: the leads of an ECG, or the columns of probes.csv.
#pragma once

#include "base/report.h"

typedef struct {
    const char *source; // the file or the case that it comes from
    const char **names;
    double *times;    // in ms, rising
    double **columns; // in mV; NAN marks a missing sample
    Index row_count;
    int column_count;
} Trace;

enum { STANDARD_LEADS = 12 };
extern const char *const standard_lead_names[STANDARD_LEADS];
// Returns "aVR" for "avr", and so on. For any other name it returns the same pointer.
const char *standard_spelling(const char *name);

// Makes an empty trace in the arena, with room for `capacity` rows. The caller fills in the names.
Trace trace_create(Arena *arena, const char *source, int column_count, Index capacity);
// A view of some of the columns, which shares the samples.
Trace trace_slice(const Trace *trace, int first, int count);
// A view of the rows from one time to another. It may have no rows.
Trace trace_between(Arena *arena, const Trace *trace, double from, double to);
// Letter case plays no part. NO_INDEX if there is no such column.
int trace_find(const Trace *trace, const char *name);
// Finds the columns of I to V6, and returns whether the trace has them all.
bool trace_find_standard(const Trace *trace, int columns[STANDARD_LEADS]);

// The time of the last row.
double trace_end(const Trace *trace);
// The last row at or before `time`; 0 if there is none.
Index trace_row_at(const Trace *trace, double time);
// Interpolates linearly between the rows, and is constant beyond the first and the last.
double trace_value_at(const Trace *trace, int column, double time);

// For readers: one warning for all the signals whose unit is no voltage, such as a blood pressure.
// Each is described as in "'mmHg' of ABP". Does nothing if there are none.
void trace_warn_of_units(Arena *arena, InputLocation origin, const char *const *signals, int count,
                         Report *report);
