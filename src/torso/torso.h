// The torso: a passive conductor of any number of materials, in which
//     -div (sigma_T grad u_T) = 0.
// It knows of the heart only what a coupling hands it. Every function is collective.
#pragma once

#include "fem/elliptic.h"
#include "torso/options.h"

typedef struct {
    Arena *arena;
    const SolverContext *context;
    const FunctionSpace *space;
    BoundaryConditions *boundary;
    double *sigma;            // in S/cm, for each of the space's elements
    double *u;                // in mV
    SparseMatrix *stiffness;  // NULL until torso_stiffness is called
    EllipticProblem *problem; // NULL until torso_connect is called
    double *load;
} Torso;

// Checks the input, and assembles nothing. The context, the coordinates and the boundaries must
// outlive the torso.
Status torso_create(Arena *arena, const SolverContext *context, const MeshCoordinates *coordinates,
                    const TorsoOptions *options, Torso **torso);
// K_T, with no interface condition. It is assembled by the first call.
SparseMatrix *torso_stiffness(Torso *torso);
// The matrix of sigma_T grad u_T . n, face by face, on the facets that have a weight.
SparseMatrix *torso_facewise_flux(const Torso *torso, const double *weights);

// Makes the torso a problem of its own, with a Robin term or with u_T given at some entries.
void torso_connect(Torso *torso, const SparseMatrix *robin, const bool *given);
// `inflow` is the load from the interface, and `given` has the given values. Either may be NULL.
Status torso_solve(Torso *torso, double time, const double *inflow, const double *given);
// The current that u_T draws in at each entry, beyond what the boundary data bring.
void torso_residual(Torso *torso, double time, double *residual);
