// Joins heart and torso, and takes both through a step. Each way to couple is one file. Every
// function is collective.
#pragma once

#include "coupling/ground.h"

typedef struct Coupling Coupling;

typedef struct {
    Status (*step)(Coupling *coupling);
    // Brings u up to date in heart and torso. NULL if each step does.
    Status (*update)(Coupling *coupling);
    void (*state)(Coupling *coupling, State *state); // or NULL
} CouplingOperations;

// The struct of each method begins with this one.
struct Coupling {
    const CouplingOperations *operations;
    Heart *heart;
    Torso *torso;   // NULL if the heart is isolated
    Ground *ground; // NULL unless heart and torso are solved separately
};

// Sets up the solvers of heart and torso, for their initial state.
Status coupling_start(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling);
Status coupling_step(Coupling *coupling);
// Afterwards V_m and both potentials are those of the present time, in their owned entries.
Status coupling_update(Coupling *coupling);
// And in their ghosts.
Status coupling_update_ghosts(Coupling *coupling);
void coupling_state(Coupling *coupling, State *state);
