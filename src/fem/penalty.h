// The face terms of the interior penalty method.
#pragma once

#include "fem/space.h"
#include "linear/matrix.h"

// Zeros, with room for each element and its neighbours.
Matrix *penalty_pattern(Arena *arena, const Space *space);
void penalty_assemble_faces(Arena *arena, const Space *space, const Tensor *sigma, Matrix *matrix);
// Nitsche's terms, which hold the potential on the marked facets of the local mesh.
void penalty_assemble_dirichlet(Arena *arena, const Space *space, const Tensor *sigma,
                                const bool *facets, Matrix *matrix);
// The penalty times the square of the jump of x, integrated over the inner faces. The ghosts of x
// must be up to date. Collective.
double penalty_jump_energy(Arena *arena, const Space *space, const Tensor *sigma, const double *x);
// The penalty on a held facet. The held value g adds g (penalty f - symmetry flux(f)) to the load.
double penalty_on_boundary(const Space *space, const FaceSide *side, const Tensor *sigma);
