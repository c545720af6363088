// The interior penalty forms, on meshes with slivers and conductivities that jump.
#include "fem/assemble.h"
#include "fem/penalty.h"
#include "fem/quadrature_points.h"
#include "linear/diagonal.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"
#include "support/check.h"

// The unit box in two layers along each axis, with the planes between them moved to `middle`.
static const LocalMesh *squeezed_box(Bench *bench, int dimension, double middle) {
    Mesh mesh =
        mesh_grid(bench->arena, dimension, (Vec3){{1, 1, 1}}, (int[]){2, 2, dimension < 3 ? 2 : 1});
    for (Index node = 0; node < mesh.node_count; node++)
        for (int axis = 0; axis < dimension; axis++)
            if (mesh.nodes[node].x[axis] == 0.5)
                mesh.nodes[node].x[axis] = middle * (1 + bench_random(bench) / 2);
    const LocalMeshOptions plan = {
        .heart = {(const char *[]){"heart"}, .count = 1}, .scale = 1, .element_neighbours = true};
    LocalMesh *local_mesh = NEW(bench->arena, LocalMesh, 1);
    assert_ok(bench, local_mesh_create(bench->arena, &bench->comm, &mesh, &plan, bench->report,
                                       local_mesh));
    return local_mesh;
}

static const FunctionSpace *space_on(const Bench *bench, const LocalMesh *local_mesh, int degree,
                                     bool modal, InteriorPenalty penalty) {
    return space_discontinuous(
        bench->arena, local_mesh,
        basis_create(bench->arena, local_mesh->mesh.dimension, degree, modal), penalty);
}

// With a `contrast`, each element has its own fibres, and up to that factor on its conductivity.
static Tensor *conductivities(Bench *bench, const FunctionSpace *space, double contrast) {
    Tensor *sigma = NEW(bench->arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++) {
        const double size = pow(contrast, bench_random(bench));
        Vec3 fibre = {{1, 0, 0}};
        for (int axis = 0; contrast > 1 && axis < space->basis->dimension; axis++)
            fibre.x[axis] = bench_random(bench) - 0.5;
        sigma[slot] = tensor_isotropic(size);
        tensor_add_axis(&sigma[slot], 9 * size, vec3_unit(fibre));
    }
    return sigma;
}

static SparseMatrix *stiffness(const Bench *bench, const FunctionSpace *space,
                               const Tensor *sigma) {
    SparseMatrix *matrix = assemble_pattern(bench->arena, space, true);
    assemble_stiffness(bench->arena, space, sigma, matrix);
    return matrix_prepare(bench->arena, matrix);
}

// Of the symmetric part, with the constant tied down at the first entry.
static bool is_definite(const Bench *bench, const SparseMatrix *matrix) {
    const Index size = matrix->rows->owned;
    double *dense = NEW(bench->arena, double, size *size);
    for (Index row = 0; row < size; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            dense[row * size + matrix->indices[k]] += matrix->values[k];
            dense[matrix->indices[k] * size + row] += matrix->values[k];
        }
    dense[0] *= 2;
    return invert_positive_definite(dense, size);
}

static void the_default_penalty_is_stable_on_slivers(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const LocalMesh *local_mesh = squeezed_box(bench, dimension, 1e-3);
        for (int degree = 1; degree <= MAX_DEGREE; degree++)
            for (int symmetry = -1; symmetry <= 1; symmetry++) {
                const FunctionSpace *space =
                    space_on(bench, local_mesh, degree, true, (InteriorPenalty){symmetry, 1});
                assert_true(
                    is_definite(bench, stiffness(bench, space, conductivities(bench, space, 1e3))));
            }
    }
}

// So it is not needlessly large, which would cost accuracy and iterations.
static void a_quarter_of_the_penalty_is_unstable(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++)
        for (int degree = 1; degree <= MAX_DEGREE; degree++) {
            const FunctionSpace *space = space_on(bench, squeezed_box(bench, dimension, 0.4),
                                                  degree, true, (InteriorPenalty){1, 0.25});
            assert_false(
                is_definite(bench, stiffness(bench, space, conductivities(bench, space, 1))));
        }
}

// The function x^degree; with a `step`, the elements of even key are lifted by it.
static double *power_of_x(const Bench *bench, const FunctionSpace *space, double step) {
    const QuadraturePoints *samples =
        quadrature_points_create(bench->arena, space, MASS_CONSISTENT);
    double *values = quadrature_points_array(bench->arena, samples),
           *x = vector_create(bench->arena, space->layout);
    const MeshCoordinates of_mesh = mesh_coordinates_create(bench->arena, space->local_mesh);
    const Coordinates *points = quadrature_points_coordinates(bench->arena, samples, &of_mesh);
    for (Index i = 0; i < samples->count; i++) {
        const Index element = space->elements[i / samples->rule->count];
        values[i] = pow(points[i].position.x[0], space->basis->degree) +
                    (space->local_mesh->global_element_numbers[element] % 2 == 0 ? step : 0);
    }
    quadrature_points_project(samples, values, x);
    return x;
}

static double energy(const Bench *bench, const SparseMatrix *matrix, double *x) {
    double *product = vector_create(bench->arena, matrix->rows);
    matrix_apply(matrix, x, product);
    return vector_dot(matrix->rows, x, product);
}

static void a_polynomial_has_its_true_energy_in_every_form(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const LocalMesh *local_mesh = squeezed_box(bench, dimension, 0.2);
        for (int p = 1; p <= MAX_DEGREE; p++)
            for (int form = 0; form < 6; form++) {
                const FunctionSpace *space =
                    space_on(bench, local_mesh, p, form < 3, (InteriorPenalty){form % 3 - 1, 1});
                const SparseMatrix *matrix =
                    stiffness(bench, space, conductivities(bench, space, 1));
                assert_near(energy(bench, matrix, power_of_x(bench, space, 0)),
                            10.0 * p * p / (2 * p - 1), 1e-9);
            }
    }
}

// What conductivities() gives with no contrast.
static Tensor uniform_conductivity(const TensorField *field, Index element) {
    (void)field;
    (void)element;
    return (Tensor){.xx = 10, .yy = 1, .zz = 1};
}

// In the nonsymmetric form the fluxes cancel, which leaves the energy norm.
static void the_jumps_make_up_the_rest_of_the_energy(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const FunctionSpace *space =
            space_on(bench, squeezed_box(bench, dimension, 0.2), 2, true, (InteriorPenalty){-1, 1});
        const Tensor *sigma = conductivities(bench, space, 1);
        double *x = power_of_x(bench, space, 0.3);
        const double jumps =
            penalty_jump_energy(bench->arena, space, &(TensorField){uniform_conductivity}, x);
        assert_true(jumps > 1);
        assert_near(energy(bench, stiffness(bench, space, sigma), x), 40.0 / 3 + jumps, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_default_penalty_is_stable_on_slivers),
        TEST(a_quarter_of_the_penalty_is_unstable),
        TEST(a_polynomial_has_its_true_energy_in_every_form),
        TEST(the_jumps_make_up_the_rest_of_the_energy),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
