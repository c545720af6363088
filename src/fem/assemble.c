// With the basis functions phi_i, the matrices are
//     M_ij = integral of phi_i phi_j                        (mass),
//     K_ij = integral of grad phi_i . sigma grad phi_j      (stiffness),
//     B_ij = integral over facets of weight phi_i phi_j     (facet mass).
// Each rank has all the elements that touch its own rows, so assembly needs no communication.
#include "fem/assemble.h"

#include "fem/penalty.h"
#include "fem/quadrature.h"

#include <string.h>

SparseMatrix *assemble_pattern(Arena *arena, const FunctionSpace *space, bool faces) {
    if (faces && !space->continuous)
        return penalty_pattern(arena, space);
    const int size = space->basis->size;
    return matrix_create(
        arena, space->layout, space->layout,
        (BlockPattern){space->element_count, size, size, space->dofs, space->dofs});
}

void assemble_mass(const FunctionSpace *space, SparseMatrix *matrix) {
    const int size = space->basis->size;
    for (Index slot = 0; slot < space->element_count; slot++) {
        const Index element = space->elements[slot], *dofs = space_dofs(space, element);
        const double volume = simplex_of(space->local_mesh, element).volume;
        double block[MAX_BASIS * MAX_BASIS];
        for (int k = 0; k < size * size; k++)
            block[k] = volume * space->basis->mass[k];
        matrix_add(matrix, size, dofs, size, dofs, block);
    }
}

SparseMatrix *assemble_lumped_mass(Arena *arena, const FunctionSpace *space) {
    const Index count = space->layout->owned;
    Index *dofs = NEW(arena, Index, count);
    for (Index dof = 0; dof < count; dof++)
        dofs[dof] = dof;
    SparseMatrix *matrix =
        matrix_create(arena, space->layout, space->layout, (BlockPattern){count, 1, 1, dofs, dofs});
    vector_copy(space->layout, space->volumes, matrix->values);
    arena_release(dofs);
    return matrix;
}

// For each pair of corners a and b, and of functions i and j, the mean over the element of the
// derivative of i by the barycentric coordinate a, times that of j by b.
static double *slope_products(Arena *arena, const Basis *basis) {
    const int corners = basis->dimension + 1, size = basis->size;
    const QuadratureRule *rule =
        quadrature_rule_create(arena, basis->dimension, 2 * basis->degree - 2);
    double *products = NEW(arena, double, corners *corners *size *size);
    for (int q = 0; q < rule->count; q++) {
        BasisValue functions[MAX_BASIS];
        basis_evaluate(basis, rule->points[q], functions);
        for (int pair = 0; pair < corners * corners; pair++)
            for (int k = 0; k < size * size; k++)
                products[pair * size * size + k] += rule->weights[q] *
                                                    functions[k / size].slopes[pair / corners] *
                                                    functions[k % size].slopes[pair % corners];
    }
    return products;
}

// The stiffness of the barycentric coordinates, which are the continuous space's functions.
static void corner_stiffness(const LocalMesh *local_mesh, Index element, const Tensor *sigma,
                             double *block) {
    const int corners = local_mesh->mesh.dimension + 1;
    const Simplex simplex = simplex_of(local_mesh, element);
    for (int a = 0; a < corners; a++) {
        const Vec3 current = vec3_scale(simplex.volume, tensor_apply(sigma, simplex.gradients[a]));
        for (int b = 0; b <= a; b++)
            block[a * corners + b] = block[b * corners + a] =
                vec3_dot(current, simplex.gradients[b]);
    }
}

