// The runs of a study, and the results that they have given so far.
#pragma once

#include "run/driver.h"
#include "workflow/study/convergence.h"
#include "workflow/study/source.h"

typedef struct {
    const char *series, *label; // "robin", and "robin, level 2"
    int level;
    Case settings;
    StudyLevel *result;
    // Known once it is checked.
    MeshSummary body;
    int dimension;
    double scale, predicted_bytes;
    // Known once it has ended.
    bool ended;
    const char *error; // or NULL
    double seconds, stepping_seconds;
    SolverStatistics *solvers;
} StudyRun;

typedef struct {
    Arena *arena;
    const RunPlan *plan;
    Report *report;
    // The reference, if one is needed; then level by level, so that the series share their meshes.
    StudyRun *runs;
    int run_count;
    bool has_reference;
    Convergence convergence;
} Study;

// Makes every run's case, and checks it with its mesh. Collective.
Status study_prepare(Study *study, const StudySource *source);
// Adds to the report's error which run it is about.
Status study_name_run(const Study *study, const StudyRun *run, Status status);
// Writes the table, the chart and the summary of the runs that have ended. Collective.
Status study_write_results(const Study *study);
