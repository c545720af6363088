#include "norms/exact.h"

#include "fem/penalty.h"

// Of the central differences, as a share of the element's size. They then stay within the element,
// and both their truncation and their round-off are far below the error of any solution on it.
static const double DIFFERENCE_STEP = 1e-4;

// What is known of one domain.
typedef struct {
    const Field *fields[POTENTIALS];
    double time, scale;
    int dimension;
} DomainSolution;

bool exact_given(const ExactSolution *exact) {
    return exact->vm.given || exact->ue.given || exact->ut.given;
}

Status exact_check(Arena *arena, const ExactSolution *exact, const MeshCoordinates *coordinates,
                   double time, Report *report) {
    const LocalMesh *local_mesh = coordinates->local_mesh;
    const Field *fields[] = {&exact->vm, &exact->ue, &exact->ut};
    for (int f = 0; f < LENGTH(fields); f++) {
        if (!fields[f]->given)
            continue;
        Arena *scratch = arena_create(arena);
        Index *elements = NEW(scratch, Index, local_mesh->mesh.element_count), count = 0;
        for (Index element = 0; element < local_mesh->mesh.element_count; element++)
            if ((local_mesh->materials[element] != MATERIAL_HEART) == (fields[f] == &exact->ut))
                elements[count++] = element;
        TRY(field_at_centroids(scratch, coordinates, fields[f], elements, count, time, report,
                               NEW(scratch, double, count)));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static double value_at(const DomainSolution *solution, PotentialKind kind, Vec3 point) {
    const Field *field = solution->fields[kind];
    const Coordinates place = {.position = vec3_scale(1 / solution->scale, point)};
    return field && field->given ? field_value(field, &place, solution->time) : NAN;
}

static PointValues values_at(const DomainSolution *solution, Vec3 point, double step) {
    PointValues exact = {0};
    for (PotentialKind kind = 0; kind < POTENTIALS; kind++) {
        exact.values[kind] = value_at(solution, kind, point);
        for (int axis = 0; axis < solution->dimension; axis++) {
            Vec3 ahead = point, behind = point;
            ahead.x[axis] += step;
            behind.x[axis] -= step;
            exact.gradients[kind].x[axis] =
                (value_at(solution, kind, ahead) - value_at(solution, kind, behind)) /
                (ahead.x[axis] - behind.x[axis]);
        }
    }
    return exact;
}

static void integrate(Arena *arena, const DomainSolution *solution, const SolutionCopy *copy,
                      Domain domain, ErrorIntegrals *integrals) {
    const ElementPolynomials *polynomials = &copy->domains[domain];
    const int dimension = solution->dimension, size = polynomials->basis.size;
    // The error is mostly of the next degree; this integrates its square, and one degree more.
    const QuadratureRule *rule =
        quadrature_rule_create(arena, dimension, 2 * polynomials->basis.degree + 3);
    BasisValue *functions = NEW(arena, BasisValue, rule->count * size);
    for (int q = 0; q < rule->count; q++)
        basis_evaluate(&polynomials->basis, rule->points[q], &functions[(size_t)q * size]);
    for (Index element = 0; element < polynomials->count; element++) {
        const Vec3 *corners = element_corners(polynomials, element);
        const Simplex simplex = simplex_spanned(corners, dimension, 1);
        const double step = DIFFERENCE_STEP * pow(simplex.volume, 1.0 / dimension);
        for (int q = 0; q < rule->count; q++) {
            const PointValues found =
                polynomial_values(polynomials, element, &simplex, &functions[(size_t)q * size]);
            const PointValues exact =
                values_at(solution, point_between(corners, dimension, rule->points[q]), step);
            error_integrals_add(integrals, domain, polynomials, element,
                                simplex.volume * rule->weights[q], &found, &exact);
        }
    }
}

// The exact solution has no jumps, so those of the error are the solution's own.
static void add_jumps(Arena *arena, const Heart *heart, ErrorNorms *errors) {
    const FunctionSpace *space = heart->space;
    const TensorField *inside =
        conductivity_field(heart->domain->conductivity, SIGMA_INTRACELLULAR);
    const TensorField *outside =
        conductivity_field(heart->domain->conductivity, SIGMA_EXTRACELLULAR);
    double *ui = vector_create(arena, space->layout);
    for (Index i = 0; i < space->layout->local; i++)
        ui[i] = heart->v[i] + heart->u[i];
    const struct {
        ErrorKind kind;
        const TensorField *sigma;
        const double *x;
    } terms[] = {{ERROR_ENERGY_VM, inside, heart->v},
                 {ERROR_ENERGY_UE, outside, heart->u},
                 {ERROR_ENERGY_UI, inside, ui}};
    for (int t = 0; t < LENGTH(terms); t++) {
        double *norm = &errors->norms[terms[t].kind];
        *norm = hypot(*norm, sqrt(penalty_jump_energy(arena, space, terms[t].sigma, terms[t].x)));
    }
}

ErrorNorms exact_errors(Arena *arena, const ExactSolution *exact, const Heart *heart,
                        const Torso *torso) {
    Arena *scratch = arena_create(arena);

    const LocalMesh *local_mesh = heart->space->local_mesh;
    const SolutionCopy *copy = solution_copy_create(scratch, heart, torso);
    DomainSolution solution = {
        {&exact->vm, &exact->ue}, heart_time(heart), local_mesh->scale, local_mesh->mesh.dimension};
    ErrorIntegrals integrals = {0};
    integrate(scratch, &solution, copy, DOMAIN_HEART, &integrals);
    solution.fields[POTENTIAL_VM] = NULL;
    solution.fields[POTENTIAL_U] = &exact->ut;
    if (torso)
        integrate(scratch, &solution, copy, DOMAIN_TORSO, &integrals);
    ErrorNorms errors = error_integrals_norms(&local_mesh->comm, &integrals, copy->floats);

    add_jumps(scratch, heart, &errors);
    arena_destroy(scratch);
    return errors;
}