void assemble_stiffness(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                        SparseMatrix *matrix) {
    Arena *scratch = arena_create(arena);
    const int corners = space->basis->dimension + 1, size = space->basis->size;
    const double *products = slope_products(scratch, space->basis);
    for (Index slot = 0; slot < space->element_count; slot++) {
        const Index element = space->elements[slot], *dofs = space_dofs(space, element);
        double linear[MAX_CORNERS * MAX_CORNERS] = {0};
        corner_stiffness(space->local_mesh, element, &sigma[slot], linear);
        if (space->continuous) {
            matrix_add(matrix, size, dofs, size, dofs, linear);
            continue;
        }
        double block[MAX_BASIS * MAX_BASIS] = {0};
        for (int pair = 0; pair < corners * corners; pair++)
            for (int k = 0; k < size * size; k++)
                block[k] += linear[pair] * products[pair * size * size + k];
        matrix_add(matrix, size, dofs, size, dofs, block);
    }
    if (!space->continuous)
        penalty_assemble_faces(scratch, space, sigma, matrix);
    arena_destroy(scratch);
}

SparseMatrix *assemble_new_stiffness(Arena *arena, const FunctionSpace *space,
                                     const TensorField *sigma, const SparseMatrix *like) {
    SparseMatrix *matrix = like && like->rows == space->layout
                               ? matrix_create_like(arena, like)
                               : assemble_pattern(arena, space, true);
    Tensor *tensors = space_sample_tensors(arena, space, sigma);
    assemble_stiffness(arena, space, tensors, matrix);
    arena_release(tensors);
    return matrix;
}

Index facet_element(const FunctionSpace *space, const Facet *facet) {
    if (space_has(space, facet->heart_element))
        return facet->heart_element;
    return space_has(space, facet->torso_element) ? facet->torso_element : NO_INDEX;
}

// The entries of the element behind each weighted facet. In a continuous space, `trace` leaves out
// the corner that is not on the facet.
static Index *facet_dofs(Arena *arena, const FunctionSpace *space, const double *weights,
                         bool trace) {
    const LocalMesh *local_mesh = space->local_mesh;
    const int size = space->basis->size;
    Index *all = NEW(arena, Index, (size_t)local_mesh->facet_count * size);
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        const Facet *facet = &local_mesh->facets[f];
        for (int i = 0; i < size; i++) {
            const Index dof =
                weights[f] != 0 ? space_dofs(space, facet_element(space, facet))[i] : NO_INDEX;
            bool counts = dof == NO_INDEX || !trace || !space->continuous;
            for (int k = 0; !counts && k < local_mesh->mesh.dimension; k++)
                counts = space->dof_nodes[dof] == facet->nodes[k];
            all[(size_t)f * size + i] = counts ? dof : NO_INDEX;
        }
    }
    return all;
}

// With `sigma` the columns are the normal fluxes of the functions, and otherwise their values.
static void facet_block(const FunctionSpace *rows, const FunctionSpace *columns,
                        const Tensor *sigma, const Facet *facet, const QuadratureRule *rule,
                        double weight, double *block) {
    const int dimension = rows->basis->dimension, width = columns->basis->size;
    const FaceSide left = face_side(rows->local_mesh, facet_element(rows, facet), facet->nodes);
    const FaceSide right = face_side(rows->local_mesh, facet_element(columns, facet), facet->nodes);
    memset(block, 0, rows->basis->size * width * sizeof(double));
    for (int q = 0; q < rule->count; q++) {
        BasisValue tests[MAX_BASIS], trials[MAX_BASIS];
        basis_evaluate(rows->basis, face_side_point(&left, dimension, rule->points[q]).weights,
                       tests);
        basis_evaluate(columns->basis, face_side_point(&right, dimension, rule->points[q]).weights,
                       trials);
        for (int j = 0; j < width; j++) {
            const double trial =
                sigma ? face_side_flux(&right, &sigma[columns->slots[right.element]], trials[j])
                      : trials[j].value;
            for (int i = 0; i < rows->basis->size; i++)
                block[i * width + j] +=
                    weight * left.area * rule->weights[q] * tests[i].value * trial;
        }
    }
}

