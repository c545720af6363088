// Which linear solvers a case gets, and the memory that it will need.
#pragma once

#include "case/case.h"
#include "linear/preconditioner.h"
#include "mesh/part.h"

typedef struct {
    Precondition elliptic;
    bool all_direct;           // V_m's system too, though iteration would do
    double tolerance;          // of the potentials
    double membrane_tolerance; // of V_m's change in a step, whose errors add up
    double carried_tolerance;  // of the same, where each step makes up for the last one's error
    double newton_tolerance;   // of the schemes whose matrix varies
    const char *reason;        // "amg" or "direct"
    double predicted_bytes;    // the peak of all ranks together
    double available_bytes;
} LinearPlan;

// Collective.
LinearPlan plan_linear(const Case *settings, const LocalMesh *local_mesh);
