// Estimates of the sizes of the stiffness matrices of a mesh, before any is assembled.
#pragma once

#include "fem/options.h"
#include "linear/plan.h"
#include "mesh/partition/local_mesh.h"

typedef struct {
    SystemSize heart, torso, body;
} SystemSizes;

// `heart_space` is the heart's space; the other two are continuous and linear. Collective.
SystemSizes estimate_system_sizes(const LocalMesh *local_mesh, const SpaceOptions *heart_space);