static SparseMatrix *assemble_facets(Arena *arena, const FunctionSpace *rows,
                                     const FunctionSpace *columns, const Tensor *sigma,
                                     const double *weights) {
    Arena *scratch = arena_create(arena);
    const LocalMesh *local_mesh = rows->local_mesh;
    const BlockPattern blocks = {local_mesh->facet_count, rows->basis->size, columns->basis->size,
                                 facet_dofs(scratch, rows, weights, true),
                                 facet_dofs(scratch, columns, weights, !sigma)};
    SparseMatrix *matrix = matrix_create(arena, rows->layout, columns->layout, blocks);
    const QuadratureRule *rule = quadrature_rule_create(
        scratch, local_mesh->mesh.dimension - 1, rows->basis->degree + columns->basis->degree);
    for (size_t f = 0; f < (size_t)local_mesh->facet_count; f++)
        if (weights[f] != 0) {
            double block[MAX_BASIS * MAX_BASIS];
            facet_block(rows, columns, sigma, &local_mesh->facets[f], rule, weights[f], block);
            matrix_add(matrix, blocks.row_width, blocks.rows + f * blocks.row_width,
                       blocks.column_width, blocks.columns + f * blocks.column_width, block);
        }
    arena_destroy(scratch);
    return matrix_prepare(arena, matrix);
}

SparseMatrix *assemble_facet_mass(Arena *arena, const FunctionSpace *rows,
                                  const FunctionSpace *columns, const double *weights) {
    return assemble_facets(arena, rows, columns, NULL, weights);
}

SparseMatrix *assemble_facet_flux(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                                  const double *weights) {
    return assemble_facets(arena, space, space, sigma, weights);
}

// From the continuous linear functions into a discontinuous space; or the transpose of that.
static SparseMatrix *assemble_embedding(Arena *arena, const FunctionSpace *discontinuous,
                                        const FunctionSpace *continuous, bool transpose) {
    Arena *scratch = arena_create(arena);
    const int size = discontinuous->basis->size, corners = continuous->basis->size;
    const double *change = basis_change(scratch, continuous->basis, discontinuous->basis);
    double block[MAX_BASIS * MAX_CORNERS];
    for (int k = 0; k < size * corners; k++)
        block[transpose ? k % corners * size + k / corners : k] = change[k];
    const Index count = discontinuous->element_count;
    Index *nodes = NEW(scratch, Index, (size_t)count * corners);
    for (Index slot = 0; slot < count; slot++)
        memcpy(nodes + (size_t)slot * corners,
               space_dofs(continuous, discontinuous->elements[slot]), corners * sizeof(Index));
    const BlockPattern blocks =
        transpose ? (BlockPattern){count, corners, size, nodes, discontinuous->dofs}
                  : (BlockPattern){count, size, corners, discontinuous->dofs, nodes};
    SparseMatrix *matrix = matrix_create(arena, (transpose ? continuous : discontinuous)->layout,
                                         (transpose ? discontinuous : continuous)->layout, blocks);
    for (size_t slot = 0; slot < (size_t)count; slot++)
        matrix_add(matrix, blocks.row_width, blocks.rows + slot * blocks.row_width,
                   blocks.column_width, blocks.columns + slot * blocks.column_width, block);
    arena_destroy(scratch);
    return matrix_prepare(arena, matrix);
}

const CoarseSpace *assemble_coarse_level(Arena *arena, const FunctionSpace *space,
                                         const FunctionSpace *linear, const LinearSystem *system) {
    LinearSystem *named = COPY(arena, LinearSystem, system, 1);
    named->name = arena_format(arena, "coarse %s", system->name);
    const CoarseSpace coarse = {named, assemble_embedding(arena, space, linear, false),
                                assemble_embedding(arena, space, linear, true)};
    return COPY(arena, CoarseSpace, &coarse, 1);
}

void assemble_restrict_load(Arena *arena, const FunctionSpace *space, double *load,
                            double *linear_load) {
    if (space->continuous) {
        vector_axpby(space->layout, 1, load, 1, linear_load);
        return;
    }
    Arena *scratch = arena_create(arena);
    const FunctionSpace *linear = space_linear_part(scratch, space);
    matrix_apply_add(assemble_embedding(scratch, space, linear, true), 1, load, linear_load);
    arena_destroy(scratch);
}
