// Maps the values along a chart's axis to positions on the page, and chooses its ticks.
#pragma once

#include "base/types.h"

enum { MAX_TICKS = 32 };

typedef struct {
    double value;
    char label[32];
} Tick;

typedef struct {
    bool logarithmic;
    double low, high; // of the values, or of their logarithms
    double from, to;  // on the page
    Tick ticks[MAX_TICKS];
    int tick_count;
} AxisScale;

// Makes a scale with an empty range, which scale_include widens.
AxisScale scale_create(bool logarithmic, double from, double to);
void scale_include(AxisScale *scale, double value);
// Fixes the range, with `margin` of it to spare at each end, and chooses round ticks.
void scale_finish(AxisScale *scale, double margin);
// The position on the page. It is not finite for a value that the scale cannot show.
double scale_position(const AxisScale *scale, double value);
