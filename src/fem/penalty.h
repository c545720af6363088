// The face terms of the interior penalty method.
#pragma once

#include "fem/space.h"
#include "linear/matrix.h"

// A matrix of zeros, with room for each element and its face neighbours.
SparseMatrix *penalty_pattern(Arena *arena, const FunctionSpace *space);
void penalty_assemble_faces(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                            SparseMatrix *matrix);
// Adds Nitsche's terms, which impose Dirichlet values on the marked facets of the local mesh.
void penalty_assemble_dirichlet(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                                const bool *facets, SparseMatrix *matrix);
// The penalty times the square of the jump of x, integrated over the inner faces. It is zero in a
// continuous space. The ghosts of x must be up to date. Collective.
double penalty_jump_energy(Arena *arena, const FunctionSpace *space, const TensorField *field,
                           const double *x);
// The penalty on a Dirichlet facet. The value g there adds g (penalty f - symmetry flux(f)) to the
// load of the basis function f.
double penalty_on_boundary(const FunctionSpace *space, const FaceSide *side, const Tensor *sigma);
