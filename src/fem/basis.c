// Two bases of the polynomials of degree p on a simplex, in the barycentric coordinates l_k.
// Lagrange's function of the node with the exponents a_k is
//     product over k, and over j < a_k, of (p l_k - j) / (j + 1).
// Dubiner's functions are products of Jacobi polynomials in collapsed coordinates, and are
// orthogonal (Dubiner 1991, Journal of Scientific Computing 6, 345-390).
#include "fem/basis.h"

#include "fem/quadrature.h"
#include "linear/diagonal.h"

static BasisValue coordinate(const double *weights, int k) {
    BasisValue function = {weights[k], {0}};
    function.slopes[k] = 1;
    return function;
}

static BasisValue lagrange(const Basis *basis, const int *powers, const double *weights) {
    const BasisValue one = {1, {0}};
    BasisValue product = one;
    for (int k = 0; k <= basis->dimension; k++)
        for (int j = 0; j < powers[k]; j++)
            product = basis_value_multiply(product, basis_value_combine(basis->degree / (j + 1.0),
                                                                        coordinate(weights, k),
                                                                        -j / (j + 1.0), one));
    return product;
}

// Each dimension adds a Jacobi polynomial. Its weight makes the product orthogonal to all those of
// lower order.
static BasisValue dubiner(const Basis *basis, const int *powers, const double *weights) {
    BasisValue product = {1, {0}}, below = coordinate(weights, 0);
    double inverse_square = 1; // of the norm
    int order = 0;
    for (int k = 1; k <= basis->dimension; k++) {
        const BasisValue next = coordinate(weights, k),
                         sum = basis_value_combine(1, next, 1, below);
        product = basis_value_multiply(product,
                                       jacobi_scaled(powers[k], 2 * order + k - 1,
                                                     basis_value_combine(1, next, -1, below), sum));
        order += powers[k];
        inverse_square *= (2.0 * order + k) / k;
        below = sum;
    }
    return basis_value_combine(sqrt(inverse_square), product, 0, product);
}

void basis_evaluate(const Basis *basis, const double *weights, BasisValue *functions) {
    for (int i = 0; i < basis->size; i++)
        functions[i] = (basis->modal ? dubiner : lagrange)(basis, basis->powers[i], weights);
}

void basis_node(const Basis *basis, int node, double *weights) {
    for (int k = 0; k < MAX_CORNERS; k++)
        weights[k] = (double)basis->powers[node][k] / basis->degree;
}

// The mean of each function of `rows` times each of `columns`.
static void mean_products(Arena *arena, const Basis *rows, const Basis *columns, double *means) {
    QuadratureRule *rule =
        quadrature_rule_create(arena, rows->dimension, rows->degree + columns->degree);
    for (int q = 0; q < rule->count; q++) {
        BasisValue left[MAX_BASIS], right[MAX_BASIS];
        basis_evaluate(rows, rule->points[q], left);
        basis_evaluate(columns, rule->points[q], right);
        for (int i = 0; i < rows->size; i++)
            for (int j = 0; j < columns->size; j++)
                means[i * columns->size + j] += rule->weights[q] * left[i].value * right[j].value;
    }
    arena_release(rule);
}

Basis *basis_create(Arena *arena, int dimension, int degree, bool modal) {
    Basis *basis = NEW(arena, Basis, 1);
    *basis = (Basis){.dimension = dimension, .degree = degree, .modal = modal};
    for (int k = 0; k <= (dimension > 2 ? degree : 0); k++)
        for (int j = 0; j <= (dimension > 1 ? degree - k : 0); j++)
            for (int i = 0; i <= degree - k - j; i++) {
                int *powers = basis->powers[basis->size++];
                powers[0] = degree - i - j - k;
                powers[1] = i;
                powers[2] = j;
                powers[3] = k;
            }
    mean_products(arena, basis, basis, basis->mass);
    return basis;
}

double *basis_change(Arena *arena, const Basis *from, const Basis *to) {
    double products[MAX_BASIS * MAX_BASIS] = {0};
    mean_products(arena, to, from, products);
    Basis inverse = *to;
    invert_positive_definite(inverse.mass, to->size);
    double *change = NEW(arena, double, to->size * from->size);
    for (int i = 0; i < to->size; i++)
        for (int j = 0; j < from->size; j++)
            for (int k = 0; k < to->size; k++)
                change[i * from->size + j] +=
                    inverse.mass[i * to->size + k] * products[k * from->size + j];
    return change;
}
