// Electrodes on the skin.
#pragma once

#include "fem/find.h"
#include "torso/torso.h"

typedef struct {
    int count;
    const Vec3 *positions;       // as they were given, in the mesh's unit
    const LocatedPoint *on_skin; // the nearest points of the skin
} SkinElectrodes;

// The positions must outlive the result. Collective.
SkinElectrodes skin_electrodes_place(Arena *arena, const LocalMesh *local_mesh,
                                     const Vec3 *positions, int count);
// Gives every rank the torso's present potential at each electrode, in mV. Collective.
void skin_electrodes_read(const SkinElectrodes *electrodes, const Torso *torso, double *potentials);
