// The elliptic equation of the bidomain model, which gives u_e from V_m:
//     -div ((sigma_i + sigma_e) grad u_e) = div (sigma_i grad V_m) + f_e.
// Every function is collective.
#pragma once

#include "base/state.h"
#include "fem/elliptic.h"
#include "heart/domain.h"

// What lies around the heart. All zeros is an insulator.
typedef struct {
    // Either a conductor that is solved for with the heart: its matrix, and its continuous space;
    const SparseMatrix *conductor;
    const FunctionSpace *conductor_space;
    // or the weight of a Robin condition for each facet of the local mesh.
    const double *robin_weights;
    bool inflow; // whether each step brings a load on u_e
} HeartSurroundings;

typedef struct {
    HeartDomain *domain;
    EllipticProblem *problem;
    const FunctionSpace *space; // the heart's; or the body's, whose first entries are the heart's
    double *u, *load;
    double *inflow, *inflow_earlier; // from a coupling, now and a step before; or NULL
    double *work;                    // at the quadrature points
} ExtracellularProblem;

// If the problem is on the heart's own space, its solution is kept in `heart_u`.
Status extracellular_create(HeartDomain *domain, const HeartSurroundings *surroundings,
                            double *heart_u, ExtracellularProblem **extracellular);
// The same equation on the continuous space of the whole body, for a few solves.
Status extracellular_body_problem(Arena *arena, const HeartDomain *domain, const char *name,
                                  const HeartSurroundings *surroundings, EllipticProblem **problem);
void extracellular_set_inflow(ExtracellularProblem *extracellular, const double *inflow);
// Adds `scale` times the load of f_e and of the boundary currents to `load`.
void extracellular_add_applied(const ExtracellularProblem *extracellular, double time, double scale,
                               double *load);
// Updates the ghosts of v.
Status extracellular_solve(ExtracellularProblem *extracellular, double time, double *v);
// Lists what a checkpoint must hold besides the heart's u_e.
void extracellular_state(ExtracellularProblem *extracellular, CheckpointState *state);
