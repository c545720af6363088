// The velocities along the tissue's axes that best explain a map of activation times.
#pragma once

#include "anatomy/anatomy.h"

// `times` is for the owned nodes, and not finite where it is not to be used. `velocity` holds a
// guess, of which only the ratios matter, and gets the fit. An axis that too little of the front
// ran along gets NAN. Collective.
void velocity_fit(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy,
                  const double *times, double velocity[AXES]);
