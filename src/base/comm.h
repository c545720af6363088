// The ranks that work on one task, and what they do together. Every function here is collective.
#pragma once

#include "base/report.h"

#include <mpi.h>

// Communication so far, for the counts in the summary.
typedef struct {
    GlobalIndex messages, reductions;
} Traffic;

typedef struct {
    MPI_Comm mpi_comm;
    int rank, size;
    Traffic *traffic;
} Comm;

Comm comm_create(Arena *arena, MPI_Comm mpi_comm);

// Gives every rank the status and the message of the lowest rank that has an error. A function
// that can fail on some ranks only is called as TRY(comm_agree(communicator, report,
// function(...))).
Status comm_agree(const Comm *comm, Report *report, Status status);

void comm_sum_array(const Comm *comm, double *values, int count);
void comm_min_array(const Comm *comm, double *values, int count);
double comm_sum(const Comm *comm, double value);
double comm_min(const Comm *comm, double value);
double comm_max(const Comm *comm, double value);
GlobalIndex comm_total(const Comm *comm, GlobalIndex count);
// The sum of `count` over the lower ranks.
GlobalIndex comm_offset(const Comm *comm, GlobalIndex count);
bool comm_any(const Comm *comm, bool condition);
// The rank with the least value; the lowest of several.
int comm_rank_of_min(const Comm *comm, double value);

void comm_broadcast(const Comm *comm, int root, void *data, size_t bytes);
// Joins the items of all ranks, in rank order, on every rank. For surfaces and short lists.
void *comm_gather(Arena *arena, const Comm *comm, const void *items, Index count, size_t size,
                  Index *total);
