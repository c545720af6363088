// What an explicit coupling does after each step. It measures the mismatch u_e - u_T between the
// two sides of the interface, and if the potentials float, it subtracts their mean over the heart.
#pragma once

#include "coupling/interface.h"

typedef struct {
    const Interface *interface;
    bool floats;
    // For each owned node of the interface, the dipole moment of a mismatch of 1 mV at that node,
    // and that of a potential of 1 mV.
    Vec3 *moments[2];
    // The squared norms of the mismatch, the potential and their dipole moments, summed over time.
    double squares[4];
} InterfaceMismatch;

// Where the currents of the two sides differ as well, by sigma times the mismatch over a length,
// `penetration_depth` is that length in cm; else it is INFINITY.
InterfaceMismatch mismatch_create(Arena *arena, const Interface *interface,
                                  double penetration_depth);
// `mismatch` is u_e - u_T at the interface's nodes. Fails if the potentials have run away. `shift`
// is what was added to them. Collective.
Status mismatch_end_step(InterfaceMismatch *monitor, const double *mismatch, double *shift);
// Lists the sums and the torso's potential for a checkpoint.
void mismatch_state(InterfaceMismatch *monitor, CheckpointState *state);
