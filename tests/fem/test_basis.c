// Quadrature, and the two bases on one element.
#include "fem/basis.h"
#include "fem/quadrature.h"
#include "support/check.h"

static double rule_mean(const QuadratureRule *rule, const int *powers) {
    double mean = 0;
    for (int q = 0; q < rule->count; q++) {
        double product = rule->weights[q];
        for (int k = 0; k < MAX_CORNERS; k++)
            product *= pow(rule->points[q][k], powers[k]);
        mean += product;
    }
    return mean;
}

// The mean of a product of powers of the barycentric coordinates is d! a! b! ... / (d + a + b ...)!
static double true_mean(int dimension, const int *powers) {
    double mean = tgamma(dimension + 1);
    int sum = dimension;
    for (int k = 0; k < MAX_CORNERS; k++) {
        mean *= tgamma(powers[k] + 1);
        sum += powers[k];
    }
    return mean / tgamma(sum + 1);
}

static void rules_integrate_every_polynomial_of_their_degree(void **state) {
    const Bench *bench = *state;
    for (int dimension = 0; dimension <= 3; dimension++)
        for (int degree = 0; degree <= MAX_RULE_DEGREE; degree++) {
            const QuadratureRule *rule = quadrature_rule_create(bench->arena, dimension, degree);
            for (int q = 0; q < rule->count; q++)
                assert_true(rule->weights[q] > 0);
            for (int a = 0; a <= (dimension > 0 ? degree : 0); a++)
                for (int b = 0; b <= (dimension > 1 ? degree - a : 0); b++)
                    for (int c = 0; c <= (dimension > 2 ? degree - a - b : 0); c++) {
                        const int powers[] = {degree - a - b - c, a, b, c};
                        assert_near(rule_mean(rule, powers) / true_mean(dimension, powers), 1,
                                    1e-13);
                    }
        }
}

static void the_dubiner_mass_matrix_is_the_identity(void **state) {
    const Bench *bench = *state;
    static const int sizes[3][3] = {{2, 3, 4}, {3, 6, 10}, {4, 10, 20}};
    for (int dimension = 1; dimension <= 3; dimension++)
        for (int degree = 1; degree <= MAX_DEGREE; degree++) {
            const Basis *basis = basis_create(bench->arena, dimension, degree, true);
            assert_int_equal(basis->size, sizes[dimension - 1][degree - 1]);
            for (int i = 0; i < basis->size; i++)
                for (int j = 0; j < basis->size; j++)
                    assert_near(basis->mass[i * basis->size + j], i == j, 1e-14);
        }
}

static void each_lagrange_function_is_one_at_its_own_node_alone(void **state) {
    const Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++)
        for (int degree = 1; degree <= MAX_DEGREE; degree++) {
            const Basis *basis = basis_create(bench->arena, dimension, degree, false);
            for (int node = 0; node < basis->size; node++) {
                double weights[MAX_CORNERS];
                BasisValue functions[MAX_BASIS];
                basis_node(basis, node, weights);
                basis_evaluate(basis, weights, functions);
                for (int i = 0; i < basis->size; i++)
                    assert_near(functions[i].value, i == node, 1e-14);
            }
        }
}

static void random_point(Bench *bench, int dimension, double *weights) {
    double sum = 0;
    for (int k = 0; k < MAX_CORNERS; k++)
        sum += weights[k] = k <= dimension ? bench_random(bench) : 0;
    for (int k = 0; k < MAX_CORNERS; k++)
        weights[k] /= sum;
}

static void check_change(const Bench *bench, const Basis *from, const Basis *to,
                         const double *weights) {
    const double *change = basis_change(bench->arena, from, to);
    BasisValue sources[MAX_BASIS], targets[MAX_BASIS];
    basis_evaluate(from, weights, sources);
    basis_evaluate(to, weights, targets);
    for (int j = 0; j < from->size; j++) {
        double value = 0;
        for (int i = 0; i < to->size; i++)
            value += change[i * from->size + j] * targets[i].value;
        assert_near(value, sources[j].value, 1e-12);
    }
}

static void a_change_of_basis_keeps_the_function(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++)
        for (int degree = 1; degree <= MAX_DEGREE; degree++) {
            const Basis *nodal = basis_create(bench->arena, dimension, degree, false);
            const Basis *modal = basis_create(bench->arena, dimension, degree, true);
            double weights[MAX_CORNERS];
            random_point(bench, dimension, weights);
            check_change(bench, nodal, modal, weights);
            check_change(bench, modal, nodal, weights);
            check_change(bench, basis_create(bench->arena, dimension, 1, false), modal, weights);
            // The corners, where the collapsed coordinates of Dubiner's functions are singular.
            for (int corner = 0; corner <= dimension; corner++)
                check_change(bench, modal, nodal,
                             (double[]){corner == 0, corner == 1, corner == 2, corner == 3});
        }
}

static void slopes_are_the_derivatives_of_the_values(void **state) {
    Bench *bench = *state;
    const double step = 1e-6;
    for (int kind = 0; kind < 6; kind++) {
        const Basis *basis = basis_create(bench->arena, 1 + kind / 2, MAX_DEGREE, kind % 2);
        double weights[MAX_CORNERS];
        random_point(bench, basis->dimension, weights);
        for (int k = 0; k <= basis->dimension; k++) {
            BasisValue before[MAX_BASIS], after[MAX_BASIS];
            basis_evaluate(basis, weights, before);
            weights[k] += step;
            basis_evaluate(basis, weights, after);
            for (int i = 0; i < basis->size; i++)
                assert_near((after[i].value - before[i].value) / step,
                            (after[i].slopes[k] + before[i].slopes[k]) / 2, 1e-7);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(rules_integrate_every_polynomial_of_their_degree),
        TEST(the_dubiner_mass_matrix_is_the_identity),
        TEST(each_lagrange_function_is_one_at_its_own_node_alone),
        TEST(a_change_of_basis_keeps_the_function),
        TEST(slopes_are_the_derivatives_of_the_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
