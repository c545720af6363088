// The matrices of a space. Conductivities are given for each of the space's elements, in its order.
#pragma once

#include "fem/space.h"
#include "linear/preconditioner.h"

// Zeros, with room for the stiffness matrix; or, with no `faces`, for the mass matrix.
Matrix *assemble_pattern(Arena *arena, const Space *space, bool faces);
void assemble_mass(const Space *space, Matrix *matrix);
// The diagonal matrix of the mass matrix's row sums.
Matrix *assemble_lumped_mass(Arena *arena, const Space *space);
// Adds the weak form of -div sigma grad, with an insulated boundary.
void assemble_stiffness(Arena *arena, const Space *space, const Tensor *sigma, Matrix *matrix);
// Creates the stiffness matrix. `like` is NULL, or a matrix whose pattern is used if it is that of
// a stiffness matrix of this space, which saves finding the pattern again.
Matrix *assemble_new_stiffness(Arena *arena, const Space *space, const TensorField *sigma,
                               const Matrix *like);

// The integrals of weights[f] times a function of `rows` and one of `columns` over each facet f of
// the local mesh. Facets of weight 0 are left out.
Matrix *assemble_facet_mass(Arena *arena, const Space *rows, const Space *columns,
                            const double *weights);
// The same with the outward flux sigma grad u . n of a function of `space` in the columns.
Matrix *assemble_facet_flux(Arena *arena, const Space *space, const Tensor *sigma,
                            const double *weights);

// The coarse level of a discontinuous space: a system on its linear part, with the transfers
// between the two.
const Coarse *assemble_coarse_level(Arena *arena, const Space *space, const Space *linear,
                                    const System *system);
// Adds a load on the space to a load on its linear part. Collective.
void assemble_restrict_load(Arena *arena, const Space *space, double *load, double *linear_load);

// The element behind a facet in this space, the heart's first; or NO_INDEX.
Index facet_element(const Space *space, const Facet *facet);
