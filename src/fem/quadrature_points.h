// The points at which the cell models live and sources are evaluated: the nodes of a continuous
// space, or the Gauss points of a discontinuous one. The time schemes see only these points, and
// so they serve both kinds of space.
#pragma once

#include "fem/coordinates.h"
#include "fem/quadrature.h"
#include "fem/space.h"
#include "linear/matrix.h"

typedef struct {
    const FunctionSpace *space;
    Index count;             // on this rank; no point is on two ranks
    const GlobalIndex *keys; // the same on any number of ranks
    SparseMatrix *mass;
    const SparseMatrix *stiffness_pattern; // the mass matrix if it has that pattern, else NULL
    // In a discontinuous space only.
    const QuadratureRule *rule;
    double *values, *weighted, *projection; // of each function at each point of an element
    double *volumes;                        // of the owned elements
} QuadraturePoints;

QuadraturePoints *quadrature_points_create(Arena *arena, const FunctionSpace *space, MassKind mass);
// An array of values at the points, with room for the ghosts of quadrature_points_integrate.
double *quadrature_points_array(Arena *arena, const QuadraturePoints *points);
// The result may point into `of_mesh`.
const Coordinates *quadrature_points_coordinates(Arena *arena, const QuadraturePoints *points,
                                                 const MeshCoordinates *of_mesh);
// The local node of the mesh that is nearest to a point.
Index quadrature_points_nearest_node(const QuadraturePoints *points, Index point);
// For each point, the mean of a value over the elements that the point lies in; and the fraction of
// those elements that have a flag. The inputs are for each local element. NULL gives NULL.
double *quadrature_points_average(Arena *arena, const QuadraturePoints *points,
                                  const double *values);
double *quadrature_points_fraction(Arena *arena, const QuadraturePoints *points, const bool *flags);

// The values of the function x at the points.
void quadrature_points_evaluate(const QuadraturePoints *points, const double *x, double *values);
// The function that has these values, or comes nearest to them in L2.
void quadrature_points_project(const QuadraturePoints *points, const double *values, double *x);
// Adds `scale` times the integral of the values against each basis function to the load.
// Collective.
void quadrature_points_integrate(const QuadraturePoints *points, double scale, double *values,
                                 double *load);
