#include "base/comm.h"

Comm comm_create(Arena *arena, MPI_Comm mpi_comm) {
    Comm comm = {.mpi_comm = mpi_comm, .traffic = NEW(arena, CommCounters, 1)};
    MPI_Comm_rank(mpi_comm, &comm.rank);
    MPI_Comm_size(mpi_comm, &comm.size);
    return comm;
}

static void reduce(const Comm *comm, void *values, int count, MPI_Datatype type, MPI_Op operation) {
    comm->traffic->reductions++;
    if (comm->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, count, type, operation, comm->mpi_comm);
}

Status comm_agree(const Comm *comm, Report *report, Status status) {
    int first = status == STATUS_OK ? comm->size : comm->rank;
    reduce(comm, &first, 1, MPI_INT, MPI_MIN);
    if (first == comm->size)
        return status;
    Status agreed = status;
    comm_broadcast(comm, first, &agreed, sizeof agreed);
    comm_broadcast(comm, first, report->error, sizeof report->error);
    return agreed;
}

void comm_sum_array(const Comm *comm, double *values, int count) {
    reduce(comm, values, count, MPI_DOUBLE, MPI_SUM);
}

void comm_min_array(const Comm *comm, double *values, int count) {
    reduce(comm, values, count, MPI_DOUBLE, MPI_MIN);
}

double comm_sum(const Comm *comm, double value) {
    comm_sum_array(comm, &value, 1);
    return value;
}

double comm_min(const Comm *comm, double value) {
    comm_min_array(comm, &value, 1);
    return value;
}

double comm_max(const Comm *comm, double value) {
    return -comm_min(comm, -value);
}

GlobalIndex comm_sum_count(const Comm *comm, GlobalIndex count) {
    reduce(comm, &count, 1, MPI_INT64_T, MPI_SUM);
    return count;
}

GlobalIndex comm_exclusive_sum(const Comm *comm, GlobalIndex count) {
    GlobalIndex through_here = 0;
    MPI_Scan(&count, &through_here, 1, MPI_INT64_T, MPI_SUM, comm->mpi_comm);
    return through_here - count;
}

bool comm_any(const Comm *comm, bool condition) {
    return comm_sum_count(comm, condition) > 0;
}

int comm_rank_of_min(const Comm *comm, double value) {
    struct {
        double value;
        int rank;
    } least = {value, comm->rank};
    reduce(comm, &least, 1, MPI_DOUBLE_INT, MPI_MINLOC);
    return least.rank;
}

void comm_broadcast(const Comm *comm, int root, void *data, size_t bytes) {
    const size_t piece = (size_t)1 << 30; // MPI counts are ints
    for (size_t done = 0; comm->size > 1 && done < bytes; done += piece)
        MPI_Bcast((char *)data + done, (int)(bytes - done < piece ? bytes - done : piece), MPI_BYTE,
                  root, comm->mpi_comm);
}

void *comm_allgather(Arena *arena, const Comm *comm, const void *items, Index count, size_t size,
                     Index *total) {
    int *counts = NEW(arena, int, comm->size), *starts = NEW(arena, int, comm->size);
    MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, comm->mpi_comm);
    *total = 0;
    for (int rank = 0; rank < comm->size; rank++) {
        starts[rank] = *total;
        *total += counts[rank];
    }
    MPI_Datatype item;
    MPI_Type_contiguous((int)size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    void *all = arena_allocate(arena, *total, size);
    MPI_Allgatherv(items, count, item, all, counts, starts, item, comm->mpi_comm);
    MPI_Type_free(&item);
    arena_release(counts);
    arena_release(starts);
    return all;
}
