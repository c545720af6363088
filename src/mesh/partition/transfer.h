// One way between two ranks. Both make the same calls, so one function describes a transfer.
#pragma once

#include "base/comm.h"

typedef struct {
    Arena *arena; // for what is received
    MPI_Comm mpi_comm;
    int peer;
    bool sending;
} Transfer;

// Sends the bytes, or overwrites them with the peer's.
void transfer_bytes(const Transfer *transfer, void *data, size_t bytes);
// Gives the sender its own array, and the receiver a new one. On both, `items` must be NULL or not
// alike; NULL gives NULL.
void *transfer_array(const Transfer *transfer, void *items, size_t count, size_t size);
// Likewise for a text.
const char *transfer_text(const Transfer *transfer, const char *text);

#define TRANSFER_ARRAY(transfer, array, count)                                                     \
    ((array) = transfer_array(transfer, array, (size_t)(count), sizeof(*(array))))
