// One case, from its mesh to its leads, a step at a time. It writes no results. Every function that
// takes no const simulation is collective, and gives every rank the same status.
#pragma once

#include "run/field_snapshot.h"
#include "run/leads.h"
#include "run/metrics.h"

typedef struct Simulation Simulation;

// Reads and checks everything, so that all bad input is refused here, and sets up no solver. The
// cache, the case, the timers and the report must outlive the simulation.
Status simulation_create(Arena *arena, SetupCache *cache, const Case *settings, StageTimers *timers,
                         Report *report, Simulation **created);
// Sets up the solvers, and finds the initial potentials.
Status simulation_start(Simulation *simulation);
// Fails, with the time and the remedy, if the run becomes unstable or a solver does not converge.
Status simulation_step(Simulation *simulation);
// After the last step. Completes the metrics, and warns of what only the end of a run shows.
Status simulation_finish(Simulation *simulation);

GlobalIndex simulation_steps_taken(const Simulation *simulation);
double simulation_time(const Simulation *simulation);
const SimulationMetrics *simulation_metrics(const Simulation *simulation);

// The leads, and the columns of probes.csv, in mV. The arrays belong to the simulation.
typedef struct {
    const char **lead_names, **probe_names;
    double *leads, *probes;
    int lead_count, probe_count;
} SimulationReadings;

const SimulationReadings *simulation_readings(const Simulation *simulation);
// Brings the readings up to the present time.
Status simulation_read(Simulation *simulation);
// The fields at the present time. Each call fills the same arrays.
Status simulation_fields(Simulation *simulation, const FieldSnapshot **fields);

typedef struct {
    Heart *heart;
    Torso *torso; // NULL if the heart is isolated
    const Leads *leads;
} SimulationParts;

// Brings heart->v, heart->u and torso->u up to date, ghosts included. If no boundary gives the
// potential, its mean over the heart is zero.
Status simulation_solution(Simulation *simulation, SimulationParts *solution);
// The same parts as they are, whether the simulation is started or not.
SimulationParts simulation_solvers(const Simulation *simulation);

// The state of a started simulation, its time included. After the arrays have been filled from a
// checkpoint, simulation_restored makes the simulation go on from there.
CheckpointState simulation_state(Arena *arena, Simulation *simulation);
void simulation_restored(Simulation *simulation);
