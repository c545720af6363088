// The results of a study, as convergence.csv and convergence.svg.
#pragma once

#include "base/report.h"
#include "norms/errors.h"

#include <stdio.h>

typedef struct {
    double h, step; // the heart's mean edge in cm, and the step in ms
    ErrorNorms errors;
} StudyLevel;

typedef struct {
    const char *name;
    StudyLevel *levels;
} ConvergenceSeries;

typedef struct {
    ConvergenceSeries *series;
    int series_count, level_count;
} Convergence;

// Since the level before: by h if that changed, else by the step. NAN if neither did, or if
// either error is no more than rounding.
double convergence_order(const ConvergenceSeries *series, int level, ErrorKind kind);
void convergence_warn_of_round_off(const Convergence *convergence, Report *report);
void convergence_write_table(Arena *arena, FILE *stream, const Convergence *convergence);
void convergence_write_chart(Arena *arena, FILE *stream, const Convergence *convergence,
                             const char *title);
