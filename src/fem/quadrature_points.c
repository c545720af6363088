#include "fem/quadrature_points.h"

#include "fem/assemble.h"
#include "fem/element_operator.h"
#include "linear/diagonal.h"

static void tabulate(Arena *arena, QuadraturePoints *points) {
    Basis basis = *points->space->basis;
    const int size = basis.size, per_element = points->rule->count;
    points->values = NEW(arena, double, size *per_element);
    points->weighted = NEW(arena, double, size *per_element);
    points->projection = NEW(arena, double, size *per_element);
    invert_positive_definite(basis.mass, size);
    for (int q = 0; q < per_element; q++) {
        BasisValue functions[MAX_BASIS];
        basis_evaluate(&basis, points->rule->points[q], functions);
        for (int i = 0; i < size; i++) {
            points->values[i * per_element + q] = functions[i].value;
            points->weighted[q * size + i] = points->rule->weights[q] * functions[i].value;
        }
        for (int k = 0; k < size * size; k++)
            points->projection[q * size + k / size] +=
                basis.mass[k] * points->weighted[q * size + k % size];
    }
}

static void place_in_elements(Arena *arena, QuadraturePoints *points) {
    const FunctionSpace *space = points->space;
    // Exact for the mass matrix, which is what keeps the order of the space.
    points->rule = quadrature_rule_create(arena, space->basis->dimension, 2 * space->basis->degree);
    const int per_element = points->rule->count;
    const Index elements = space->layout->owned / space->basis->size;
    if (elements > INT32_MAX / per_element)
        arena_exhausted(arena);
    points->count = elements * per_element;
    GlobalIndex *keys = NEW(arena, GlobalIndex, points->count);
    for (Index i = 0; i < points->count; i++)
        keys[i] = space->local_mesh->global_element_numbers[space->elements[i / per_element]] *
                      per_element +
                  i % per_element;
    points->keys = keys;
    points->volumes = NEW(arena, double, elements);
    for (Index slot = 0; slot < elements; slot++)
        points->volumes[slot] = simplex_of(space->local_mesh, space->elements[slot]).volume;
    tabulate(arena, points);
}

QuadraturePoints *quadrature_points_create(Arena *arena, const FunctionSpace *space,
                                           MassKind mass) {
    const bool lumped = mass == MASS_LUMPED;
    QuadraturePoints *points = NEW(arena, QuadraturePoints, 1);
    *points = (QuadraturePoints){
        .space = space, .count = space->layout->owned, .keys = space->layout->keys};
    points->mass =
        lumped ? assemble_lumped_mass(arena, space) : assemble_pattern(arena, space, false);
    if (!lumped)
        assemble_mass(space, points->mass);
    if (space->continuous && !lumped)
        points->stiffness_pattern = points->mass;
    if (space->continuous)
        matrix_prepare(arena, points->mass);
    else
        place_in_elements(arena, points);
    return points;
}

double *quadrature_points_array(Arena *arena, const QuadraturePoints *points) {
    return NEW(arena, double,
               points->space->continuous ? points->space->layout->local : points->count);
}

// In a discontinuous space only.
static ElementPoint locate(const QuadraturePoints *points, Index point) {
    ElementPoint location = {.element = points->space->elements[point / points->rule->count]};
    for (int k = 0; k < MAX_CORNERS; k++)
        location.weights[k] = points->rule->points[point % points->rule->count][k];
    return location;
}

const Coordinates *quadrature_points_coordinates(Arena *arena, const QuadraturePoints *points,
                                                 const MeshCoordinates *of_mesh) {
    if (points->space->continuous)
        return of_mesh->nodes;
    Coordinates *coordinates = NEW(arena, Coordinates, points->count);
    for (Index i = 0; i < points->count; i++) {
        const ElementPoint location = locate(points, i);
        coordinates[i] = coordinates_in_element(of_mesh, location.element, location.weights);
    }
    return coordinates;
}

Index quadrature_points_nearest_node(const QuadraturePoints *points, Index point) {
    if (points->space->continuous)
        return point;
    const ElementPoint location = locate(points, point);
    int nearest = 0;
    for (int k = 1; k < MAX_CORNERS; k++) // the margin keeps round-off from breaking a tie
        nearest = location.weights[k] > location.weights[nearest] + 1e-9 ? k : nearest;
    return mesh_element(&points->space->local_mesh->mesh, location.element)[nearest];
}

static double *average(Arena *arena, const QuadraturePoints *points, const double *values,
                       const bool *flags) {
    const FunctionSpace *space = points->space;
    double *sums = NEW(arena, double, points->count), *counts = NEW(arena, double, points->count);
    const int per_element = space->continuous ? space->basis->size : points->rule->count;
    for (size_t k = 0; k < (size_t)space->element_count * per_element; k++) {
        const Index element = space->elements[k / per_element];
        const size_t point = space->continuous ? (size_t)space->dofs[k] : k;
        if (point < (size_t)points->count) {
            sums[point] += values ? values[element] : flags[element];
            counts[point]++;
        }
    }
    for (Index i = 0; i < points->count; i++)
        sums[i] /= counts[i];
    arena_release(counts);
    return sums;
}

double *quadrature_points_average(Arena *arena, const QuadraturePoints *points,
                                  const double *values) {
    return values ? average(arena, points, values, NULL) : NULL;
}

double *quadrature_points_fraction(Arena *arena, const QuadraturePoints *points,
                                   const bool *flags) {
    return flags ? average(arena, points, NULL, flags) : NULL;
}

static void apply_map(const QuadraturePoints *points, ElementOperator map, const double *x,
                      double *y) {
    element_operator_apply(&map, points->space->layout->simd, points->count / points->rule->count,
                           x, y);
}

void quadrature_points_evaluate(const QuadraturePoints *points, const double *x, double *values) {
    const FunctionSpace *space = points->space;
    if (space->continuous)
        vector_copy(space->layout, x, values);
    else
        apply_map(
            points,
            (ElementOperator){points->values, space->basis->size, points->rule->count, NULL, 1}, x,
            values);
}

void quadrature_points_project(const QuadraturePoints *points, const double *values, double *x) {
    const FunctionSpace *space = points->space;
    if (space->continuous)
        vector_copy(space->layout, values, x);
    else
        apply_map(
            points,
            (ElementOperator){points->projection, points->rule->count, space->basis->size, NULL, 1},
            values, x);
}

void quadrature_points_integrate(const QuadraturePoints *points, double scale, double *values,
                                 double *load) {
    const FunctionSpace *space = points->space;
    if (space->continuous)
        matrix_apply_add(points->mass, scale, values, load);
    else
        apply_map(points,
                  (ElementOperator){points->weighted, points->rule->count, space->basis->size,
                                    points->volumes, scale},
                  values, load);
}
