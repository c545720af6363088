// Saves a run in its checkpoint, and takes it up again from there. All functions are collective.
#pragma once

#include "output/checkpoint.h"
#include "run/run.h"

// Finds the checkpoint to go on from, and refuses one of another case. Gives NULL for a new run.
Status resume_find(Run *run, Checkpoint **checkpoint, CheckpointLabel *label);
// Puts a started simulation and its rows back as they were.
Status resume_restore(Run *run, Checkpoint *checkpoint);
// Stages a checkpoint in the folder, for its next commit.
Status resume_stage_checkpoint(Run *run);
