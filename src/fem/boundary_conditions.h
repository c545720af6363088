// The [boundary] sections, as they act on one space: Dirichlet values of the potential, and
// currents through the boundary. A continuous space imposes Dirichlet values on its degrees of
// freedom, and a discontinuous one imposes them weakly, by Nitsche's method.
#pragma once

#include "fem/coordinates.h"
#include "fem/space.h"
#include "linear/matrix.h"

typedef struct BoundaryConditions BoundaryConditions;

// Refuses a section that acts on nothing. Collective.
Status boundary_check(Arena *arena, const LocalMesh *local_mesh, BoundaryList boundaries,
                      const SpaceOptions *heart_space, Report *report);
// Whether any section gives a potential, and whether any gives a current.
bool boundary_list_has_potential(BoundaryList boundaries);
bool boundary_list_has_currents(BoundaryList boundaries);

// Nitsche's method needs the conductivity `sigma`; for a continuous space it may be NULL. Refuses
// values that are not numbers. All that is passed must outlive the result. Collective.
Status boundary_conditions_create(Arena *arena, const MeshCoordinates *coordinates,
                                  BoundaryList boundaries, const FunctionSpace *space,
                                  const TensorField *sigma, Report *report,
                                  BoundaryConditions **boundary);
// The same conditions on another space, which is continuous. Collective.
Status boundary_conditions_on(Arena *arena, const BoundaryConditions *original,
                              const FunctionSpace *space, BoundaryConditions **boundary);

// For each local degree of freedom: whether its value is imposed; and whether it has a Dirichlet
// condition of either kind, so that the potential cannot float there.
const bool *boundary_dirichlet_mask(const BoundaryConditions *boundary);
const bool *boundary_grounded_mask(const BoundaryConditions *boundary);
// Whether any rank has a Dirichlet value other than zero.
bool boundary_is_inhomogeneous(const BoundaryConditions *boundary);

// Where the potential is given, in the whole body and on any space.
typedef struct {
    GlobalIndex node_count;
    double area;   // of the facets among these nodes, in the mesh's unit
    bool in_heart; // whether any of the nodes is in the heart
    // Of a set with one node:
    const Field *potential;
    Coordinates place;
} DirichletSet;

// The end of a line is one node too, but as a surface it stands for a whole cross-section.
static inline bool dirichlet_set_is_point(DirichletSet set) {
    return set.node_count == 1 && set.area == 0;
}

// Collective.
DirichletSet boundary_dirichlet_set(const BoundaryConditions *boundary);
// Takes away the Dirichlet condition of a set with one node, before any problem is made with it.
void boundary_release_point(BoundaryConditions *boundary);
// The value of each owned basis function at the released node; NULL if none is released.
const double *boundary_released_point(const BoundaryConditions *boundary);

// Adds the terms of Nitsche's method to a stiffness matrix of `space`.
void boundary_add_matrix(Arena *arena, const BoundaryConditions *boundary,
                         const FunctionSpace *space, SparseMatrix *matrix);

typedef enum {
    DATA_DIRICHLET,     // the imposed values
    DATA_MEMBRANE,      // the load of flux_i in the equation for V_m
    DATA_INTRACELLULAR, // the same in the equation for u_e, which samples its pulses differently
    DATA_EXTRACELLULAR, // the load of flux_e, and that of Nitsche's method
} BoundaryData;

// Adds `scale` times the data at this time to the vector.
void boundary_add(const BoundaryConditions *boundary, BoundaryData data, double time, double scale,
                  double *vector);
