// The heart's conductivity tensors, in S/cm.
#pragma once

#include "anatomy/anatomy.h"
#include "fem/space.h"

// The factors along each axis that give a tissue the conduction velocities that were asked for.
typedef struct {
    double conductivity[AXES]; // on sigma_i and sigma_e
    double propagation[AXES];  // on the diffusion of V_m alone; makes up for the mesh and the step
} AxisScales;

#define UNSCALED ((AxisScales){{1, 1, 1}, {1, 1, 1}})

typedef enum {
    SIGMA_INTRACELLULAR,
    SIGMA_EXTRACELLULAR,
    SIGMA_BULK,      // their sum
    SIGMA_DIFFUSION, // in the equation for V_m: sigma_i, or the monodomain's conductivity
    SIGMA_KINDS
} SigmaKind;

typedef struct Conductivity Conductivity;

// `scales` has an item for each tissue, or is NULL for none. The space, the anatomy and the scales
// must outlive the result. Collective.
Status conductivity_create(Arena *arena, const Anatomy *anatomy, const FunctionSpace *space,
                           bool bidomain, const AxisScales *scales, Report *report,
                           Conductivity **conductivity);
// In a local element of the heart.
Tensor conductivity_at(const Conductivity *conductivity, SigmaKind kind, Index element);
// The same for assembly.
const TensorField *conductivity_field(const Conductivity *conductivity, SigmaKind kind);
// Whether SIGMA_DIFFUSION equals SIGMA_INTRACELLULAR, so that one matrix serves for both.
bool conductivity_diffusion_is_intracellular(const Conductivity *conductivity);
// The monodomain's conductivity along an axis, averaged over the heart's elements. Collective.
double conductivity_mean(const Conductivity *conductivity, Axis axis);
