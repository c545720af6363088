// Chooses the linear solvers and their tolerances for a simulation, and predicts its memory.
#pragma once

#include "linear/preconditioner.h"

typedef enum { LINEAR_AUTO, LINEAR_AMG, LINEAR_DIRECT } LinearChoice;

// The [solver] section.
typedef struct {
    LinearChoice linear;
    double tolerance; // 0 if the user gave none
    int max_iterations, max_newton_iterations;
} LinearOptions;

typedef struct {
    double unknowns, entries;
    double factor_entries; // of its Cholesky factor
} SystemSize;

// The linear systems of a simulation, estimated before any of them is assembled.
typedef struct {
    int dimension;
    GlobalIndex elements;
    int cell_arrays;          // the number of doubles that are stored for each unknown of V_m
    SystemSize membrane;      // the system for V_m; zero if the heart has no cells
    SystemSize potentials[2]; // the elliptic systems that are solved again and again
    int potential_count;
    double potential_solves; // of each of them
    SystemSize once;         // the body's, if it is solved for lead fields or initial potentials
    bool coupled;            // V_m is solved for together with the first of the potentials
    bool whole_body;         // the leads come from one system for heart and torso
    bool measures_error;     // the purpose of the run is its discretisation error
} Workload;

typedef struct {
    PreconditionerType elliptic;
    bool all_direct;           // the system for V_m is factorised too, though iteration would do
    double tolerance;          // of the potentials
    double membrane_tolerance; // of the change of V_m in a step, whose errors add up
    double carried_tolerance;  // of the same, where each step makes up for the last one's error
    double newton_tolerance;   // of the schemes whose matrix varies
    int max_iterations, max_newton_iterations;
    const char *name;       // "amg" or "direct"
    double predicted_bytes; // the peak of all ranks together
    double available_bytes;
} LinearPlan;

// Collective.
LinearPlan plan_linear(const Comm *comm, const LinearOptions *options, const Workload *load);
// Continues `sum` over everything in the plan that can change a solution.
Checksum plan_checksum(Checksum sum, const LinearPlan *plan);
