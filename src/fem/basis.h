// The polynomials on one element, as functions of its barycentric coordinates.
#pragma once

#include "fem/jacobi.h"
#include "fem/simplex.h"

enum { MAX_DEGREE = 3, MAX_BASIS = 20 };

typedef struct {
    int dimension, degree, size;
    bool modal; // Dubiner's, orthonormal in the mean over the element; else Lagrange's
    // For each function, exponents that add up to the degree. Divided by it, they are the
    // barycentric coordinates of its Lagrange node; of degree 1 those are the corners, in order.
    int powers[MAX_BASIS][MAX_CORNERS];
    double mass[MAX_BASIS * MAX_BASIS]; // the mean of each product
} Basis;

Basis *basis_create(Arena *arena, int dimension, int degree, bool modal);
void basis_evaluate(const Basis *basis, const double *weights, BasisValue *functions);
// The barycentric coordinates of a Lagrange node.
void basis_node(const Basis *basis, int node, double *weights);
// Entry (i, j) is coefficient i, in `to`, of function j of `from`: exact if `to` has the degree
// of `from` or more, else the L2 projection.
double *basis_change(Arena *arena, const Basis *from, const Basis *to);

static inline Vec3 basis_value_gradient(BasisValue function, const Simplex *simplex) {
    Vec3 gradient = {{0}};
    for (int k = 0; k < MAX_CORNERS; k++)
        gradient = vec3_add(gradient, vec3_scale(function.slopes[k], simplex->gradients[k]));
    return gradient;
}

// sigma grad f . n
static inline double face_side_flux(const FaceSide *side, const Tensor *sigma, BasisValue f) {
    return vec3_dot(tensor_apply(sigma, side->normal), basis_value_gradient(f, &side->simplex));
}
