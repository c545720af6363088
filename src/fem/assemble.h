// The matrices of a space. Conductivities are given for each of the space's elements, in its order.
#pragma once

#include "fem/space.h"
#include "linear/preconditioner.h"

// Zeros, with room for the stiffness matrix; or, with no `faces`, for the mass matrix.
SparseMatrix *assemble_pattern(Arena *arena, const FunctionSpace *space, bool faces);
void assemble_mass(const FunctionSpace *space, SparseMatrix *matrix);
// The diagonal matrix of the mass matrix's row sums.
SparseMatrix *assemble_lumped_mass(Arena *arena, const FunctionSpace *space);
// Adds the weak form of -div sigma grad, with an insulated boundary.
void assemble_stiffness(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                        SparseMatrix *matrix);
// Creates the stiffness matrix. `like` is NULL, or a matrix whose pattern is used if it is that of
// a stiffness matrix of this space, which saves finding the pattern again.
SparseMatrix *assemble_new_stiffness(Arena *arena, const FunctionSpace *space,
                                     const TensorField *sigma, const SparseMatrix *like);

// The integrals of weights[f] times a function of `rows` and one of `columns` over each facet f of
// the local mesh. Facets of weight 0 are left out.
SparseMatrix *assemble_facet_mass(Arena *arena, const FunctionSpace *rows,
                                  const FunctionSpace *columns, const double *weights);
// The same with the outward flux sigma grad u . n of a function of `space` in the columns.
SparseMatrix *assemble_facet_flux(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                                  const double *weights);

// The coarse level of a discontinuous space: a system on its linear part, with the transfers
// between the two.
const CoarseSpace *assemble_coarse_level(Arena *arena, const FunctionSpace *space,
                                         const FunctionSpace *linear, const LinearSystem *system);
// Adds a load on the space to a load on its linear part. Collective.
void assemble_restrict_load(Arena *arena, const FunctionSpace *space, double *load,
                            double *linear_load);

// The element behind a facet in this space, the heart's first; or NO_INDEX.
Index facet_element(const FunctionSpace *space, const Facet *facet);
