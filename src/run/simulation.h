// One case, from its mesh to its leads, a step at a time. It writes no results. Every function
// that takes no const pointer is collective, and gives every rank the same status.
#pragma once

#include "run/field_snapshot.h"
#include "run/mesh_setup.h"

typedef struct Simulation Simulation;

// Reads and checks everything, so that all bad input is refused here, and takes no step.
Status simulation_create(Arena *arena, Workshop *workshop, const Case *settings,
                         StageTimers *timers, Report *report, Simulation **created);
// Sets up the solvers, and finds the initial potentials.
Status simulation_start(Simulation *simulation);
// Fails, with the time and the remedy, if the run goes unstable or a solver does not converge.
Status simulation_step(Simulation *simulation);
// Warns of what only the end of a run shows, and completes the facts.
Status simulation_finish(Simulation *simulation);

GlobalIndex simulation_steps_taken(const Simulation *simulation);
double simulation_time(const Simulation *simulation);

// The leads, and the columns of probes.csv, now. The arrays are the simulation's.
typedef struct {
    const char **lead_names, **probe_names;
    double *leads, *probes;
    int lead_count, probe_count;
} Readings;

const Readings *simulation_readings(const Simulation *simulation);
Status simulation_read(Simulation *simulation);

// Each call brings the values up to date, in the same arrays.
Status simulation_picture(Simulation *simulation, const Picture **picture);

// The solvers, with heart->v, heart->u and torso->u up to date, ghosts included. Where no boundary
// holds the potential, its mean over the heart is zero.
typedef struct {
    const Scene *scene;
    Heart *heart;
    Torso *torso; // NULL if the heart is isolated
} Solution;

Status simulation_solution(Simulation *simulation, Solution *solution);
// The same as they are, started or not.
Solution simulation_solvers(const Simulation *simulation);

// The state of a started simulation, its time included. After the arrays have been filled from a
// checkpoint, simulation_restored makes the simulation go on from there.
State simulation_state(Arena *arena, Simulation *simulation);
Status simulation_restored(Simulation *simulation);

typedef struct {
    const LocalMesh *local_mesh;
    // Of the body and of all that was read from files other than the case file, but the leads.
    Checksum inputs;
    double predicted_bytes; // the peak of all ranks together; known once it is created
    const char *linear;     // what solver.linear came to; known once it is created
    const Ledger *ledger;
} SimulationFacts;

const SimulationFacts *simulation_facts(const Simulation *simulation);
