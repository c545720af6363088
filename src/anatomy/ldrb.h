// Laplace-Dirichlet rule-based (LDRB) fibres.
#pragma once

#include "anatomy/tissue.h"
#include "anatomy/ventricles.h"
#include "fem/coordinates.h"
#include "fem/laplace.h"

// Fills in the frames of the listed elements, from the ventricular coordinates. Refuses a heart
// that has no long axis. Collective.
Status ldrb_fibres(Arena *scratch, const FibreOptions *options, const LaplaceProblem *laplace,
                   const MeshCoordinates *coordinates, const Ventricles *ventricles,
                   const Index *elements, Index count, Report *report, FibreFrame *frames);
