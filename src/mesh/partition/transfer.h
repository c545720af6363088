// A transfer from one rank to another. Sender and receiver make the same calls, so a single
// function describes both sides of a message. Each call blocks until the peer makes it too.
#pragma once

#include "base/comm.h"

typedef struct {
    Arena *arena; // owns what is received
    MPI_Comm mpi_comm;
    int peer;
    bool sending;
} MeshTransfer;

// Sends the bytes, or overwrites them with the peer's.
void transfer_bytes(const MeshTransfer *transfer, void *data, size_t bytes);
// Gives the sender its own array, and the receiver a new one. `items` must be NULL on both ranks or
// on neither, and NULL gives NULL.
void *transfer_array(const MeshTransfer *transfer, void *items, size_t count, size_t size);
// The same for a string.
const char *transfer_text(const MeshTransfer *transfer, const char *text);

#define TRANSFER_ARRAY(transfer, array, count)                                                     \
    ((array) = transfer_array(transfer, array, (size_t)(count), sizeof(*(array))))
