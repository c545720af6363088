// The matrices of a space. Conductivities are given for each of the space's elements, in its order.
#pragma once

#include "fem/space.h"
#include "linear/matrix.h"

// Zeros, with room for the stiffness matrix; or, with no `faces`, for the mass matrix.
Matrix *assemble_pattern(Arena *arena, const Space *space, bool faces);
void assemble_mass(const Space *space, Matrix *matrix);
// The diagonal matrix of the mass matrix's row sums.
Matrix *assemble_lumped_mass(Arena *arena, const Space *space);
// Adds the weak form of -div sigma grad, with an insulated boundary.
void assemble_stiffness(Arena *arena, const Space *space, const Tensor *sigma, Matrix *matrix);

// The integrals of weights[f] times a function of `rows` and one of `columns` over each facet f of
// the local mesh. Facets of weight 0 are left out.
Matrix *assemble_facet_mass(Arena *arena, const Space *rows, const Space *columns,
                            const double *weights);
// The same with the outward flux sigma grad u . n of a function of `space` in the columns.
Matrix *assemble_facet_flux(Arena *arena, const Space *space, const Tensor *sigma,
                            const double *weights);
// From the continuous linear functions into a discontinuous space; or the transpose.
Matrix *assemble_embedding(Arena *arena, const Space *discontinuous, const Space *continuous,
                           bool transpose);

// The element behind a facet in this space, the heart's first; or NO_INDEX.
Index facet_element(const Space *space, const Facet *facet);
