#include "mesh/partition/transfer.h"

#include <string.h>

enum { CHANNEL_TAG = 71, LARGEST_MESSAGE = 1 << 30 };

void channel_pass(const Channel *channel, void *data, size_t bytes) {
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE) {
        const int size = (int)(bytes - done < LARGEST_MESSAGE ? bytes - done : LARGEST_MESSAGE);
        if (channel->sending)
            MPI_Send((char *)data + done, size, MPI_BYTE, channel->peer, CHANNEL_TAG,
                     channel->mpi_comm);
        else
            MPI_Recv((char *)data + done, size, MPI_BYTE, channel->peer, CHANNEL_TAG,
                     channel->mpi_comm, MPI_STATUS_IGNORE);
    }
}

void *channel_pass_array(const Channel *channel, void *items, size_t count, size_t size) {
    if (!items)
        return NULL;
    if (!channel->sending)
        items = arena_allocate(channel->arena, count, size);
    channel_pass(channel, items, count * size);
    return items;
}

const char *channel_pass_text(const Channel *channel, const char *text) {
    if (!text)
        return NULL;
    size_t size = channel->sending ? strlen(text) + 1 : 0;
    channel_pass(channel, &size, sizeof size);
    char *copy =
        channel->sending ? COPY(channel->arena, char, text, size) : NEW(channel->arena, char, size);
    channel_pass(channel, copy, size);
    return copy;
}
