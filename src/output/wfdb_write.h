// Writes an ECG as a WFDB record, the format of PhysioNet: a header, and samples in format 16.
#pragma once

#include "ecg/trace.h"

#include <stdio.h>

// The streams are those of RECORD.hea and RECORD.dat. Samples are `interval` ms apart.
void wfdb_write(Arena *arena, FILE *header, FILE *samples, const char *record, const Trace *ecg,
                double interval);
