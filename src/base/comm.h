// An MPI communicator, and the collective operations on it. Every function here is collective.
#pragma once

#include "base/report.h"

#include <mpi.h>

// The point-to-point messages and the reductions so far, for the summary.
typedef struct {
    GlobalIndex messages, reductions;
} CommCounters;

typedef struct {
    MPI_Comm mpi_comm;
    int rank, size;
    CommCounters *traffic;
} Comm;

// The caller keeps the ownership of `mpi_comm`, which must outlive the result.
Comm comm_create(Arena *arena, MPI_Comm mpi_comm);

// Gives every rank the status and the message of the lowest rank that has an error. A function that
// can fail on some ranks only is called as TRY(comm_agree(comm, report, function(...))).
Status comm_agree(const Comm *comm, Report *report, Status status);

// Reductions, whose result every rank gets.
void comm_sum_array(const Comm *comm, double *values, int count);
void comm_min_array(const Comm *comm, double *values, int count);
double comm_sum(const Comm *comm, double value);
double comm_min(const Comm *comm, double value);
double comm_max(const Comm *comm, double value);
// The exact sum of an integer over all ranks.
GlobalIndex comm_sum_count(const Comm *comm, GlobalIndex count);
// The sum of `count` over the lower ranks.
GlobalIndex comm_exclusive_sum(const Comm *comm, GlobalIndex count);
bool comm_any(const Comm *comm, bool condition);
// The rank that has the least value. Of several such ranks, the lowest.
int comm_rank_of_min(const Comm *comm, double value);

void comm_broadcast(const Comm *comm, int root, void *data, size_t bytes);
// Gives every rank the items of all ranks, in rank order, in the arena. Each item has `size` bytes.
// Every rank holds the whole result, so this is for surfaces and short lists.
void *comm_allgather(Arena *arena, const Comm *comm, const void *items, Index count, size_t size,
                     Index *total);
