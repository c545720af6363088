// The cells at the heart's samples: their parameters, and their initial state.
#pragma once

#include "heart/heart.h"

// Fills in the heart's cells, traits and V_m. Refuses a step that is known to be unstable.
// Collective.
Status membrane_create(Heart *heart);
void membrane_state(Heart *heart, State *state);
