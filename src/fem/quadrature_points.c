#include "fem/quadrature_points.h"

#include "fem/assemble.h"
#include "fem/element_operator.h"
#include "linear/diagonal.h"

static void tabulate(Arena *arena, QuadraturePoints *samples) {
    Basis basis = *samples->space->basis;
    const int size = basis.size, points = samples->rule->count;
    samples->values = NEW(arena, double, size *points);
    samples->weighted = NEW(arena, double, size *points);
    samples->projection = NEW(arena, double, size *points);
    invert_positive_definite(basis.mass, size);
    for (int q = 0; q < points; q++) {
        BasisValue functions[MAX_BASIS];
        basis_evaluate(&basis, samples->rule->points[q], functions);
        for (int i = 0; i < size; i++) {
            samples->values[i * points + q] = functions[i].value;
            samples->weighted[q * size + i] = samples->rule->weights[q] * functions[i].value;
        }
        for (int k = 0; k < size * size; k++)
            samples->projection[q * size + k / size] +=
                basis.mass[k] * samples->weighted[q * size + k % size];
    }
}

static void place_in_elements(Arena *arena, QuadraturePoints *samples) {
    const Space *space = samples->space;
    // Exact for the mass matrix, which is what keeps the order of the space.
    samples->rule =
        quadrature_rule_create(arena, space->basis->dimension, 2 * space->basis->degree);
    const int points = samples->rule->count;
    const Index elements = space->layout->owned / space->basis->size;
    if (elements > INT32_MAX / points)
        arena_exhausted(arena);
    samples->count = elements * points;
    GlobalIndex *keys = NEW(arena, GlobalIndex, samples->count);
    for (Index i = 0; i < samples->count; i++)
        keys[i] =
            space->local_mesh->element_keys[space->elements[i / points]] * points + i % points;
    samples->keys = keys;
    samples->volumes = NEW(arena, double, elements);
    for (Index slot = 0; slot < elements; slot++)
        samples->volumes[slot] = simplex_of(space->local_mesh, space->elements[slot]).volume;
    tabulate(arena, samples);
}

QuadraturePoints *quadrature_points_create(Arena *arena, const Space *space, bool lumped) {
    QuadraturePoints *samples = NEW(arena, QuadraturePoints, 1);
    *samples = (QuadraturePoints){
        .space = space, .count = space->layout->owned, .keys = space->layout->keys};
    samples->mass =
        lumped ? assemble_lumped_mass(arena, space) : assemble_pattern(arena, space, false);
    if (!lumped)
        assemble_mass(space, samples->mass);
    if (space->continuous)
        matrix_prepare(arena, samples->mass);
    else
        place_in_elements(arena, samples);
    return samples;
}

double *quadrature_points_array(Arena *arena, const QuadraturePoints *samples) {
    return NEW(arena, double,
               samples->space->continuous ? samples->space->layout->local : samples->count);
}

ElementPoint quadrature_points_locate(const QuadraturePoints *samples, Index sample) {
    ElementPoint site = {.element = samples->space->elements[sample / samples->rule->count]};
    for (int k = 0; k < MAX_CORNERS; k++)
        site.weights[k] = samples->rule->points[sample % samples->rule->count][k];
    return site;
}

static void apply_map(const QuadraturePoints *samples, ElementOperator map, const double *x,
                      double *y) {
    element_operator_apply(&map, samples->space->layout->simd,
                           samples->count / samples->rule->count, x, y);
}

void quadrature_points_evaluate(const QuadraturePoints *samples, const double *x, double *values) {
    const Space *space = samples->space;
    if (space->continuous)
        vector_copy(space->layout, x, values);
    else
        apply_map(
            samples,
            (ElementOperator){samples->values, space->basis->size, samples->rule->count, NULL, 1},
            x, values);
}

void quadrature_points_project(const QuadraturePoints *samples, const double *values, double *x) {
    const Space *space = samples->space;
    if (space->continuous)
        vector_copy(space->layout, values, x);
    else
        apply_map(samples,
                  (ElementOperator){samples->projection, samples->rule->count, space->basis->size,
                                    NULL, 1},
                  values, x);
}

void quadrature_points_integrate(const QuadraturePoints *samples, double scale, double *values,
                                 double *load) {
    const Space *space = samples->space;
    if (space->continuous)
        matrix_apply_add(samples->mass, scale, values, load);
    else
        apply_map(samples,
                  (ElementOperator){samples->weighted, samples->rule->count, space->basis->size,
                                    samples->volumes, scale},
                  values, load);
}
