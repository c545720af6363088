// The bidomain and the monodomain heart, whose V_m solves a reaction-diffusion equation.
#pragma once

#include "heart/reaction_diffusion/scheme.h"

// A front with the diffusivity D and the rise time t_r is about this factor times sqrt(D t_r) wide,
// from 10% to 90%, and travels that far in t_r. For a cubic reaction with no threshold the factor
// is sqrt(ln 81) = 2.1.
#define FRONT_SHAPE_FACTOR 2.1

// Refuses a step that is known to be unstable. Collective.
Status reaction_diffusion_create(HeartDomain *domain, Heart **heart);
// The cells, the stimuli and the scheme of a heart that the function above has made.
TimeStepper *reaction_diffusion_stepper(Heart *heart);
