#include "ecg/trace.h"

#include "base/assert.h"
#include "base/text.h"

const char *const standard_lead_names[STANDARD_LEADS] = {"I",  "II", "III", "aVR", "aVL", "aVF",
                                                         "V1", "V2", "V3",  "V4",  "V5",  "V6"};

const char *standard_spelling(const char *name) {
    for (int lead = 0; lead < STANDARD_LEADS; lead++)
        if (text_same(name, standard_lead_names[lead]))
            return standard_lead_names[lead];
    return name;
}

Trace trace_create(Arena *arena, const char *source, int column_count, Index capacity) {
    const Trace trace = {.source = source,
                         .names = NEW(arena, const char *, column_count),
                         .times = NEW(arena, double, capacity),
                         .columns = NEW(arena, double *, column_count),
                         .column_count = column_count};
    for (int column = 0; column < column_count; column++)
        trace.columns[column] = NEW(arena, double, capacity);
    return trace;
}

Trace trace_slice(const Trace *trace, int first, int count) {
    ASSERT(first >= 0 && first + count <= trace->column_count);
    Trace slice = *trace;
    slice.names += first;
    slice.columns += first;
    slice.column_count = count;
    return slice;
}

Trace trace_between(Arena *arena, const Trace *trace, double from, double to) {
    const double rounding = 1e-9;
    Index first = 0, end = trace->row_count;
    while (first < end && trace->times[first] < from - rounding)
        first++;
    while (first < end && trace->times[end - 1] > to + rounding)
        end--;
    Trace view = *trace;
    view.times += first;
    view.row_count = end - first;
    view.columns = NEW(arena, double *, trace->column_count);
    for (int column = 0; column < trace->column_count; column++)
        view.columns[column] = trace->columns[column] + first;
    return view;
}

int trace_find(const Trace *trace, const char *name) {
    for (int column = 0; column < trace->column_count; column++)
        if (text_same(trace->names[column], name))
            return column;
    return NO_INDEX;
}

bool trace_find_standard(const Trace *trace, int columns[STANDARD_LEADS]) {
    bool all = true;
    for (int lead = 0; lead < STANDARD_LEADS; lead++) {
        columns[lead] = trace_find(trace, standard_lead_names[lead]);
        all &= columns[lead] != NO_INDEX;
    }
    return all;
}

double trace_end(const Trace *trace) {
    ASSERT(trace->row_count > 0);
    return trace->times[trace->row_count - 1];
}

Index trace_row_at(const Trace *trace, double time) {
    Index low = 0, high = trace->row_count;
    while (high - low > 1) {
        const Index middle = low + (high - low) / 2;
        if (trace->times[middle] <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

double trace_value_at(const Trace *trace, int column, double time) {
    const Index row = trace_row_at(trace, time);
    const double *times = trace->times, *values = trace->columns[column];
    if (time <= times[row] || row + 1 == trace->row_count)
        return values[row];
    const double fraction = (time - times[row]) / (times[row + 1] - times[row]);
    return values[row] + fraction * (values[row + 1] - values[row]);
}

void trace_warn_of_units(Arena *arena, InputLocation origin, const char *const *signals, int count,
                         Report *report) {
    if (count > 0)
        report_warning(report, origin,
                       "these are not known units of voltage, so the values are taken as they are, "
                       "as if in mV: %.500s; for an ECG lead, give a unit such as mV or uV",
                       text_join(arena, signals, count));
}
