// What the Robin couplings pass across the interface. The heart solves
//     (K_H + B_H) u_e = g + its own sources,
// where B_H is the interface's mass matrix with the heart's Robin weights, and the Robin data g are
// B_H u_T less the torso's current. Every function is collective.
#pragma once

#include "coupling/mismatch.h"

// The response of one step to the Robin data B_H 1, which are those of a uniform 1 mV on the
// interface.
typedef struct {
    double *robin_data, *heart_u, *trace, *torso_u;
    double lost_current;   // the current that leaves the heart, less that which enters the torso
    double *torso_weights; // the row sums of B_T; those of B_H are `robin_data`
} ConstantMode;

typedef struct {
    const Interface *interface;
    const SparseMatrix *heart_mass, *torso_mass; // B_H and B_T, in the torso's space
    double *trace;                               // u_e on the interface, after the heart's step
    double *mismatch;                            // u_e - u_T, after the torso's step
    double *robin_data;                          // initially B_H u_T less the torso's current
    InterfaceFlux flux;                          // the torso's current, found for the initial state
    InterfaceMismatch monitor;
    double *inflow, *work;
    ConstantMode *constant; // with a small ground, else NULL
    TraceOperator *to_torso;
} RobinExchange;

typedef struct {
    const double *heart, *torso; // for each facet of the local mesh
    double penetration_depth;    // as in mismatch_create
    bool lags_current;           // the torso gets the last step's current, not the heart's new one
} RobinWeights;

// Connects heart and torso, and finds their initial potentials.
Status exchange_create(Arena *arena, const Interface *interface, RobinWeights weights,
                       RobinExchange *exchange);
// Steps the heart with the present Robin data, and updates `trace`.
Status exchange_step_heart(RobinExchange *exchange);
// Sets `trace` to the heart's response to these Robin data alone. The heart's state does not
// change.
Status exchange_try_data(RobinExchange *exchange, const double *robin_data);
// Solves the torso with this load on its side, and updates `mismatch`. Floating potentials are
// then shifted to a mean of zero over the heart, and the Robin data are shifted with them.
Status exchange_step_torso(RobinExchange *exchange, const double *load);
