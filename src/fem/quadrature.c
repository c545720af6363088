// A rule approximates the mean of f over a simplex by the sum of w_q f(x_q). Low degrees have fully
// symmetric rules, of the kind that Dunavant (1985) and Keast (1986) tabulate. Any other degree
// gets a conical product of Gauss-Jacobi rules (Stroud 1971, Approximate Calculation of Multiple
// Integrals).
#include "fem/quadrature.h"

#include "fem/jacobi.h"

#include <string.h>

enum { MAX_LINE_POINTS = MAX_RULE_DEGREE / 2 + 1, NEWTON_STEPS = 30 };

typedef struct {
    double points[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
} LineRule;

// On [0, 1] with the weight (1 - t)^alpha, scaled to add up to 1.
static LineRule gauss_jacobi(int count, int alpha) {
    LineRule rule = {{0}, {0}};
    double roots[MAX_LINE_POINTS];
    for (int i = 0; i < count; i++) {
        // Started to the left of all roots, Newton's method finds the least one. The roots that are
        // already known are divided out.
        double x = -1;
        BasisValue p = {0};
        for (int step = 0; step < NEWTON_STEPS; step++) {
            p = jacobi_scaled(count, alpha, (BasisValue){x, {1}}, (BasisValue){1, {0}});
            double found = 0;
            for (int j = 0; j < i; j++)
                found += 1 / (x - roots[j]);
            x -= p.value / (p.slopes[0] - found * p.value);
        }
        roots[i] = x;
        rule.points[i] = (1 + x) / 2;
        rule.weights[i] = (alpha + 1) / ((1 - x * x) * p.slopes[0] * p.slopes[0]);
    }
    return rule;
}

// A product of Gauss-Jacobi rules, collapsed onto the simplex.
static void make_product(int dimension, int degree, QuadratureRule *rule) {
    const int count = degree / 2 + 1;
    rule->count = 1;
    rule->points[0][0] = rule->weights[0] = 1;
    // Each simplex is the one below it, shrinking towards a new corner.
    for (int corner = 1; corner <= dimension; corner++) {
        const LineRule line = gauss_jacobi(count, corner - 1);
        for (int i = count - 1; i >= 0; i--)
            for (int q = 0; q < rule->count; q++) {
                const int made = i * rule->count + q;
                for (int k = 0; k < corner; k++)
                    rule->points[made][k] = rule->points[q][k] * (1 - line.points[i]);
                rule->points[made][corner] = line.points[i];
                rule->weights[made] = rule->weights[q] * line.weights[i];
            }
        rule->count *= count;
    }
}

// A point of a symmetric rule, which stands for all permutations of its coordinates.
typedef struct {
    int dimension, degree;
    double weight, point[MAX_CORNERS];
} QuadratureOrbit;

// These rules need as few as 3/8 of the points of a product rule. That matters because each point
// of a discontinuous space carries a cell model. The numbers solve the moment equations. Within a
// dimension, the rules are listed by rising degree.
static const QuadratureOrbit orbits[] = {
    {2, 2, 1.0 / 3, {1.0 / 6, 1.0 / 6, 2.0 / 3}},
    {2, 4, 0.22338158967801147, {0.4459484909159649, 0.4459484909159649, 0.10810301816807023}},
    {2, 4, 0.10995174365532187, {0.09157621350977074, 0.09157621350977074, 0.8168475729804585}},
    {2, 6, 0.11678627572637937, {0.24928674517091043, 0.24928674517091043, 0.5014265096581791}},
    {2, 6, 0.05084490637020682, {0.06308901449150223, 0.06308901449150223, 0.8738219710169955}},
    {2, 6, 0.08285107561837357, {0.053145049844816945, 0.3103524510337844, 0.6365024991213987}},
    {3, 2, 0.25, {0.1381966011250105, 0.1381966011250105, 0.1381966011250105, 0.5854101966249685}},
    {3,
     5,
     0.11268792571801585,
     {0.3108859192633006, 0.3108859192633006, 0.3108859192633006, 0.06734224221009817}},
    {3,
     5,
     0.07349304311636196,
     {0.09273525031089122, 0.09273525031089122, 0.09273525031089122, 0.7217942490673264}},
    {3,
     5,
     0.042546020777081466,
     {0.04550370412564965, 0.04550370412564965, 0.45449629587435036, 0.45449629587435036}},
    {3,
     6,
     0.039922750258167494,
     {0.21460287125915203, 0.21460287125915203, 0.21460287125915203, 0.3561913862225439}},
    {3,
     6,
     0.010077211055320643,
     {0.04067395853461135, 0.04067395853461135, 0.04067395853461135, 0.877978124396166}},
    {3,
     6,
     0.055357181543654724,
     {0.3223378901422755, 0.3223378901422755, 0.3223378901422755, 0.03298632957317347}},
    {3,
     6,
     0.048214285714285716,
     {0.06366100187501753, 0.06366100187501753, 0.2696723314583158, 0.6030056647916492}},
};

static bool has_point(const QuadratureRule *rule, const double *point) {
    bool found = false;
    for (int q = 0; q < rule->count; q++)
        found |= point[0] == rule->points[q][0] && point[1] == rule->points[q][1] &&
                 point[2] == rule->points[q][2];
    return found;
}

// Adds each distinct permutation of the coordinates from `first` on.
static void add_orders(QuadratureOrbit orbit, int first, QuadratureRule *rule) {
    if (first == orbit.dimension && !has_point(rule, orbit.point)) {
        memcpy(rule->points[rule->count], orbit.point, sizeof orbit.point);
        rule->weights[rule->count++] = orbit.weight;
    }
    for (int k = first; first < orbit.dimension && k <= orbit.dimension; k++) {
        QuadratureOrbit swapped = orbit;
        swapped.point[first] = orbit.point[k];
        swapped.point[k] = orbit.point[first];
        add_orders(swapped, first + 1, rule);
    }
}

QuadratureRule *quadrature_rule_create(Arena *arena, int dimension, int degree) {
    QuadratureRule *rule = NEW(arena, QuadratureRule, 1);
    int reached = 0;
    for (const QuadratureOrbit *orbit = orbits; degree > 1 && orbit < orbits + LENGTH(orbits);
         orbit++)
        if (orbit->dimension == dimension && orbit->degree >= degree &&
            (reached == 0 || orbit->degree == reached)) {
            reached = orbit->degree;
            add_orders(*orbit, 0, rule);
        }
    if (reached == 0)
        make_product(dimension, degree, rule);
    return rule;
}
