// Line charts as SVG: panels in a grid, under one legend. Zero is the default of every option.
#pragma once

#include "base/arena.h"

#include <stdio.h>

// A point that is not finite, or not positive on a logarithmic axis, leaves a gap.
typedef struct {
    const char *name; // curves of one name share a colour and a legend entry; NULL for no entry
    const double *x, *y;
    Index count;
    bool markers, dashed;
} Curve;

typedef struct {
    const char *label;
    bool logarithmic;
    double low, high; // if they are equal, the range is fitted to the curves
} ChartAxis;

typedef struct {
    const char *title;
    ChartAxis x, y;
    const Curve *curves;
    int curve_count;
    const double *slopes; // guides for orders of convergence, where both axes are logarithmic
    int slope_count;
} Panel;

typedef struct {
    const char *title;
    const Panel *panels;
    int panel_count;
    int columns; // 0 leaves the choice to the chart
} Chart;

void chart_write(Arena *arena, FILE *stream, const Chart *chart);
