// Conduction velocity: the one that a run had, and the conductivities that give one which the user
// asked for. Velocities are in cm/ms. Both functions are collective.
#pragma once

#include "heart/conductivity.h"

// UNSCALED if the case asks for no velocity, or its heart has no cells. The factors are also
// entered among the scene's figures.
Status velocity_calibrate(Arena *arena, const Scene *scene, AxisScales *scales);

// From the activation times of the owned nodes, which are not finite where the tissue never fired.
// Nodes that were `driven` by a current are left out; it may be NULL. NAN for an axis along which
// too little of the front ran.
void velocity_measure(Arena *arena, const Scene *scene, const double *activation,
                      const bool *driven, double velocity[AXES]);
