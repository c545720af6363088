// The elliptic equation -div (sigma_i + sigma_e) grad u - div sigma_i grad V = f_e.
#pragma once

#include "base/state.h"
#include "fem/elliptic.h"

struct Heart;

// What lies around the heart. All NULL is an insulator.
typedef struct {
    // Either a conductor to be solved with it: its matrix, and its space, which is continuous,
    const Matrix *conductor;
    const Space *conductor_space;
    // or Robin weights for each facet of the part.
    const double *robin_weights;
    bool inflow; // whether each step brings a load on u
} Surroundings;

typedef struct {
    struct Heart *heart;
    EllipticProblem *potential;
    const Space *space; // the heart's; or the body's, whose first entries are the heart's
    double *u, *load;
    double *inflow, *inflow_earlier; // from a coupling, or NULL
    double *source;                  // f_e at the samples
} Extracellular;

// Every function here is collective.
Status extracellular_create(Arena *arena, struct Heart *heart, const Surroundings *surroundings,
                            Extracellular **extracellular);
// The same problem on the continuous space of the whole body, for a few solves.
Status extracellular_body_problem(Arena *arena, const struct Heart *heart, const char *name,
                                  const Surroundings *surroundings, EllipticProblem **potential);
void extracellular_set_inflow(Extracellular *extracellular, const double *inflow);
// load += scale times the load of f_e; and of f_e and the boundary data.
void extracellular_add_source(const Extracellular *extracellular, double time, double scale,
                              double *load);
void extracellular_add_applied(const Extracellular *extracellular, double time, double scale,
                               double *load);
// For the heart's present V_m and time.
Status extracellular_solve(Extracellular *extracellular);
void extracellular_state(Extracellular *extracellular, State *state);
