// How far the currents that are applied to a body are from adding up to zero.
#pragma once

#include "heart/domain.h"
#include "torso/torso.h"

typedef struct {
    // The net current over the sum of its parts without their signs, at the worst of some times.
    // It is NAN if a ground takes the net current, or if nothing can apply any.
    double imbalance;
    double time;
} CurrentBalance;

// `torso` may be NULL. Collective.
CurrentBalance current_balance(Arena *arena, const HeartDomain *heart, const Torso *torso);
