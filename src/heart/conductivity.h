// The heart's conductivity tensors.
#pragma once

#include "conductor/scene.h"
#include "fem/space.h"

// Factors along each axis that give a conduction velocity which the user asked for.
typedef struct {
    double conductivity[AXES]; // on sigma_i and sigma_e
    double propagation[AXES];  // on the diffusion of V_m alone; makes up for the mesh and the step
} AxisScales;

#define UNSCALED ((AxisScales){{1, 1, 1}, {1, 1, 1}})

typedef enum {
    SIGMA_INTRACELLULAR,
    SIGMA_EXTRACELLULAR,
    SIGMA_BULK,     // their sum
    SIGMA_DIFFUSION // in the equation for V_m: sigma_i, or the monodomain's harmonic mean
} SigmaKind;

typedef struct Conductivity Conductivity;

// Collective.
Status conductivity_create(Arena *arena, const Scene *scene, const Space *space, AxisScales scales,
                           Conductivity **conductivity);
Tensor conductivity_at(const Conductivity *conductivity, SigmaKind kind, Index element);
// For each cell of a space on the heart.
Tensor *conductivity_tensors(Arena *arena, const Conductivity *conductivity, SigmaKind kind,
                             const Space *space);
// Whether SIGMA_DIFFUSION is SIGMA_INTRACELLULAR.
bool conductivity_diffuses_plainly(const Conductivity *conductivity);
// The harmonic mean of sigma_i and sigma_e along an axis, averaged over the heart. Collective.
double conductivity_typical(const Conductivity *conductivity, Axis axis);
