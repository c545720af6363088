// Differences between meshes, for functions whose norms are known.
#include "mesh/build/grid.h"
#include "norms/between.h"
#include "support/check.h"

typedef struct {
    int dimension, divisions;
    double kink, lift; // V_m is |x - kink| and u is that plus the lift, on the unit box
} Recipe;

// The elements are dealt to the ranks in runs, and in reverse for an odd number of divisions.
static SolutionCopy *snapshot_of(const Bench *bench, Recipe recipe) {
    Arena *arena = bench->arena;
    const int corners = recipe.dimension + 1, n = recipe.divisions;
    const Mesh mesh = mesh_grid(arena, recipe.dimension, (Vec3){{1, 1, 1}}, (int[]){n, n, n});
    SolutionCopy *snapshot = NEW(arena, SolutionCopy, 1);
    snapshot->comm = bench->comm;
    ElementPolynomials *heart = &snapshot->domains[DOMAIN_HEART];
    *heart = (ElementPolynomials){.basis = *basis_create(arena, recipe.dimension, 1, false),
                                  .corners = NEW(arena, Vec3, mesh.element_count * corners),
                                  .coefficients =
                                      NEW(arena, double, mesh.element_count *corners *POTENTIALS),
                                  .inside = NEW(arena, Tensor, mesh.element_count),
                                  .outside = NEW(arena, Tensor, mesh.element_count)};
    for (Index element = 0; element < mesh.element_count; element++) {
        const Index turn = n % 2 ? mesh.element_count - 1 - element : element;
        if (turn * bench->comm.size / mesh.element_count != bench->comm.rank)
            continue;
        const Index first = heart->count * corners;
        for (int k = 0; k < corners; k++) {
            const Vec3 point = heart->corners[first + k] =
                mesh.nodes[mesh_element(&mesh, element)[k]];
            heart->coefficients[2 * first + k] = fabs(point.x[0] - recipe.kink);
            heart->coefficients[2 * first + corners + k] =
                fabs(point.x[0] - recipe.kink) + recipe.lift;
        }
        heart->inside[heart->count] = tensor_isotropic(2);
        heart->outside[heart->count++] = tensor_isotropic(3);
    }
    return snapshot;
}

// Kinks at a < b differ by -(b - a), then by a ramp of slope 2, then by b - a.
static void check_kinks(const Bench *bench, Recipe a, Recipe b, double tolerance) {
    const double gap = b.kink - a.kink;
    const SolutionCopy *first = snapshot_of(bench, a), *second = snapshot_of(bench, b);
    const ErrorNorms errors = errors_between(bench->arena, first, second);
    assert_near(errors.norms[ERROR_VM] / (gap * sqrt(1 - 2 * gap / 3)), 1, tolerance);
    assert_near(errors.norms[ERROR_GRAD_UE] / (3 * 2 * sqrt(gap)), 1, tolerance);
    assert_near(errors.norms[ERROR_ENERGY_VM] / (2 * sqrt(2 * gap)), 1, tolerance);
    assert_near(errors.norms[ERROR_ENERGY_UI] / (4 * sqrt(2 * gap)), 1, tolerance);
    assert_true(isnan(errors.norms[ERROR_GRAD_UT]));
    assert_near(errors_between(bench->arena, second, first).norms[ERROR_VM], errors.norms[ERROR_VM],
                1e-14);
}

static void lines_are_integrated_exactly(void **state) {
    check_kinks(*state, (Recipe){1, 7, 2.0 / 7, 0}, (Recipe){1, 10, 0.3, 0}, 1e-12);
    check_kinks(*state, (Recipe){1, 2, 0.5, 0}, (Recipe){1, 301, 200.0 / 301, 0}, 1e-12);
}

static void nested_meshes_are_integrated_exactly(void **state) {
    for (int dimension = 2; dimension <= 3; dimension++)
        check_kinks(*state, (Recipe){dimension, 2, 0.5, 0}, (Recipe){dimension, 4, 0.75, 0}, 1e-12);
}

static void meshes_that_cross_are_integrated_closely(void **state) {
    check_kinks(*state, (Recipe){2, 3, 1.0 / 3, 0}, (Recipe){2, 4, 0.5, 0}, 1e-6);
    check_kinks(*state, (Recipe){3, 3, 1.0 / 3, 0}, (Recipe){3, 4, 0.5, 0}, 1e-2);
}

static void a_constant_counts_only_where_the_potential_is_held(void **state) {
    const Bench *bench = *state;
    const SolutionCopy *plain = snapshot_of(bench, (Recipe){2, 2, 0.5, 0});
    SolutionCopy *lifted = snapshot_of(bench, (Recipe){2, 4, 0.5, 1e3});
    assert_near(errors_between(bench->arena, plain, lifted).norms[ERROR_UE], 1e3, 1e-9);
    lifted->floats = true;
    const ErrorNorms errors = errors_between(bench->arena, plain, lifted);
    assert_near(errors.norms[ERROR_UE], 0, 1e-11);
    assert_near(errors.norms[ERROR_UI], 0, 1e-11);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(lines_are_integrated_exactly),
        TEST(nested_meshes_are_integrated_exactly),
        TEST(meshes_that_cross_are_integrated_closely),
        TEST(a_constant_counts_only_where_the_potential_is_held),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
