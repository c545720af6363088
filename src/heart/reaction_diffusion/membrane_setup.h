// Creates the cells of each tissue from its options, and gives them their initial state. Both
// functions are collective.
#pragma once

#include "heart/reaction_diffusion/membrane.h"

// The cells start at rest. `multistep` makes room for a second copy of their states.
Status membrane_create(const HeartDomain *domain, bool multistep, Membrane *membrane);
// Applies each tissue's [initial], and gives the coefficients of the initial V_m.
Status membrane_initialise(const HeartDomain *domain, const Membrane *membrane, double *v);
