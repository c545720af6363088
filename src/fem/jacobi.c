// The three-term recurrence of the Jacobi polynomials (Abramowitz and Stegun, 22.7.1), with each
// term multiplied by the power of s that makes it homogeneous.
#include "fem/jacobi.h"

BasisValue jacobi_scaled(int n, int alpha, BasisValue x, BasisValue s) {
    BasisValue older = {1, {0}}, newer = basis_value_combine((alpha + 2) / 2.0, x, alpha / 2.0, s);
    for (int k = 2; k <= n; k++) {
        const double m = 2 * k + alpha, divisor = 2 * k * (k + alpha) * (m - 2);
        const BasisValue linear =
            basis_value_combine((m - 1) * m * (m - 2), x, (m - 1) * alpha * alpha, s);
        const BasisValue next =
            basis_value_combine(1 / divisor, basis_value_multiply(linear, newer),
                                -2 * (k + alpha - 1) * (k - 1) * m / divisor,
                                basis_value_multiply(basis_value_multiply(s, s), older));
        older = newer;
        newer = next;
    }
    return n == 0 ? older : newer;
}
