#include "torso/electrodes.h"

SkinElectrodes skin_electrodes_place(Arena *arena, const LocalMesh *local_mesh,
                                     const Vec3 *positions, int count) {
    return (SkinElectrodes){count, positions, find_on_skin(arena, local_mesh, positions, count)};
}

void skin_electrodes_read(const SkinElectrodes *electrodes, const Torso *torso,
                          double *potentials) {
    timers_switch(torso->context->timers, STAGE_OUTPUT);
    layout_update_ghosts(torso->space->layout, torso->u);
    for (int e = 0; e < electrodes->count; e++)
        potentials[e] = located_value(&electrodes->on_skin[e], torso->space, torso->u);
    comm_sum_array(&torso->space->layout->comm, potentials, electrodes->count);
}
