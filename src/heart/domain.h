// The discretised heart that every model works on: its finite element space, its conductivities and
// its boundary conditions. Every function is collective.
#pragma once

#include "fem/boundary_conditions.h"
#include "fem/quadrature_points.h"
#include "heart/conductivity.h"
#include "heart/options.h"
#include "linear/context.h"

typedef struct {
    Arena *arena;
    const SolverContext *context;
    const HeartOptions *options;
    const Anatomy *anatomy;
    const AxisScales *scales; // for each tissue, or NULL if no velocity was calibrated
    const FunctionSpace *space;
    const QuadraturePoints *points;
    const Coordinates *coordinates; // of the points
    Conductivity *conductivity;
    BoundaryConditions *boundary;
    TimedField membrane_source, extracellular_source;
    SparseMatrix *intracellular; // NULL until heart_domain_intracellular is called
} HeartDomain;

// Checks the conductivities and the boundary data, and assembles no stiffness matrix. All that is
// passed must outlive the domain.
Status heart_domain_create(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                           const HeartOptions *options, const AxisScales *scales,
                           HeartDomain **domain);

// A matrix with the pattern of the stiffness matrices, or NULL if none has been made yet.
const SparseMatrix *heart_domain_pattern(const HeartDomain *domain);
// The stiffness matrix of one conductivity, in the heart's space or another on its elements.
SparseMatrix *heart_domain_stiffness(Arena *arena, const HeartDomain *domain,
                                     const FunctionSpace *space, SigmaKind kind);
// K_i, the stiffness matrix of sigma_i, ready for products. It is assembled by the first call.
SparseMatrix *heart_domain_intracellular(HeartDomain *domain);
// Adds `scale` times the load of a source to `load`. `work` is from quadrature_points_array.
void heart_domain_add_source(const HeartDomain *domain, TimedField source, double time,
                             double scale, double *work, double *load);
// The same for all currents that are applied to u_e: f_e, and those of the boundary conditions,
// which may be the heart's or the whole body's.
void heart_domain_add_applied(const HeartDomain *domain, const BoundaryConditions *boundary,
                              double time, double scale, double *work, double *load);
