// What the Robin couplings pass across the interface. The heart solves
//     (K + B_H) u_e = drive + its own sources,
// where B_H is the interface's mass matrix with the heart's Robin weights. Every function is
// collective.
#pragma once

#include "coupling/mismatch.h"

// What changes in a step when the potential that the drive stands for rises by 1 mV everywhere.
typedef struct {
    double *drive, *heart_u, *trace, *torso_u;
    double lost_current;
    double *torso_weights; // the row sums of B_T; those of B_H are `drive`
} ConstantMode;

typedef struct {
    const Interface *interface;
    const Matrix *heart_mass, *torso_mass; // B_H and B_T, in the torso's space
    double *trace;                         // of u_e, after the heart's step
    double *mismatch;                      // u_e - u_T, after the torso's
    double *drive;                         // B_H u_T less the torso's current, at the start
    Flux flux;                             // at the start
    Gap gap;
    double *inflow, *work;
    ConstantMode *constant; // with a small ground, else NULL
    TraceOperator *to_torso;
} Exchange;

typedef struct {
    const double *heart, *torso; // for each facet of the local mesh
    double reach;                // as in gap_create
    bool lags_current;           // the torso gets the last step's current, not the heart's new one
} RobinWeights;

// Connects heart and torso, and finds their initial potentials.
Status exchange_create(Arena *arena, const Interface *interface, RobinWeights weights,
                       Exchange *exchange);
// Steps the heart with the present drive, and takes its trace.
Status exchange_step_heart(Exchange *exchange);
// Takes the trace that this drive alone would give, and leaves the heart as it is.
Status exchange_try_drive(Exchange *exchange, const double *drive);
// Solves the torso with this load on its side, and takes the mismatch. Where the potentials float,
// they are then shifted, and the drive with them.
Status exchange_step_torso(Exchange *exchange, const double *load);
