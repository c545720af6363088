// The interior penalty method (Arnold, Brezzi, Cockburn and Marini 2002, SIAM Journal on Numerical
// Analysis 39, 1749-1779) adds to the stiffness, on each inner face, the integral of
//     penalty [u] [v] - {sigma grad u . n} [v] - symmetry {sigma grad v . n} [u].
// [.] is the jump across the face, and {.} is the mean of its two sides. On a Dirichlet facet the
// same terms, with one side, are Nitsche's. The penalty comes from the trace inequality of
// Warburton and Hesthaven (2003), so that the form is positive on any mesh and needs no tuning.
#include "fem/penalty.h"

#include "fem/faces.h"
#include "fem/quadrature.h"

#include <string.h>

// The penalty is this many times the least one for which the form is sure to be positive.
static const double MARGIN = 1.1;
enum { SQUARINGS = 3 };

// The fluxes through all faces of an element come from one gradient. This bounds how much of it
// they can share: it is the largest eigenvalue of the cosines between the normals, in the metric of
// sigma. That is 1 + 1/d for a regular element, and nears d + 1 for a flat one. The trace of a high
// power of the matrix gives an upper bound without an eigensolver.
static double flux_overlap(const Simplex *simplex, const Tensor *sigma, int corners) {
    double power[SQUARINGS + 1][MAX_CORNERS][MAX_CORNERS] = {0}, lengths[MAX_CORNERS], trace = 0;
    for (int a = 0; a < corners; a++) {
        const Vec3 current = tensor_apply(sigma, simplex->gradients[a]);
        lengths[a] = sqrt(vec3_dot(current, simplex->gradients[a]));
        for (int b = 0; b <= a; b++)
            power[0][a][b] = power[0][b][a] =
                vec3_dot(current, simplex->gradients[b]) / (lengths[a] * lengths[b]);
    }
    for (int n = 0; n < SQUARINGS; n++)
        for (int a = 0; a < corners; a++)
            for (int b = 0; b < corners; b++)
                for (int k = 0; k < corners; k++)
                    power[n + 1][a][b] += power[n][a][k] * power[n][k][b];
    for (int a = 0; a < corners; a++)
        trace += power[SQUARINGS][a][a];
    return pow(trace, 1.0 / (1 << SQUARINGS));
}

// A gradient, of degree p - 1, has a mean square on one face of at most p (p + d - 1) / d times
// that in its element. This is the same bound for the sum over all faces, by d and p: the largest
// eigenvalue of the faces' mass matrices against the element's, rounded up.
static const double ALL_FACES[3][MAX_DEGREE] = {{2, 6, 12}, {3, 6, 10.9}, {4, 6.67, 11.27}};

// Both bounds hold for an element of any shape, slivers included, so the smaller one is taken.
double penalty_on_boundary(const FunctionSpace *space, const FaceSide *side, const Tensor *sigma) {
    const int d = space->basis->dimension, p = space->basis->degree;
    const double bound = fmin(flux_overlap(&side->simplex, sigma, d + 1) * p * (p + d - 1) / d,
                              ALL_FACES[d - 1][p - 1]);
    return space->penalty.factor * MARGIN * bound * side->area / side->simplex.volume *
           vec3_dot(side->normal, tensor_apply(sigma, side->normal));
}

static void face_dofs(const FunctionSpace *space, const Index *elements, int sides, Index *dofs) {
    const int size = space->basis->size;
    for (int s = 0; s < sides; s++)
        memcpy(dofs + s * size, space_dofs(space, elements[s]), size * sizeof(Index));
}

SparseMatrix *penalty_pattern(Arena *arena, const FunctionSpace *space) {
    Arena *scratch = arena_create(arena);
    Index count = 0;
    const InnerFace *faces = inner_faces(scratch, space, &count);
    const int width = 2 * space->basis->size;
    const Index blocks = count + space->element_count; // an element may have no neighbour
    Index *dofs = NEW(scratch, Index, (size_t)blocks * width);
    for (Index b = 0; b < blocks; b++) {
        const Index lone = b < count ? NO_INDEX : space->elements[b - count];
        face_dofs(space, b < count ? faces[b].elements : (Index[]){lone, lone}, 2,
                  dofs + (size_t)b * width);
    }
    SparseMatrix *matrix = matrix_create(arena, space->layout, space->layout,
                                         (BlockPattern){blocks, width, width, dofs, dofs});
    arena_destroy(scratch);
    return matrix;
}

