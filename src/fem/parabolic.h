// The matrix of an implicit step of a diffusion equation,
//     c M + K,
// where M is the mass matrix, K is the stiffness matrix of a conductivity sigma, and c is the
// capacity divided by the length of the step. Both functions are collective.
#pragma once

#include "fem/quadrature_points.h"
#include "linear/preconditioner.h"

typedef struct {
    const char *name;
    const QuadraturePoints *points; // which give the space and M
    const TensorField *sigma;
    const SparseMatrix *stiffness;
    double mass_factor; // c
} ParabolicOperator;

// A typical ratio of K to c M on the diagonal. Where it is small, the system is easy to solve.
double parabolic_stiffness_ratio(Arena *arena, const ParabolicOperator *parabolic);
// The system, with all that a preconditioner of this kind needs.
LinearSystem parabolic_system(Arena *arena, const ParabolicOperator *parabolic,
                              PreconditionerType kind);
