// What an explicit coupling does after each step: it watches the gap between the potentials on the
// two sides of the interface, and takes their mean over the heart off where they float.
#pragma once

#include "coupling/interface.h"

typedef struct {
    const Interface *interface;
    bool floats;
    // For each owned node of the interface, the dipole moment that a unit there makes: of mismatch,
    // and of potential.
    Vec3 *moments[2];
    // Summed over the steps: of the mismatch and the potential, then of their dipole moments.
    double squares[4];
} Gap;

// Where the currents of the two sides differ as well, by sigma times the mismatch over a length,
// `reach` is that length in cm; else it is INFINITY.
Gap gap_create(Arena *arena, const Interface *interface, double reach);
// `mismatch` is u_e - u_T at the interface's nodes. Fails if the potentials have run away. `shift`
// is what was added to them. Collective.
Status gap_close_step(Gap *gap, const double *mismatch, double *shift);
// The torso's potential with it.
void gap_state(Gap *gap, State *state);