// Finds the sides of a face that has one element or two, and returns its penalty.
static double face_sides(const FunctionSpace *space, const Tensor *sigma, const Index *nodes,
                         const Index *elements, int side_count, FaceSide *sides) {
    double sum = 0;
    for (int s = 0; s < side_count; s++) {
        sides[s] = face_side(space->local_mesh, elements[s], nodes);
        sum += penalty_on_boundary(space, &sides[s], &sigma[space->slots[elements[s]]]);
    }
    return sum / (side_count * side_count);
}

// penalty [u][v] - {flux u}[v] - symmetry {flux v}[u], on a face with one element or two.
static void add_face(const FunctionSpace *space, const Tensor *sigma, const QuadratureRule *rule,
                     const Index *nodes, const Index *elements, int side_count,
                     SparseMatrix *matrix) {
    const int size = space->basis->size, width = side_count * size;
    FaceSide sides[2];
    const double penalty = face_sides(space, sigma, nodes, elements, side_count, sides);
    double block[4 * MAX_BASIS * MAX_BASIS];
    memset(block, 0, width * width * sizeof(double));
    for (int q = 0; q < rule->count; q++) {
        double jumps[2 * MAX_BASIS], fluxes[2 * MAX_BASIS];
        for (int s = 0; s < side_count; s++) {
            BasisValue functions[MAX_BASIS];
            const ElementPoint site =
                face_side_point(&sides[s], space->basis->dimension, rule->points[q]);
            basis_evaluate(space->basis, site.weights, functions);
            const double sign = s == 0 ? 1 : -1;
            for (int i = 0; i < size; i++) {
                jumps[s * size + i] = sign * functions[i].value;
                fluxes[s * size + i] =
                    sign / side_count *
                    face_side_flux(&sides[s], &sigma[space->slots[elements[s]]], functions[i]);
            }
        }
        const double weight = rule->weights[q] * sides[0].area;
        for (int i = 0; i < width; i++)
            for (int j = 0; j < width; j++)
                block[i * width + j] += weight * (jumps[i] * (penalty * jumps[j] - fluxes[j]) -
                                                  space->penalty.symmetry * fluxes[i] * jumps[j]);
    }
    Index dofs[2 * MAX_BASIS];
    face_dofs(space, elements, side_count, dofs);
    matrix_add(matrix, width, dofs, width, dofs, block);
}

static QuadratureRule *face_rule(Arena *arena, const FunctionSpace *space) {
    return quadrature_rule_create(arena, space->basis->dimension - 1, 2 * space->basis->degree);
}

void penalty_assemble_faces(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                            SparseMatrix *matrix) {
    Index count = 0;
    const InnerFace *faces = inner_faces(arena, space, &count);
    const QuadratureRule *rule = face_rule(arena, space);
    for (Index f = 0; f < count; f++)
        add_face(space, sigma, rule, faces[f].nodes, faces[f].elements, 2, matrix);
}

void penalty_assemble_dirichlet(Arena *arena, const FunctionSpace *space, const Tensor *sigma,
                                const bool *facets, SparseMatrix *matrix) {
    const QuadratureRule *rule = face_rule(arena, space);
    for (Index f = 0; f < space->local_mesh->facet_count; f++) {
        const Facet *facet = &space->local_mesh->facets[f];
        if (facets[f] && space_has(space, facet->heart_element))
            add_face(space, sigma, rule, facet->nodes, &facet->heart_element, 1, matrix);
    }
}

double penalty_jump_energy(Arena *arena, const FunctionSpace *space, const TensorField *field,
                           const double *x) {
    if (space->continuous)
        return 0;
    Arena *scratch = arena_create(arena);
    const Tensor *sigma = space_sample_tensors(scratch, space, field);
    const LocalMesh *local_mesh = space->local_mesh;
    Index count = 0;
    const InnerFace *faces = inner_faces(scratch, space, &count);
    const QuadratureRule *rule = face_rule(scratch, space);
    double energy = 0;
    for (const InnerFace *face = faces; face < faces + count; face++) {
        FaceSide sides[2];
        const double penalty = face_sides(space, sigma, face->nodes, face->elements, 2, sides);
        // A face between two ranks is seen by both.
        const bool shared = local_mesh->element_owners[face->elements[0]] !=
                            local_mesh->element_owners[face->elements[1]];
        for (int q = 0; q < rule->count; q++) {
            double jump = 0;
            for (int s = 0; s < 2; s++) {
                const ElementPoint site =
                    face_side_point(&sides[s], local_mesh->mesh.dimension, rule->points[q]);
                jump = space_evaluate(space, x, site).value - jump;
            }
            energy += (shared ? 0.5 : 1) * penalty * sides[0].area * rule->weights[q] * jump * jump;
        }
    }
    arena_destroy(scratch);
    return comm_sum(&local_mesh->comm, energy);
}
