// An ECG on clinical paper, true to scale: 25 mm/s and 10 mm/mV.
#pragma once

#include "ecg/measure.h"

#include <stdio.h>

// The trace must have a row and a column.
void paper_write(Arena *arena, FILE *stream, const char *title, const Trace *ecg,
                 const EcgMeasures *measures);
