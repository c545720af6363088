// A sparse direct solver on any number of ranks, by substructuring (Toselli and Widlund, Domain
// Decomposition Methods, 2005, chapter 4). The unknowns are split into the interior I of each rank
// and a separator G between the ranks, so that A_II has one block for each rank. A x = b is then
//
//     S x_G = b_G - A_GI inverse(A_II) b_I,    with S = A_GG - A_GI inverse(A_II) A_IG,
//     A_II x_I = b_I - A_IG x_G.
//
// Each rank factorises its block of A_II, and rank 0 factorises the Schur complement S. A solve
// takes one reduction and one broadcast.
#pragma once

#include "linear/matrix.h"
#include "linear/operator.h"

// The matrix must be symmetric and positive definite. `single` keeps the factors in single
// precision. The result lives in the arena, and keeps no pointer into the matrix. Collective.
Status direct_create(Arena *arena, const SparseMatrix *matrix, bool single, Report *report,
                     LinearOperator **inverse);
