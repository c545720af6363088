// An element cut into the p^d small simplices between the nodes of a Lagrange basis of degree p.
#pragma once

#include "fem/basis.h"

typedef struct {
    int count;
    int nodes[MAX_DEGREE * MAX_DEGREE * MAX_DEGREE][MAX_CORNERS]; // oriented as the element is
} ElementSubdivision;

ElementSubdivision element_subdivision(const Basis *basis);
