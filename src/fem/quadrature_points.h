// The points at which the membrane lives and sources are taken: the nodes of a continuous space,
// or the integration points of a discontinuous one. Through them the time schemes serve both.
#pragma once

#include "fem/quadrature.h"
#include "fem/space.h"
#include "linear/matrix.h"

typedef struct {
    const Space *space;
    Index count; // on this rank
    const GlobalIndex *keys;
    Matrix *mass;
    // Of a discontinuous space only.
    const QuadratureRule *rule;
    double *values, *weighted, *projection; // of each function at each point of an element
    double *volumes;                        // of the owned elements
} QuadraturePoints;

QuadraturePoints *quadrature_points_create(Arena *arena, const Space *space, bool lumped);
// With room for the ghosts that quadrature_points_integrate needs.
double *quadrature_points_array(Arena *arena, const QuadraturePoints *samples);
// Where a sample of a discontinuous space lies.
ElementPoint quadrature_points_locate(const QuadraturePoints *samples, Index sample);

// A function's values at the samples.
void quadrature_points_evaluate(const QuadraturePoints *samples, const double *x, double *values);
// The function that has these values, or comes nearest to them in L2.
void quadrature_points_project(const QuadraturePoints *samples, const double *values, double *x);
// load += scale times the integral of the values with each basis function. Collective.
void quadrature_points_integrate(const QuadraturePoints *samples, double scale, double *values,
                                 double *load);
