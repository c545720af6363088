#include "norms/exact.h"

#include "fem/penalty.h"

// Of the central differences, as a share of the element's size. They then stay within the element,
// and both their truncation and their round-off are far below the error of any solution on it.
static const double DIFFERENCE_STEP = 1e-4;

static const char GROUP[] = "errors";

// What is known of one domain.
typedef struct {
    const Field *fields[POTENTIALS];
    double time, scale;
    int dimension;
} Truth;

bool exact_given(const Case *settings) {
    return settings->exact_vm.given || settings->exact_ue.given || settings->exact_ut.given;
}

Status exact_check(Arena *arena, const Scene *scene) {
    const Case *settings = scene->settings;
    const LocalMesh *local_mesh = scene->local_mesh;
    const Field *fields[] = {&settings->exact_vm, &settings->exact_ue, &settings->exact_ut};
    for (int f = 0; f < LENGTH(fields); f++) {
        if (!fields[f]->given)
            continue;
        Arena *scratch = arena_create(arena);
        Coordinates *places = NEW(scratch, Coordinates, local_mesh->mesh.element_count);
        Index count = 0;
        for (Index element = 0; element < local_mesh->mesh.element_count; element++)
            if ((local_mesh->materials[element] != MATERIAL_HEART) ==
                (fields[f] == &settings->exact_ut))
                places[count++] = anatomy_place(scene->anatomy, &local_mesh->mesh, element, NULL);
        TRY(scene_sample(scene, fields[f], places, count,
                         settings->step * (double)settings->step_count,
                         NEW(scratch, double, count)));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static double value_at(const Truth *truth, PotentialKind kind, Vec3 point) {
    const Field *field = truth->fields[kind];
    const Coordinates place = {.position = vec3_scale(1 / truth->scale, point)};
    return field && field->given ? field_value(field, &place, truth->time) : NAN;
}

static PointValues values_at(const Truth *truth, Vec3 point, double step) {
    PointValues exact = {0};
    for (PotentialKind kind = 0; kind < POTENTIALS; kind++) {
        exact.values[kind] = value_at(truth, kind, point);
        for (int axis = 0; axis < truth->dimension; axis++) {
            Vec3 ahead = point, behind = point;
            ahead.x[axis] += step;
            behind.x[axis] -= step;
            exact.gradients[kind].x[axis] =
                (value_at(truth, kind, ahead) - value_at(truth, kind, behind)) /
                (ahead.x[axis] - behind.x[axis]);
        }
    }
    return exact;
}

static void integrate(Arena *arena, const Truth *truth, const Snapshot *snapshot, Domain domain,
                      Tally *tally) {
    const Patchwork *patchwork = &snapshot->patchworks[domain];
    const int dimension = truth->dimension, size = patchwork->basis.size;
    // The error is mostly of the next degree; this integrates its square, and one degree more.
    const QuadratureRule *rule =
        quadrature_rule_create(arena, dimension, 2 * patchwork->basis.degree + 3);
    BasisValue *functions = NEW(arena, BasisValue, rule->count * size);
    for (int q = 0; q < rule->count; q++)
        basis_evaluate(&patchwork->basis, rule->points[q], &functions[(size_t)q * size]);
    for (Index element = 0; element < patchwork->count; element++) {
        const Vec3 *corners = patchwork_corners(patchwork, element);
        const Simplex simplex = simplex_spanned(corners, dimension, 1);
        const double step = DIFFERENCE_STEP * pow(simplex.volume, 1.0 / dimension);
        for (int q = 0; q < rule->count; q++) {
            const PointValues found =
                patchwork_values(patchwork, element, &simplex, &functions[(size_t)q * size]);
            const PointValues exact =
                values_at(truth, point_between(corners, dimension, rule->points[q]), step);
            tally_add(tally, domain, patchwork, element, simplex.volume * rule->weights[q], &found,
                      &exact);
        }
    }
}

// The exact solution has no jumps, so those of the error are the solution's own.
static void add_jumps(Arena *arena, const Heart *heart, Errors *errors) {
    const Space *space = heart->space;
    const Tensor *inside =
        conductivity_tensors(arena, heart->conductivity, SIGMA_INTRACELLULAR, space);
    const Tensor *outside =
        conductivity_tensors(arena, heart->conductivity, SIGMA_EXTRACELLULAR, space);
    double *ui = vector_create(arena, space->layout);
    for (Index i = 0; i < space->layout->local; i++)
        ui[i] = heart->v[i] + heart->u[i];
    const struct {
        ErrorKind kind;
        const Tensor *sigma;
        const double *x;
    } terms[] = {{ERROR_ENERGY_VM, inside, heart->v},
                 {ERROR_ENERGY_UE, outside, heart->u},
                 {ERROR_ENERGY_UI, inside, ui}};
    for (int t = 0; t < LENGTH(terms); t++) {
        double *norm = &errors->norms[terms[t].kind];
        *norm = hypot(*norm, sqrt(penalty_jump_energy(arena, space, terms[t].sigma, terms[t].x)));
    }
}

static Errors measure(Arena *arena, const Heart *heart, const Torso *torso) {
    Arena *scratch = arena_create(arena);
    const Case *settings = heart->scene->settings;
    const LocalMesh *local_mesh = heart->scene->local_mesh;
    const Snapshot *snapshot = snapshot_take(scratch, heart, torso);
    Truth truth = {{&settings->exact_vm, &settings->exact_ue},
                   heart_time(heart),
                   local_mesh->scale,
                   local_mesh->mesh.dimension};
    Tally tally = {0};
    integrate(scratch, &truth, snapshot, DOMAIN_HEART, &tally);
    truth.fields[POTENTIAL_VM] = NULL;
    truth.fields[POTENTIAL_U] = &settings->exact_ut;
    if (torso)
        integrate(scratch, &truth, snapshot, DOMAIN_TORSO, &tally);
    Errors errors = tally_errors(&local_mesh->comm, &tally, snapshot->floats);
    if (!heart->space->continuous)
        add_jumps(scratch, heart, &errors);
    arena_destroy(scratch);
    return errors;
}

void exact_enter_errors(Arena *arena, const Heart *heart, const Torso *torso) {
    const Errors errors = measure(arena, heart, torso);
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        if (!isnan(errors.norms[kind]))
            scene_figure(heart->scene, GROUP, error_names[kind].name, errors.norms[kind]);
}

Errors exact_entered_errors(const Scene *scene) {
    Errors errors = errors_unknown();
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        if (scene_has_figure(scene, GROUP, error_names[kind].name))
            errors.norms[kind] = scene_figure_value(scene, GROUP, error_names[kind].name);
    return errors;
}
