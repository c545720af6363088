// The [boundary] sections, as they act on one space.
#pragma once

#include "conductor/scene.h"
#include "fem/space.h"

typedef struct BoundaryConditions BoundaryConditions;

// Refuses a section that acts on nothing, or whose values are not numbers. Collective.
Status boundary_check(Arena *arena, const Scene *scene);
// A discontinuous space holds potentials weakly, for which it needs its extracellular `sigma`.
// Collective.
Status boundary_conditions_create(Arena *arena, const Scene *scene, const Space *space,
                                  const Tensor *sigma, BoundaryConditions **conditions);

// For each local entry: whether its value is given; and whether the potential is held there,
// outright or weakly.
const bool *boundary_dirichlet_mask(const BoundaryConditions *conditions);
const bool *boundary_grounded_mask(const BoundaryConditions *conditions);
// Whether any rank has a held value other than zero.
bool boundary_is_inhomogeneous(const BoundaryConditions *conditions);

// Where the potential is given, in the whole body and on any space.
typedef struct {
    GlobalIndex node_count;
    double area;   // of the facets among these nodes, in the mesh's unit
    bool in_heart; // whether some node is
    // Of a set with one node:
    const Field *potential;
    Coordinates place;
} DirichletSet;

// The end of a line is one node too, but as a surface it stands for a whole cross-section.
static inline bool dirichlet_set_is_point(DirichletSet set) {
    return set.node_count == 1 && set.area == 0;
}

// Collective.
DirichletSet boundary_dirichlet_set(const BoundaryConditions *conditions);
// Takes away the Dirichlet condition of a set with one node, before any problem is made with it.
void boundary_release_point(BoundaryConditions *conditions);
// The value of each owned basis function at the released node; NULL if none is released.
const double *boundary_released_point(const BoundaryConditions *conditions);

// Adds the terms of the weakly held potentials.
void boundary_add_matrix(Arena *arena, const BoundaryConditions *conditions, const Space *space,
                         Matrix *matrix);

typedef enum {
    DATA_DIRICHLET,     // the values of the fixed entries
    DATA_MEMBRANE,      // the load of flux_i in the equation for V_m
    DATA_INTRACELLULAR, // the same in the equation for u_e, which samples its pulses differently
    DATA_EXTRACELLULAR, // the load of flux_e, and of weakly held potentials
} BoundaryData;

// vector += scale times the data at this time.
void boundary_add(const BoundaryConditions *conditions, BoundaryData data, double time,
                  double scale, double *vector);
