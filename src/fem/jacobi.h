// Jacobi polynomials, with their derivatives carried along by the product rule.
#pragma once

#include "mesh/mesh.h"

// A value, and its derivative by each barycentric coordinate.
typedef struct {
    double value, slopes[MAX_CORNERS];
} BasisValue;

// a x + b y
static inline BasisValue basis_value_combine(double a, BasisValue x, double b, BasisValue y) {
    BasisValue sum = {a * x.value + b * y.value, {0}};
    for (int k = 0; k < MAX_CORNERS; k++)
        sum.slopes[k] = a * x.slopes[k] + b * y.slopes[k];
    return sum;
}

static inline BasisValue basis_value_multiply(BasisValue x, BasisValue y) {
    BasisValue product = basis_value_combine(y.value, x, x.value, y);
    product.value = x.value * y.value;
    return product;
}

// s^n P_n^(alpha, 0)(x / s). It is a polynomial in x and s, so a collapsed corner, where s is 0,
// needs no special case.
BasisValue jacobi_scaled(int n, int alpha, BasisValue x, BasisValue s);
