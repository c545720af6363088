// The eikonal equation within one simplex.
#pragma once

#include "mesh/mesh.h"

enum { MAX_EDGES = MAX_CORNERS * (MAX_CORNERS - 1) / 2 };

// A simplex, described by the time that a front takes along each edge. In any dimension, those
// times are all that the equation needs of its shape, its fibres and its velocities.
typedef struct {
    Index nodes[MAX_CORNERS];
    int corners;
    double squares[MAX_EDGES]; // of those times
} EikonalElement;

// Where the edge between two corners is in `squares`.
static inline int eikonal_edge(int a, int b) {
    return a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a;
}

// The earliest arrival at the corner `to`, along straight rays from the corner `from` and from the
// edges and the face that it shares with the other corners. `times` is for each corner, and
// INFINITY where the front has not been.
double eikonal_element_update(const EikonalElement *element, const double times[MAX_CORNERS],
                              int from, int to);
