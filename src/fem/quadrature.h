// Integration rules on the point, line, triangle and tetrahedron.
#pragma once

#include "mesh/mesh.h"

enum { MAX_RULE_DEGREE = 9, MAX_RULE_POINTS = 125 };

typedef struct {
    int count;
    double points[MAX_RULE_POINTS][MAX_CORNERS]; // barycentric
    double weights[MAX_RULE_POINTS];             // positive, and adding up to 1
} QuadratureRule;

// Exact for polynomials up to `degree`.
QuadratureRule *quadrature_rule_create(Arena *arena, int dimension, int degree);
