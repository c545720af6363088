// The His-Purkinje system: root sites, from which a fast layer spreads over the endocardium. Both
// functions are collective, and give the same result on any number of ranks.
#pragma once

#include "anatomy/anatomy.h"
#include "fem/fast_marching.h"
#include "heart/options.h"

// When it fires each local node, in ms from the start of a beat; INFINITY where it does not reach.
Status conduction_times(Arena *arena, const Anatomy *anatomy, const ConductionOptions *options,
                        Report *report, double **times);

// Adds the fast layer to a medium, and gives the times at which the roots fire the owned nodes.
Status conduction_connect(Arena *arena, const Anatomy *anatomy, const ConductionOptions *options,
                          Report *report, EikonalMedium *medium, double **times);
