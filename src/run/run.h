// A run in progress: a simulation, with its output folder and all that it has recorded.
#pragma once

#include "ecg/measure.h"
#include "output/exodus.h"
#include "output/folder.h"
#include "run/simulation.h"

// Every file that a run or a study can write, for folder_open. It ends in NULL.
extern const char *const run_results[];

typedef enum { RUN_FINISHED, RUN_STOPPED, RUN_FAILED } RunOutcome;

typedef struct {
    Arena *arena;
    const Comm *comm;
    const Case *settings;
    OutputFolder *folder;
    Report *report;
    Simulation *simulation;
    StageTimers timers;
    Trace rows; // the leads, then the probes; only rank 0 fills them
    ExodusWriter *fields;
    const char *identity;   // of the case, for its checkpoints
    bool resumed;           // from a checkpoint,
    GlobalIndex first_step; // at this step
    GlobalIndex saved_step; // of the last checkpoint, or NO_INDEX
    CommCounters traffic;   // of the steps alone
    bool write_failed;      // the disk is at fault, and not the simulation
    RunOutcome outcome;
    EcgMeasures measures;
} Run;

static inline Trace run_leads(const Run *run) {
    return trace_slice(&run->rows, 0, simulation_readings(run->simulation)->lead_count);
}

static inline Trace run_probes(const Run *run) {
    const SimulationReadings *readings = simulation_readings(run->simulation);
    return trace_slice(&run->rows, readings->lead_count, readings->probe_count);
}

// Runs `call` on rank 0, and gives every rank its status.
#define ON_FIRST_RANK(run, call)                                                                   \
    comm_agree((run)->comm, (run)->report, (run)->comm->rank == 0 ? (call) : STATUS_OK)
