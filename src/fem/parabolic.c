#include "fem/parabolic.h"

#include "fem/assemble.h"

double parabolic_stiffness_ratio(Arena *arena, const ParabolicOperator *parabolic) {
    const VectorLayout *layout = parabolic->points->space->layout;
    double *stiffness = vector_create(arena, layout), *mass = vector_create(arena, layout);
    matrix_diagonal(parabolic->stiffness, stiffness);
    matrix_diagonal(parabolic->points->mass, mass);
    double sum = 0; // of logarithms, so that a few slivers do not decide the mean
    for (Index i = 0; i < layout->owned; i++)
        sum += log1p(stiffness[i] / (parabolic->mass_factor * mass[i]));
    arena_release(stiffness);
    arena_release(mass);
    return expm1(comm_sum(&layout->comm, sum) / (double)layout->total);
}

static SparseMatrix *add_mass(Arena *arena, const ParabolicOperator *parabolic,
                              const SparseMatrix *mass, const SparseMatrix *stiffness) {
    const MatrixTerm terms[] = {{.matrix = stiffness, 1}, {.matrix = mass, parabolic->mass_factor}};
    return matrix_sum(arena, mass->rows, mass->rows, terms, LENGTH(terms));
}

// The same operator in another space.
static SparseMatrix *assemble_in(Arena *arena, const ParabolicOperator *parabolic,
                                 const FunctionSpace *space, const SparseMatrix *mass) {
    Arena *scratch = arena_create(arena);
    SparseMatrix *matrix = add_mass(arena, parabolic, mass,
                                    assemble_new_stiffness(scratch, space, parabolic->sigma, NULL));
    arena_destroy(scratch);
    return matrix;
}

LinearSystem parabolic_system(Arena *arena, const ParabolicOperator *parabolic,
                              PreconditionerType kind) {
    const FunctionSpace *space = parabolic->points->space;
    const SparseMatrix *mass = parabolic->points->mass;
    LinearSystem system = {.name = parabolic->name,
                           .matrix = add_mass(arena, parabolic, mass, parabolic->stiffness)};
    if (space->continuous)
        return system;
    if (space->penalty.symmetry != 1)
        system.symmetric_approximation =
            assemble_in(arena, parabolic, space_symmetric(arena, space), mass);
    if (kind == PRECONDITIONER_AMG) {
        const FunctionSpace *linear = space_linear_part(arena, space);
        const SparseMatrix *linear_mass =
            quadrature_points_create(arena, linear, MASS_CONSISTENT)->mass;
        const LinearSystem coarse = {.name = parabolic->name,
                                     .matrix = assemble_in(arena, parabolic, linear, linear_mass)};
        system.coarse = assemble_coarse_level(arena, space, linear, &coarse);
    }
    return system;
}
