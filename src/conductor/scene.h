// What every solver of one simulation works from, and reports to.
#pragma once

#include "anatomy/anatomy.h"
#include "base/timers.h"
#include "linear/plan.h"
#include "linear/solver.h"

// A figure for the summary, such as {"interface", "mismatch", 0.003}.
typedef struct {
    const char *group, *name;
    double value;
} Figure;

typedef struct {
    Arena *arena;
    SolverFacts *solvers; // a list, which outlives the solvers
    Figure *figures;
    int figure_count;
} Ledger;

typedef struct {
    const Case *settings;
    const LocalMesh *local_mesh;
    const Anatomy *anatomy;
    LinearPlan plan;
    Inverses *inverses; // or NULL
    Ledger *ledger;
    StageTimers *timers;
    Report *report;
} Scene;

// Replaces a figure of the same name.
void scene_figure(const Scene *scene, const char *group, const char *name, double value);
bool scene_has_figure(const Scene *scene, const char *group, const char *name);
// 0 if there is no such figure yet.
double scene_figure_value(const Scene *scene, const char *group, const char *name);
// Enters the solver in the ledger.
Solver *scene_solver(Arena *arena, const Scene *scene, const System *system,
                     Preconditioner preconditioner, SolverOptions options);
Status scene_precondition(Arena *arena, const Scene *scene, const System *system, Precondition kind,
                          Preconditioner *preconditioner);
// field_sample, with every rank agreeing on the outcome.
Status scene_sample(const Scene *scene, const Field *field, const Coordinates *places, Index count,
                    double time, double *values);
// The field at the centroids of some elements of the local mesh. Collective.
Status scene_sample_elements(Arena *arena, const Scene *scene, const Field *field,
                             const Index *elements, Index count, double *values);
// Refuses a point whose coordinates do not suit the mesh's dimension.
Status scene_check_point(const Scene *scene, const PointOption *point);
// Whether some boundary holds the potential. If none does, it floats.
bool scene_grounded(const Scene *scene);
