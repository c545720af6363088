// The norm of the difference of two solutions on different meshes. The difference is a polynomial
// only where an element of one mesh overlaps a single element of the other. So each element of the
// finer mesh is cut along the faces of the coarser one, and a Gauss rule is applied to each piece.
#include "norms/between.h"

#include "mesh/locate.h"

// How often an element is cut at most, by dimension. What then still lies across several elements
// of the other mesh takes each of its points from the element that holds it.
static const int MOST_CUTS[] = {0, 40, 8, 3};
// A corner this near to a face, in barycentric terms, is on it.
static const double ON_FACE = 1e-7;

// A simplex within the element that is being integrated over.
typedef struct {
    Vec3 corners[MAX_CORNERS];
    double volume;
    int cuts;
} SubSimplex;

// One element of a solution, with its geometry.
typedef struct {
    const ElementPolynomials *polynomials;
    Index index;
    Simplex simplex;
} LocatedElement;

typedef struct {
    Domain domain;
    int dimension;
    const QuadratureRule *rule;
    LocatedElement own;
    ElementPolynomials other;
    const Locator *locator; // of the other's elements
    ErrorIntegrals *integrals;
} MeshOverlay;

static LocatedElement element_of(const ElementPolynomials *polynomials, Index index) {
    return (LocatedElement){
        polynomials, index,
        simplex_spanned(element_corners(polynomials, index), polynomials->basis.dimension, 1)};
}

// A barycentric coordinate, which is negative beyond the face opposite its corner.
static double coordinate(const LocatedElement *element, int corner, Vec3 point) {
    const Vec3 offset = vec3_sub(point, element_corners(element->polynomials, element->index)[0]);
    return (corner == 0) + vec3_dot(element->simplex.gradients[corner], offset);
}

// Beyond the boundary of the other mesh, this extrapolates its nearest polynomial.
static PointValues values_at(const LocatedElement *element, Vec3 point) {
    double weights[MAX_CORNERS] = {0};
    for (int k = 0; k <= element->polynomials->basis.dimension; k++)
        weights[k] = coordinate(element, k, point);
    BasisValue functions[MAX_BASIS];
    basis_evaluate(&element->polynomials->basis, weights, functions);
    return polynomial_values(element->polynomials, element->index, &element->simplex, functions);
}

static LocatedElement other_at(const MeshOverlay *overlay, Vec3 point) {
    return element_of(&overlay->other, locator_find(overlay->locator, point).simplex);
}

// `holder` is the other mesh's element that holds the whole piece, or NULL.
static void apply_rule(const MeshOverlay *overlay, const SubSimplex *piece,
                       const LocatedElement *holder) {
    const QuadratureRule *rule = overlay->rule;
    for (int q = 0; q < rule->count; q++) {
        const Vec3 point = point_between(piece->corners, overlay->dimension, rule->points[q]);
        const LocatedElement other = holder ? *holder : other_at(overlay, point);
        const PointValues a = values_at(&overlay->own, point), b = values_at(&other, point);
        error_integrals_add(overlay->integrals, overlay->domain, overlay->own.polynomials,
                            overlay->own.index, piece->volume * rule->weights[q], &a, &b);
    }
}

// Where an edge of a piece goes through a face's plane.
typedef struct {
    bool sticks_out; // of the element
    int from, to;
    double share; // of the way; 0 if no edge crosses a face
} EdgeCrossing;

// Of the edges that leave the element, the one that goes furthest.
static EdgeCrossing find_crossing(const LocatedElement *element, const SubSimplex *piece,
                                  int dimension) {
    EdgeCrossing crossing = {0};
    double furthest = -ON_FACE;
    for (int face = 0; face <= dimension; face++) {
        double heights[MAX_CORNERS];
        int low = 0, high = 0;
        for (int k = 0; k <= dimension; k++) {
            heights[k] = coordinate(element, face, piece->corners[k]);
            low = heights[k] < heights[low] ? k : low;
            high = heights[k] > heights[high] ? k : high;
        }
        crossing.sticks_out |= heights[low] < -ON_FACE;
        if (heights[low] < furthest && heights[high] > ON_FACE) {
            furthest = heights[low];
            crossing =
                (EdgeCrossing){true, low, high, heights[low] / (heights[low] - heights[high])};
        }
    }
    return crossing;
}

