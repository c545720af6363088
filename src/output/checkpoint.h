// A checkpoint: a simulation's state and the rows recorded so far, which any number of ranks can
// read. All functions are collective.
#pragma once

#include "base/comm.h"
#include "base/state.h"
#include "ecg/trace.h"

typedef struct {
    const char *identity; // says which case it belongs to
    GlobalIndex step;
    double time;
    Index row_count;
} CheckpointLabel;

typedef struct Checkpoint Checkpoint;

// The path and the rows are rank 0's.
Status checkpoint_write(Arena *arena, const Comm *comm, const char *path,
                        const CheckpointLabel *label, const CheckpointState *state,
                        const Trace *rows, Report *report);

// Refuses a file that is damaged, cut off, or of a later format. The path is rank 0's, and so is
// the label's identity.
Status checkpoint_open(Arena *arena, const Comm *comm, const char *path, Report *report,
                       Checkpoint **opened, CheckpointLabel *label);
// Fills the state's arrays, and rank 0's rows, which must have room.
Status checkpoint_read(Checkpoint *checkpoint, const CheckpointState *state, Trace *rows,
                       Report *report);
