// The sizes of a case's linear systems, estimated before any is assembled.
#pragma once

#include "case/case.h"
#include "mesh/part.h"

typedef struct {
    double unknowns, entries;
    double factor_entries; // of its Cholesky factor
} SystemSize;

typedef struct {
    SystemSize membrane;      // V_m's; zero if the heart has no elements
    SystemSize potentials[2]; // those that are solved again and again
    int potential_count;
    double potential_solves; // of each
    SystemSize once;         // the body's, if it is solved for lead fields or initial potentials
    bool coupled;            // V_m is solved for with the first of the potentials
} Workload;

// Collective.
Workload workload_of(const Case *settings, const LocalMesh *local_mesh);
