// Points at which functions of one space are evaluated again and again, such as probes. Each point
// is on one rank.
#pragma once

#include "fem/find.h"

typedef struct {
    const FunctionSpace *space;
    int total;            // on all ranks
    Index count;          // on this rank
    ElementPoint *points; // of this rank
    GlobalIndex *keys;    // the number by which the caller knows each of them
} PointSet;

PointSet point_set_create(Arena *arena, const FunctionSpace *space);
// Every rank adds every point, in the same order.
void point_set_add(Arena *arena, PointSet *set, const LocatedPoint *point, GlobalIndex key);
// Gives the values of the function x at this rank's points, and returns `values`. It updates the
// ghosts of x if any rank has a point. Collective.
double *point_set_evaluate(const PointSet *set, double *x, double *values);
