// Reads a trace from the files that users have.
#pragma once

#include "base/report.h"
#include "ecg/trace.h"

// `path` is a CSV file with a column of times, a WFDB record (any of its files, or its name), or
// the output folder of a run. A `gain` other than 0, in counts per mV, replaces the gains of a WFDB
// header. Missing samples become NAN. The trace lives in the arena. Not collective.
Status trace_read(Arena *arena, const char *path, double gain, Report *report, Trace *trace);
// Whether trace_read takes the path for a WFDB record.
bool trace_is_wfdb(Arena *arena, const char *path);
