// Finds the conductivities that give each tissue the conduction velocities that were asked for.
#pragma once

#include "heart/domain.h"

// Gives an item for each tissue, or NULL if none asks for a velocity. Refuses a velocity that the
// mesh cannot carry. The results are kept in the context's cache. Collective.
Status velocity_calibrate(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                          const HeartOptions *options, const AxisScales **scales);
