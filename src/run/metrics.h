// What a simulation reports about itself, besides its leads, probes and fields.
#pragma once

#include "norms/errors.h"
#include "run/activation.h"
#include "run/current_balance.h"

typedef struct {
    double imbalance;    // the most unknowns of a rank, over the mean
    double largest_halo; // the most ghosts of a rank
} PartitionQuality;

typedef struct {
    // Known once the simulation is created.
    const LocalMesh *local_mesh;
    Checksum inputs; // of all that was read from files, except the case file and the leads
    const LinearPlan *plan;
    PartitionQuality heart_partition, torso_partition; // the second is NAN without a torso
    const AxisScales *scales;                          // NULL if no velocity was calibrated
    double front_width;                                // in cm, or NAN
    double farthest_from_skin;                         // of the electrodes, in cm; or NAN
    CurrentBalance currents;
    const Probes *probes;
    // These change as it runs.
    const SolverLog *solvers;
    const NewtonStatistics *newton;
    const CouplingResults *coupling; // NULL until it is started
    // Known once it has finished.
    const ActivationSummary *activation; // NULL before, and if the heart cannot fire
    ErrorNorms errors;                   // from the exact solution; NAN where there is none
} SimulationMetrics;
