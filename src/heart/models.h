// Creates a heart of the model that its options name.
#pragma once

#include "heart/heart.h"

// Checks all input and sets the initial state, but sets up no solver. The context, the anatomy and
// the options must outlive the heart. Collective.
Status heart_create(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                    const HeartOptions *options, Heart **heart);
