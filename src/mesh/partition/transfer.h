// One way between two ranks. Both make the same calls, so one function describes a transfer.
#pragma once

#include "base/comm.h"

typedef struct {
    Arena *arena; // for what is received
    MPI_Comm mpi_comm;
    int peer;
    bool sending;
} Channel;

// Sends the bytes, or overwrites them with the peer's.
void channel_pass(const Channel *channel, void *data, size_t bytes);
// Gives the sender its own array, and the receiver a new one. On both, `items` must be NULL or not
// alike; NULL gives NULL.
void *channel_pass_array(const Channel *channel, void *items, size_t count, size_t size);
// Likewise for a text.
const char *channel_pass_text(const Channel *channel, const char *text);

#define PASS_ARRAY(channel, array, count)                                                          \
    ((array) = channel_pass_array(channel, array, (size_t)(count), sizeof(*(array))))
