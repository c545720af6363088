// How the entries of a vector are spread over the ranks. A vector is an array of doubles: this
// rank's own entries, then its ghosts, which are copies of entries that other ranks own.
#pragma once

#include "base/comm.h"
#include "base/simd.h"

typedef struct {
    int rank;
    Index send_count, receive_count;
    Index *send, *receive; // positions in the vector
} Neighbour;

typedef struct {
    Comm comm;
    Index owned, local; // `local` includes the ghosts
    int block;          // entries come in runs of this many that share their neighbours
    GlobalIndex first, total;
    GlobalIndex *globals; // of each local entry, numbered rank after rank
    GlobalIndex *keys;    // of each local entry, the same on any number of ranks
    int *owners;
    Neighbour *neighbours;
    int neighbour_count;
    double *send_buffer, *receive_buffer;
    MPI_Request *requests;
    SimdLevel simd;
} Layout;

// The owned entries come first in `keys` and `owners`. Collective.
Layout *layout_create(Arena *arena, const Comm *comm, Index local, const GlobalIndex *keys,
                      const int *owners);
// One layout for two vectors: the owned entries of `a`, then those of `b`, then the ghosts. The
// maps give the new position of each local entry. Collective.
Layout *layout_join(Arena *arena, const Layout *a, const Layout *b, Index **map_a, Index **map_b);
// Brings the ghosts up to date. Collective.
void layout_update(const Layout *layout, double *vector);

double *vector_create(Arena *arena, const Layout *layout);
// These touch the owned entries only.
void vector_zero(const Layout *layout, double *x);
void vector_copy(const Layout *layout, const double *x, double *y);
// y = a x + b y
void vector_combine(const Layout *layout, double a, const double *x, double b, double *y);
// Collective.
double vector_dot(const Layout *layout, const double *x, const double *y);
double vector_norm(const Layout *layout, const double *x);
// x += length p and r -= length q, in one pass. Returns the norm of r.
double vector_descend(const Layout *layout, double length, const double *p, const double *q,
                      double *x, double *r);
// Each of the vectors, stored `stride` apart, dotted with x. Collective.
void vector_dots(const Layout *layout, const double *vectors, size_t stride, int count,
                 const double *x, double *dots);
// x += the sum of weights[k] times vector k
void vector_add_many(const Layout *layout, const double *vectors, size_t stride, int count,
                     const double *weights, double *x);
// True for each local entry whose owner has it other than zero. Collective.
bool *vector_to_mask(Arena *arena, const Layout *layout, double *x);
