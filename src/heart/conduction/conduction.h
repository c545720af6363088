// The His-Purkinje system: root sites, from which a fast layer spreads over the endocardium.
#pragma once

#include "fem/fast_marching.h"

// When it fires each local node, in ms from the start of a beat; INFINITY where it does not
// reach. The same on any number of ranks. Collective.
Status conduction_times(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                        const Anatomy *anatomy, Report *report, double **times);

// Adds the fast layer to a medium, and gives the times at which the roots fire the owned nodes.
// Collective.
Status conduction_connect(Arena *arena, const ConductionOptions *settings, const Anatomy *anatomy,
                          Report *report, EikonalMedium *medium, double **times);
