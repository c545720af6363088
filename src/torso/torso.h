// The torso: a passive conductor of any number of materials.
#pragma once

#include "fem/elliptic.h"

typedef struct {
    Arena *arena;
    const Scene *scene;
    const Space *space;
    BoundaryConditions *conditions;
    double *sigma; // for each of the space's elements
    double *u;
    Matrix *stiffness; // once it has been asked for
    EllipticProblem *potential;
    double *load;
} Torso;

// Checks the input, and assembles nothing. Every function here is collective.
Status torso_create(Arena *arena, const Scene *scene, Torso **torso);
Matrix *torso_stiffness(Torso *torso);
// sigma grad u . n, face by face, on the facets that have a weight.
Matrix *torso_facewise_flux(const Torso *torso, const double *weights);

// Makes it a problem of its own, with a Robin term or with u given at some entries.
void torso_connect(Torso *torso, const Matrix *robin, const bool *given);
// `inflow` is the load from the interface, `given` has the given values; either may be NULL.
Status torso_solve(Torso *torso, double time, const double *inflow, const double *given);
// The current that u draws in at each entry, beyond what the boundary data bring.
void torso_residual(Torso *torso, double time, double *residual);
