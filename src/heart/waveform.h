// V_m without a membrane: action potentials laid on activation times, for the heart models
// `eikonal` and `prescribed`.
#pragma once

#include "anatomy/anatomy.h"

typedef struct ActivationMap ActivationMap;

// The map covers the owned heart nodes, which are the first nodes of the local mesh. Collective.
Status activation_map_create(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                             const Anatomy *anatomy, Report *report, ActivationMap **map);
void activation_map_potential(const ActivationMap *map, double time, double *v);
// Of the first beat, in ms; INFINITY where the tissue never fires.
const double *activation_map_depolarisation(const ActivationMap *map);
const double *activation_map_repolarisation(const ActivationMap *map);