static void integrate_piece(const MeshOverlay *overlay, const SubSimplex *piece) {
    const int dimension = overlay->dimension;
    const double even = 1.0 / (dimension + 1);
    const LocatedElement element = other_at(
        overlay, point_between(piece->corners, dimension, (double[]){even, even, even, even}));
    const EdgeCrossing crossing = find_crossing(&element, piece, dimension);
    if (crossing.share == 0 || piece->cuts == MOST_CUTS[dimension]) {
        apply_rule(overlay, piece, crossing.sticks_out ? NULL : &element);
        return;
    }
    const Vec3 cut =
        point_between((Vec3[]){piece->corners[crossing.from], piece->corners[crossing.to]}, 1,
                      (double[]){1 - crossing.share, crossing.share});
    for (int side = 0; side < 2; side++) {
        SubSimplex half = *piece;
        half.corners[side == 0 ? crossing.to : crossing.from] = cut;
        half.volume *= side == 0 ? crossing.share : 1 - crossing.share;
        half.cuts++;
        integrate_piece(overlay, &half);
    }
}

static const Locator *locate_in(Arena *arena, const ElementPolynomials *polynomials) {
    const int corners = polynomials->basis.dimension + 1;
    if (polynomials->count > INT32_MAX / corners)
        arena_exhausted(arena);
    Index *nodes = NEW(arena, Index, (size_t)polynomials->count * corners);
    for (Index i = 0; i < polynomials->count * corners; i++)
        nodes[i] = i;
    return locator_create(arena, polynomials->corners, nodes, corners, polynomials->count);
}

// False if some rank found nothing of the other mesh near its elements.
static bool integrate(Arena *arena, const Comm *comm, const ElementPolynomials *fine,
                      const ElementPolynomials *coarse, Domain domain, ErrorIntegrals *integrals) {
    const int dimension = fine->basis.dimension;
    const int degree =
        fine->basis.degree > coarse->basis.degree ? fine->basis.degree : coarse->basis.degree;
    MeshOverlay overlay = {.domain = domain,
                           .dimension = dimension,
                           .rule = quadrature_rule_create(arena, dimension, 2 * degree),
                           .other = polynomials_fetch_near(arena, comm, coarse, fine),
                           .integrals = integrals};
    if (comm_any(comm, fine->count > 0 && overlay.other.count == 0))
        return false;
    overlay.locator = locate_in(arena, &overlay.other);
    for (Index element = 0; element < fine->count; element++) {
        overlay.own = element_of(fine, element);
        SubSimplex whole = {.volume = overlay.own.simplex.volume};
        for (int k = 0; k <= dimension; k++)
            whole.corners[k] = element_corners(fine, element)[k];
        integrate_piece(&overlay, &whole);
    }
    return true;
}

ErrorNorms errors_between(Arena *arena, const SolutionCopy *a, const SolutionCopy *b) {
    const Comm *comm = &a->comm;
    ErrorIntegrals integrals = {0};
    for (Domain domain = DOMAIN_HEART; domain <= DOMAIN_TORSO; domain++) {
        const ElementPolynomials *of_a = &a->domains[domain], *of_b = &b->domains[domain];
        const GlobalIndex in_a = comm_sum_count(comm, of_a->count),
                          in_b = comm_sum_count(comm, of_b->count);
        if (in_a == 0 || in_b == 0)
            continue;
        Arena *scratch = arena_create(arena);
        const bool overlap = integrate(scratch, comm, in_a > in_b ? of_a : of_b,
                                       in_a > in_b ? of_b : of_a, domain, &integrals);
        arena_destroy(scratch);
        if (!overlap)
            return errors_unknown();
    }
    return error_integrals_norms(comm, &integrals, a->floats || b->floats);
}
