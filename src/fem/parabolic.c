#include "fem/parabolic.h"

#include "fem/assemble.h"

double parabolic_stiffness_ratio(Arena *arena, const ParabolicOperator *parabolic) {
    const Layout *layout = parabolic->points->space->layout;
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

static Matrix *add_mass(Arena *arena, const ParabolicOperator *parabolic, const Matrix *mass,
                        const Matrix *stiffness) {
    const Term terms[] = {{.matrix = stiffness, 1}, {.matrix = mass, parabolic->mass_factor}};
    return matrix_sum(arena, mass->rows, mass->rows, terms, LENGTH(terms));
}

// The same operator in another space.
static Matrix *assemble_in(Arena *arena, const ParabolicOperator *parabolic, const Space *space,
                           const Matrix *mass) {
    Arena *scratch = arena_create(arena);
    Matrix *matrix = add_mass(arena, parabolic, mass,
                              assemble_new_stiffness(scratch, space, parabolic->sigma, NULL));
    arena_destroy(scratch);
    return matrix;
}

System parabolic_system(Arena *arena, const ParabolicOperator *parabolic, Precondition kind) {
    const Space *space = parabolic->points->space;
    const Matrix *mass = parabolic->points->mass;
    System system = {.name = parabolic->name,
                     .matrix = add_mass(arena, parabolic, mass, parabolic->stiffness)};
    if (space->continuous)
        return system;
    if (space->penalty.symmetry != 1)
        system.symmetric_stand_in =
            assemble_in(arena, parabolic, space_symmetric(arena, space), mass);
    if (kind == PRECONDITION_AMG) {
        const Space *linear = space_linear_part(arena, space);
        const Matrix *linear_mass = quadrature_points_create(arena, linear, MASS_CONSISTENT)->mass;
        const System coarse = {.name = parabolic->name,
                               .matrix = assemble_in(arena, parabolic, linear, linear_mass)};
        system.coarse = assemble_coarse_level(arena, space, linear, &coarse);
    }
    return system;
}
