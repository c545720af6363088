// Where each point lies in the heart, how its fibres run, and how well the tissue conducts.
#pragma once

#include "case/case.h"
#include "mesh/part.h"

// Orthonormal within the mesh's dimension; further axes are zero.
typedef struct {
    Vec3 axes[AXES];
} FibreFrame;

typedef struct Ventricles Ventricles;

typedef struct {
    Coordinates *nodes; // for each local node of the local mesh
    FibreFrame *frames; // for each local element; meaningful in the heart
    // For each local element, or NULL if the case has none. Ischaemia runs from 0 to 1.
    bool *scar;
    double *ischaemia;
    const Ventricles *ventricles; // NULL if the case has no [anatomy]
} Anatomy;

// Collective.
Status anatomy_create(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                      Report *report, Anatomy *anatomy);
// The place in an element with these barycentric coordinates; NULL gives the centroid.
Coordinates anatomy_place(const Anatomy *anatomy, const Mesh *mesh, Index element,
                          const double *weights);
