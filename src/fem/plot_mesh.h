// The mesh on which a function on the heart is drawn. Viewers know only linear elements with values
// at their points. A continuous function is drawn on the mesh itself. A discontinuous element of
// degree p gets points of its own, and is cut into p^d linear elements.
#pragma once

#include "fem/nodal_values.h"

typedef struct {
    const NodalValues *nodal;
    // The owned nodes of the local mesh, and then the points of a discontinuous space.
    Index point_count;
    Vec3 *points;
    GlobalIndex *point_keys; // from 0 without gaps, and the same on any number of ranks
    // The owned elements, or their parts. `parents` is NULL if no element is cut.
    Index element_count;
    GlobalIndex *elements; // the keys of dimension + 1 points each
    Index *parents;        // for each, the position of its parent among the owned elements
    double *with_ghosts, *counts;
} PlotMesh;

// If `parents` comes out NULL, the points and elements are the mesh's own and are not filled in.
PlotMesh plot_mesh_create(Arena *arena, const NodalValues *nodal);
// Copies nodal values to the heart's points, and leaves the other points as they are. Collective.
void plot_mesh_fill(const PlotMesh *plot, const double *values, double *at_points);
