// Reads a WFDB record, the format of PhysioNet: a text header, and files of samples beside it.
#pragma once

#include "base/report.h"
#include "ecg/trace.h"

// A `gain` other than 0, in counts per mV, replaces the gain and the unit of every signal. Samples
// that the record marks as missing become NAN. The trace lives in the arena. Not collective.
Status wfdb_read(Arena *arena, const char *header_path, double gain, Report *report, Trace *trace);
