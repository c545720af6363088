// The Laplace-Dirichlet rule-based fibres of Bayer et al. (2012).
#pragma once

#include "anatomy/ventricles.h"

// Fills the frames of a heart whose coordinates are known. Collective.
Status ldrb_lay(Arena *scratch, const FibreOptions *settings, const Laplace *laplace,
                Report *report, Anatomy *anatomy);
