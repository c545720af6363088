#include "linear/layout.h"

#include "base/assert.h"

#include <stdlib.h>

enum { HALO_TAG = 17 };

typedef struct {
    GlobalIndex key;
    Index position;
} KeyPosition;

static int compare_keys(const void *a, const void *b) {
    const GlobalIndex x = ((const KeyPosition *)a)->key, y = ((const KeyPosition *)b)->key;
    return (x > y) - (x < y);
}

// Sorts the ghosts by their owner, and learns how many entries each rank wants from this one.
static void find_neighbours(Arena *arena, VectorLayout *layout) {
    const int ranks = layout->comm.size;
    int *wanted = NEW(arena, int, ranks), *asked = NEW(arena, int, ranks);
    for (Index i = layout->owned; i < layout->local; i++)
        wanted[layout->owners[i]]++;
    MPI_Alltoall(wanted, 1, MPI_INT, asked, 1, MPI_INT, layout->comm.mpi_comm);
    for (int rank = 0; rank < ranks; rank++) {
        if (!wanted[rank] && !asked[rank])
            continue;
        NeighbourRank neighbour = {.rank = rank,
                                   .send_count = asked[rank],
                                   .send = NEW(arena, Index, asked[rank]),
                                   .receive = NEW(arena, Index, wanted[rank])};
        for (Index i = layout->owned; i < layout->local; i++)
            if (layout->owners[i] == rank)
                neighbour.receive[neighbour.receive_count++] = i;
        PUSH(arena, layout->neighbours, layout->neighbour_count, neighbour);
    }
    arena_release(wanted);
    arena_release(asked);
}

// Sends each neighbour the keys of the ghosts that it owns, and looks up the owned entries whose
// keys the neighbour sends in return.
static void match_keys(Arena *arena, VectorLayout *layout) {
    Arena *scratch = arena_create(arena);
    KeyPosition *sorted = NEW(scratch, KeyPosition, layout->owned);
    for (Index i = 0; i < layout->owned; i++)
        sorted[i] = (KeyPosition){layout->keys[i], i};
    qsort(sorted, layout->owned, sizeof(KeyPosition), compare_keys);
    for (int n = 0; n < layout->neighbour_count; n++) {
        const NeighbourRank *other = &layout->neighbours[n];
        GlobalIndex *wanted = NEW(scratch, GlobalIndex, other->receive_count);
        GlobalIndex *asked = NEW(scratch, GlobalIndex, other->send_count);
        for (Index i = 0; i < other->receive_count; i++)
            wanted[i] = layout->keys[other->receive[i]];
        // Every rank takes its neighbours in rising order, so this cannot deadlock.
        MPI_Sendrecv(wanted, other->receive_count, MPI_INT64_T, other->rank, HALO_TAG, asked,
                     other->send_count, MPI_INT64_T, other->rank, HALO_TAG, layout->comm.mpi_comm,
                     MPI_STATUS_IGNORE);
        for (Index i = 0; i < other->send_count; i++) {
            const KeyPosition *found = bsearch(&(KeyPosition){asked[i], 0}, sorted, layout->owned,
                                               sizeof(KeyPosition), compare_keys);
            ASSERT(found);
            other->send[i] = found->position;
        }
    }
    arena_destroy(scratch);
}

static void number_globally(Arena *arena, VectorLayout *layout) {
    double *numbers = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++)
        numbers[i] = (double)(layout->first + i);
    layout_update_ghosts(layout, numbers);
    layout->globals = NEW(arena, GlobalIndex, layout->local);
    for (Index i = 0; i < layout->local; i++)
        layout->globals[i] = (GlobalIndex)numbers[i];
    arena_release(numbers);
}

VectorLayout *layout_create(Arena *arena, const Comm *comm, Index local, const GlobalIndex *keys,
                            const int *owners) {
    VectorLayout *layout = NEW(arena, VectorLayout, 1);
    *layout = (VectorLayout){.comm = *comm,
                             .local = local,
                             .block = 1,
                             .keys = COPY(arena, GlobalIndex, keys, local),
                             .owners = COPY(arena, int, owners, local),
                             .simd = simd_level()};
    while (layout->owned < local && owners[layout->owned] == comm->rank)
        layout->owned++;
    for (Index i = layout->owned; i < local; i++)
        ASSERT(owners[i] != comm->rank && owners[i] >= 0 && owners[i] < comm->size);
    layout->first = comm_exclusive_sum(comm, layout->owned);
    layout->total = comm_sum_count(comm, layout->owned);
    find_neighbours(arena, layout);
    if (layout->neighbour_count)
        match_keys(arena, layout);
    Index sent = 0;
    for (int n = 0; n < layout->neighbour_count; n++)
        sent += layout->neighbours[n].send_count;
    layout->send_buffer = NEW(arena, double, sent);
    layout->receive_buffer = NEW(arena, double, local - layout->owned);
    layout->requests = NEW(arena, MPI_Request, 2 * layout->neighbour_count);
    number_globally(arena, layout);
    return layout;
}

VectorLayout *layout_join(Arena *arena, const VectorLayout *a, const VectorLayout *b, Index **map_a,
                          Index **map_b) {
    const Index local = a->local + b->local;
    GlobalIndex *keys = NEW(arena, GlobalIndex, local);
    int *owners = NEW(arena, int, local);
    const VectorLayout *halves[2] = {a, b};
    Index *maps[2] = {NEW(arena, Index, a->local), NEW(arena, Index, b->local)};
    Index next_owned = 0, next_ghost = a->owned + b->owned;
    for (int half = 0; half < 2; half++)
        for (Index i = 0; i < halves[half]->local; i++) {
            const Index position = i < halves[half]->owned ? next_owned++ : next_ghost++;
            maps[half][i] = position;
            keys[position] = 2 * halves[half]->keys[i] + half;
            owners[position] = halves[half]->owners[i];
        }
    VectorLayout *joined = layout_create(arena, &a->comm, local, keys, owners);
    arena_release(keys);
    arena_release(owners);
    *map_a = maps[0];
    *map_b = maps[1];
    return joined;
}

void layout_update_ghosts(const VectorLayout *layout, double *vector) {
    if (!layout->neighbour_count)
        return;
    MPI_Comm mpi_comm = layout->comm.mpi_comm;
    MPI_Request *request = layout->requests;
    double *out = layout->send_buffer, *in = layout->receive_buffer;
    for (int n = 0; n < layout->neighbour_count; n++) {
        const NeighbourRank *other = &layout->neighbours[n];
        MPI_Irecv(in, other->receive_count, MPI_DOUBLE, other->rank, HALO_TAG, mpi_comm, request++);
        for (Index i = 0; i < other->send_count; i++)
            out[i] = vector[other->send[i]];
        MPI_Isend(out, other->send_count, MPI_DOUBLE, other->rank, HALO_TAG, mpi_comm, request++);
        in += other->receive_count;
        out += other->send_count;
    }
    layout->comm.traffic->messages += layout->neighbour_count;
    MPI_Waitall(2 * layout->neighbour_count, layout->requests, MPI_STATUSES_IGNORE);
    in = layout->receive_buffer;
    for (int n = 0; n < layout->neighbour_count; n++)
        for (Index i = 0; i < layout->neighbours[n].receive_count; i++)
            vector[layout->neighbours[n].receive[i]] = *in++;
}
