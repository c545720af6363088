// The parts of `ecgsim mesh`. One rank does all the work, so its local mesh is the whole mesh.
#pragma once

#include "anatomy/anatomy.h"
#include "cli/cli.h"
#include "ecg/electrodes.h"

// Prints the size, the regions, the surfaces, the landmarks and the quality.
void mesh_list(Arena *arena, const Mesh *mesh, Report *report);

typedef struct {
    const LocalMesh *local_mesh;
    const Anatomy *anatomy; // or NULL
    ElectrodeSet electrodes;
    const char *stem; // of the default folder's name
} MeshResults;

// Refuses at once what --output could only refuse after the meshing.
Status mesh_check_output(const CommandInvocation *call);
// Writes into the folder or the .msh file that --output names.
Status mesh_write_results(const CommandInvocation *call, const MeshResults *results);
