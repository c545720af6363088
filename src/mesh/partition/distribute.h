// Distributes a mesh over the ranks.
#pragma once

#include "mesh/partition/local_mesh.h"

// Takes the heart and the torso out of `mesh`, checks them, and distributes them so that each is
// balanced. Collective. Only rank 0 passes a mesh. `arena` owns the result, which keeps no pointer
// into `mesh`.
Status local_mesh_create(Arena *arena, const Comm *comm, const Mesh *mesh,
                         const LocalMeshOptions *options, Report *report, LocalMesh *local_mesh);
