// A coupling joins heart and torso, takes both through a step, and reads the electrodes. Each way
// to couple is one file, and coupling/methods.h creates one. Every function and operation is
// collective.
#pragma once

#include "coupling/ground.h"
#include "coupling/options.h"
#include "torso/electrodes.h"

typedef struct Coupling Coupling;

typedef struct {
    Status (*step)(Coupling *coupling);
    // Brings u_e and u_T up to date. NULL if each step does.
    Status (*update)(Coupling *coupling);
    // Gives the potential of each electrode, up to a constant. NULL reads them off the skin.
    Status (*read_electrodes)(Coupling *coupling, double *potentials);
    // Lists what a checkpoint must hold besides the heart's state; or NULL.
    void (*state)(Coupling *coupling, CheckpointState *state);
} CouplingOperations;

// What a coupling reports. A value is NAN if the coupling has none.
typedef struct {
    // The root mean square of u_e - u_T on the interface over that of u_T, in all steps so far; and
    // the same for their dipole moments.
    double mismatch, dipole_mismatch;
    double largest_gain, relaxation; // of robin2's iteration
} CouplingResults;

#define NO_COUPLING_RESULTS ((CouplingResults){NAN, NAN, NAN, NAN})

// The struct of each method begins with this one.
struct Coupling {
    Arena *arena;
    CouplingOptions options;
    Heart *heart;
    Torso *torso; // NULL if the heart is isolated
    const SkinElectrodes *electrodes;
    // The method fills in the rest.
    const CouplingOperations *operations;
    Ground *ground; // NULL unless heart and torso are solved separately
    CouplingResults results;
};

Status coupling_step(Coupling *coupling);
// Afterwards the owned entries of V_m, u_e and u_T are those of the present time.
Status coupling_update(Coupling *coupling);
// The same for their ghosts too.
Status coupling_update_ghosts(Coupling *coupling);
// In mV, on every rank. Only differences between the electrodes have a meaning.
Status coupling_read_electrodes(Coupling *coupling, double *potentials);
void coupling_state(Coupling *coupling, CheckpointState *state);

// The step of a method that finds its potentials only when they are asked for.
Status coupling_step_heart(Coupling *coupling);
