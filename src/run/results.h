// Writes what a run has recorded into its folder. Both functions are collective.
#pragma once

#include "run/run.h"

// Writes the rows so far, with a checkpoint if asked.
Status results_save(Run *run, bool with_checkpoint);
// Writes everything, as the run's outcome calls for.
Status results_conclude(Run *run);
