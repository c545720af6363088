// The distribution of a vector's entries over the ranks, and the operations on such vectors. A
// vector is an array of doubles: first the entries that this rank owns, then its ghosts, which are
// copies of entries that other ranks own. Layouts and vectors live in the arena that they are
// created in.
#pragma once

#include "base/comm.h"
#include "base/simd.h"

// Another rank with which ghost values are exchanged.
typedef struct {
    int rank;
    Index send_count, receive_count;
    Index *send, *receive; // positions in the vector
} NeighbourRank;

typedef struct {
    Comm comm;
    Index owned, local;       // `local` includes the ghosts
    int block;                // rows come in blocks of this size that have the same columns
    GlobalIndex first, total; // the global number of the first owned entry, and the global size
    GlobalIndex *globals;     // the number of each local entry, counted rank after rank
    GlobalIndex *keys;        // an identifier of each local entry that is the same on any ranks
    int *owners;              // the rank that owns each local entry
    NeighbourRank *neighbours;
    int neighbour_count;
    double *send_buffer, *receive_buffer;
    MPI_Request *requests;
    SimdLevel simd;
} VectorLayout;

// Copies `keys` and `owners`, in which the owned entries must come first. Collective.
VectorLayout *layout_create(Arena *arena, const Comm *comm, Index local, const GlobalIndex *keys,
                            const int *owners);
// One layout for two vectors: the owned entries of `a`, then those of `b`, then the ghosts. The
// maps give the new position of each local entry. Collective.
VectorLayout *layout_join(Arena *arena, const VectorLayout *a, const VectorLayout *b, Index **map_a,
                          Index **map_b);
// Copies the values of the ghosts from their owners. Collective.
void layout_update_ghosts(const VectorLayout *layout, double *vector);

// A vector of zeros, with room for the ghosts.
double *vector_create(Arena *arena, const VectorLayout *layout);
// The functions below work on the owned entries only, and are collective only where they say so.
void vector_zero(const VectorLayout *layout, double *x);
void vector_copy(const VectorLayout *layout, const double *x, double *y);
// y = a x + b y
void vector_axpby(const VectorLayout *layout, double a, const double *x, double b, double *y);
// The Euclidean inner product and norm. Collective.
double vector_dot(const VectorLayout *layout, const double *x, const double *y);
double vector_norm(const VectorLayout *layout, const double *x);
// The update of conjugate gradients, x += alpha p and r -= alpha q, in one pass through memory.
// Returns the norm of r. Collective.
double vector_cg_update(const VectorLayout *layout, double alpha, const double *p, const double *q,
                        double *x, double *r);
// The inner products of x with `count` vectors that are stored `stride` apart. Collective.
void vector_mdot(const VectorLayout *layout, const double *vectors, size_t stride, int count,
                 const double *x, double *dots);
// x += the sum of weights[k] times vector k, for vectors that are stored `stride` apart.
void vector_maxpy(const VectorLayout *layout, const double *vectors, size_t stride, int count,
                  const double *weights, double *x);
// Updates the ghosts of x, and marks each local entry that is not zero. Collective.
bool *vector_to_mask(Arena *arena, const VectorLayout *layout, double *x);
