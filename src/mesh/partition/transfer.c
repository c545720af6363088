#include "mesh/partition/transfer.h"

#include <string.h>

enum { TRANSFER_TAG = 71, LARGEST_MESSAGE = 1 << 30 };

void transfer_bytes(const MeshTransfer *transfer, void *data, size_t bytes) {
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE) {
        const int size = (int)(bytes - done < LARGEST_MESSAGE ? bytes - done : LARGEST_MESSAGE);
        if (transfer->sending)
            MPI_Send((char *)data + done, size, MPI_BYTE, transfer->peer, TRANSFER_TAG,
                     transfer->mpi_comm);
        else
            MPI_Recv((char *)data + done, size, MPI_BYTE, transfer->peer, TRANSFER_TAG,
                     transfer->mpi_comm, MPI_STATUS_IGNORE);
    }
}

void *transfer_array(const MeshTransfer *transfer, void *items, size_t count, size_t size) {
    if (!items)
        return NULL;
    if (!transfer->sending)
        items = arena_allocate(transfer->arena, count, size);
    transfer_bytes(transfer, items, count * size);
    return items;
}

const char *transfer_text(const MeshTransfer *transfer, const char *text) {
    if (!text)
        return NULL;
    size_t size = transfer->sending ? strlen(text) + 1 : 0;
    transfer_bytes(transfer, &size, sizeof size);
    char *copy = transfer->sending ? COPY(transfer->arena, char, text, size)
                                   : NEW(transfer->arena, char, size);
    transfer_bytes(transfer, copy, size);
    return copy;
}
