// Fibres whose directions are given by the formulas of [fibres], or come with the mesh.
#pragma once

#include "anatomy/tissue.h"
#include "fem/coordinates.h"

// Fills in the frames of the listed elements. With no direction from either source, the fibres run
// along x. Not collective.
Status fibres_from_directions(const FibreOptions *options, const MeshCoordinates *coordinates,
                              const Index *elements, Index count, Report *report,
                              FibreFrame *frames);
