// The activation and repolarisation times of the first beat, over the heart and at its probes.
// Every function that takes no const pointer is collective.
#pragma once

#include "fem/nodal_values.h"
#include "run/probes.h"

typedef struct Activation Activation;

// From the heart's initial V_m.
Activation *activation_create(Arena *arena, Heart *heart, const NodalValues *nodal,
                              const Probes *probes);
// After each step.
void activation_note(Activation *activation);
// At the nodal points, and not finite where there is no such time. NULL if the cells cannot fire.
const double *activation_times(const Activation *activation);
const double *repolarisation_times(const Activation *activation);
// Enters the figures of the run, and warns if the tissue did not fire.
void activation_conclude(Activation *activation);
void activation_state(Activation *activation, State *state);
