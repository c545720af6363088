// What simulations in one process can share: the partitioned mesh, factorisations, multigrid
// hierarchies and lead fields. Each is reused only where all that it depends on is the same.
// A workshop serves one simulation at a time, and must outlive it.
#pragma once

#include "run/leads.h"

typedef struct {
    Arena *arena; // of all that follows, which goes with the mesh
    LocalMesh local_mesh;
    Inverses *inverses;
    KeptFields lead_fields;
} Stock;

typedef struct Workshop Workshop;

Workshop *workshop_create(Arena *arena, const Comm *comm);
// Loads and partitions the case's mesh, unless it is in stock. Collective.
Status workshop_stock(Workshop *workshop, const Case *settings, Report *report, Stock **stock);
