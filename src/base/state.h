// The arrays from which a run can go on exactly. The solvers list them for a checkpoint, and still
// own them.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *name; // stored in checkpoints, so it never changes
    double *values;
    Index count;
    // Names each value, from 0, the same on any number of ranks; each key is on one rank only.
    // NULL for an array that every rank holds alike.
    const GlobalIndex *keys;
} StateArray;

typedef struct {
    Arena *arena;
    StateArray *arrays;
    int count;
} CheckpointState;

static inline void state_add(CheckpointState *state, StateArray array) {
    PUSH(state->arena, state->arrays, state->count, array);
}
