// The currents applied to the membrane: the [stimulus] sections and the conduction system.
#pragma once

#include "heart/domain.h"

typedef struct Stimuli Stimuli;

// Refuses a stimulus that covers no part of the heart. The traits give the conduction system
// its usual strength. Collective.
Status stimuli_create(const HeartDomain *domain, const CellTraits *traits, Stimuli **stimuli);
// Adds, in mV/ms at each point, those that act in the step which ends at `time`. Returns whether
// any does on this rank. A pulse of a whole number of steps acts in full in the steps with
// start < time <= start + duration, as in the paper. Any other is weighted by its overlap with the
// step. Either way it delivers its charge.
bool stimuli_add(const Stimuli *stimuli, double time, double *rates);
// The same for `weight` times their mean between two times. Every pulse then also acts at its
// exact time, without which no scheme is of second order.
bool stimuli_add_mean(const Stimuli *stimuli, double from, double to, double weight, double *rates);
// Sets the flag of each point that some stimulus covers.
void stimuli_mark(const Stimuli *stimuli, bool *driven);
