// The coordinates depth, height and side, by which formulas and rules find their way in any heart.
#pragma once

#include "anatomy/options.h"
#include "anatomy/ventricles.h"
#include "fem/laplace.h"

// Finds the surfaces and the axes, and fills in the coordinates of the heart's nodes. Collective.
Status ventricular_coordinates_solve(Arena *arena, const SurfaceOptions *options,
                                     const LaplaceProblem *laplace, Report *report,
                                     MeshCoordinates *coordinates, Ventricles *ventricles);
