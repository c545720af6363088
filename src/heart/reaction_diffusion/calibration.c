// A velocity is reached in two parts. A resolved front on a line gives the factor on the
// conductivities. Fronts on the run's own mesh and step then give a second factor, which acts on
// the diffusion of V_m alone, so that the mesh's error is not passed on to the ECG's sources.
#include "heart/reaction_diffusion/calibration.h"

#include "fem/nodes.h"
#include "heart/reaction_diffusion/plane_wave.h"
#include "heart/velocity_fit.h"

static const char *const axis_names[AXES] = {"along", "across", "normal"};

// Elements and steps in a front's width that resolve it to about a percent.
static const double RESOLVED_ELEMENTS = 16, RESOLVED_STEPS = 200;
// Calibration makes its last correction once it is within the first share of the velocity, and
// accepts the second.
static const double AIM = 0.015, ACCEPTED = 0.03;
// No mesh that needs more correction than this factor carries a front worth the name.
static const double MOST_CORRECTION = 30;
enum { MAX_ROUNDS = 10 };

typedef struct {
    Arena *arena;
    const Scene *scene;
    Trial trial;
    bool tried[AXES]; // the normal axis follows the one across, where they are alike
    bool normal_follows;
} Calibration;

static double harmonic_mean(const HeartSettings *heart, Axis axis, const Coordinates *place) {
    return 1 / (1 / field_value(&heart->sigma_i[axis], place, 0) +
                1 / field_value(&heart->sigma_e[axis], place, 0));
}

static void follow(Calibration *calibration) {
    AxisScales *scales = &calibration->trial.scales;
    if (calibration->normal_follows) {
        scales->conductivity[AXIS_NORMAL] = scales->conductivity[AXIS_ACROSS];
        scales->propagation[AXIS_NORMAL] = scales->propagation[AXIS_ACROSS];
    }
}

// The velocity goes with the root of the conductivity, so one resolved front serves every axis.
static Status scale_conductivities(Calibration *calibration) {
    const Scene *scene = calibration->scene;
    const HeartSettings *heart = &scene->settings->heart;
    const Coordinates middle = trial_place(scene->local_mesh);
    Trial *trial = &calibration->trial;
    const double sigma = harmonic_mean(heart, AXIS_ALONG, &middle);
    // As for a cubic reaction with no threshold.
    const double guess =
        2.1 * sqrt(sigma / (heart->surface_to_volume * heart->capacitance * trial->rise_time));
    const Trial resolved = {
        AXIS_ALONG, UNSCALED, HEART_MONODOMAIN, {guess, guess, guess}, trial->rise_time};
    double velocity = NAN;
    if (guess > 0 && isfinite(guess))
        TRY(trial_on_line(calibration->arena, scene, &resolved,
                          guess * trial->rise_time / RESOLVED_ELEMENTS,
                          trial->rise_time / RESOLVED_STEPS, &velocity));
    if (!(velocity > 0))
        return REFUSE(scene->report, heart->origin,
                      "no front travels in tissue like that in the middle of this heart, so no "
                      "velocity can be set; check [cell], or remove heart.velocity_*");
    for (Axis axis = 0; axis < AXES; axis++) {
        const double natural = velocity * sqrt(harmonic_mean(heart, axis, &middle) / sigma);
        trial->expected[axis] = heart->velocity[axis] > 0 ? heart->velocity[axis] : natural;
        trial->scales.conductivity[axis] = pow(trial->expected[axis] / natural, 2);
    }
    return STATUS_OK;
}

// A bidomain front is the monodomain's, but for the lag of u in a splitting. A line shows that at
// no cost, where a trial on the mesh would need the elliptic solver.
static Status reached_velocity(const Calibration *calibration, Axis axis, double *velocity) {
    const Scene *scene = calibration->scene;
    const Case *settings = scene->settings;
    Trial trial = calibration->trial;
    trial.axis = axis;
    TRY(trial_on_mesh(calibration->arena, scene, &trial, velocity));
    if (settings->heart.model != HEART_BIDOMAIN || settings->scheme.splitting == SPLITTING_COUPLED)
        return STATUS_OK;
    const double edge = scene->local_mesh->scale * scene->local_mesh->whole.heart_edge;
    const double spacing = fmax(edge, trial.rise_time * trial.expected[axis] / RESOLVED_ELEMENTS);
    double plain = NAN, lagged = NAN;
    TRY(trial_on_line(calibration->arena, scene, &trial, spacing, settings->step, &plain));
    trial.model = HEART_BIDOMAIN;
    TRY(trial_on_line(calibration->arena, scene, &trial, spacing, settings->step, &lagged));
    *velocity *= plain > 0 && lagged > 0 ? lagged / plain : 1;
    return STATUS_OK;
}

// The secant method, on the logarithms of the factor and of the velocity over the one asked for.
typedef struct {
    double factor, error, slope;
} Secant;

static double next_factor(Secant *secant, double factor, double error) {
    if (isnan(error))
        return 2 * factor;
    if (fabs(log(factor) - secant->factor) > 0.02 && !isnan(secant->error))
        secant->slope =
            fmin(fmax((error - secant->error) / (log(factor) - secant->factor), 0.2), 2);
    *secant = (Secant){log(factor), error, secant->slope};
    return fmin(fmax(factor * exp(-error / secant->slope), 1 / MOST_CORRECTION), MOST_CORRECTION);
}

static Status refuse_velocity(const Calibration *calibration, Axis axis, double error) {
    const Scene *scene = calibration->scene;
    const Trial *trial = &calibration->trial;
    const char *key = arena_format(calibration->arena, "velocity_%s", axis_names[axis]);
    return REFUSE(
        scene->report, case_origin(scene->settings, "heart", key),
        "heart.%s cannot be reached (%s): the front is %.2g mm wide and the mesh's edges "
        "are %.2g mm long; use a finer mesh or a smaller step, or ask for another velocity",
        key,
        isnan(error) ? "no front could be timed"
                     : arena_format(calibration->arena, "the nearest was %.3g m/s",
                                    10 * trial->expected[axis] * exp(error)),
        10 * trial->rise_time * trial->expected[axis],
        10 * scene->local_mesh->scale * scene->local_mesh->whole.heart_edge);
}

// On a coarse mesh each axis leaks into the others, so they are improved in turn.
static Status correct_for_mesh(Calibration *calibration) {
    double *factors = calibration->trial.scales.propagation, errors[AXES] = {0};
    Secant secants[AXES] = {{0, NAN, 0.45}, {0, NAN, 0.45}, {0, NAN, 0.45}};
    bool settled = false;
    for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
        settled = true;
        for (Axis axis = 0; axis < AXES; axis++) {
            if (!calibration->tried[axis])
                continue;
            double velocity = NAN;
            TRY(reached_velocity(calibration, axis, &velocity));
            errors[axis] = log(velocity / calibration->trial.expected[axis]);
            settled = settled && fabs(errors[axis]) < AIM;
            factors[axis] = next_factor(&secants[axis], factors[axis], errors[axis]);
            follow(calibration);
        }
    }
    for (Axis axis = 0; axis < AXES; axis++)
        if (!(fabs(errors[axis]) < ACCEPTED))
            return refuse_velocity(calibration, axis, errors[axis]);
    return STATUS_OK;
}

static void report_scales(const Scene *scene, const AxisScales *scales) {
    Arena *arena = scene->ledger->arena;
    for (Axis axis = 0; (int)axis < scene->local_mesh->mesh.dimension; axis++) {
        const char *name = axis_names[axis];
        scene_figure(scene, "velocity", arena_format(arena, "conductivity_factor_%s", name),
                     scales->conductivity[axis]);
        scene_figure(scene, "velocity", arena_format(arena, "mesh_correction_%s", name),
                     scales->propagation[axis]);
    }
}

Status velocity_calibrate(Arena *arena, const Scene *scene, AxisScales *scales) {
    const HeartSettings *heart = &scene->settings->heart;
    Calibration calibration = {arena, scene,
                               .trial = {.scales = UNSCALED, .model = HEART_MONODOMAIN}};
    *scales = UNSCALED;
    bool any = false;
    for (int axis = 0; axis < scene->local_mesh->mesh.dimension; axis++)
        any |= calibration.tried[axis] = heart->velocity[axis] > 0;
    if (!any || !scene->settings->cell.model)
        return STATUS_OK;
    const Coordinates middle = trial_place(scene->local_mesh);
    calibration.normal_follows =
        heart->velocity[AXIS_NORMAL] == heart->velocity[AXIS_ACROSS] &&
        harmonic_mean(heart, AXIS_NORMAL, &middle) == harmonic_mean(heart, AXIS_ACROSS, &middle);
    calibration.tried[AXIS_NORMAL] &= !calibration.normal_follows;
    TRY(trial_rise_time(arena, scene, &calibration.trial.rise_time));
    TRY(scale_conductivities(&calibration));
    TRY(correct_for_mesh(&calibration));
    *scales = calibration.trial.scales;
    report_scales(scene, scales);
    return STATUS_OK;
}

static void fit_map(Arena *arena, const Scene *scene, const double *times, double velocity[AXES]) {
    const Coordinates middle = trial_place(scene->local_mesh);
    for (Axis axis = 0; axis < AXES; axis++) {
        const double guess = sqrt(harmonic_mean(&scene->settings->heart, axis, &middle));
        velocity[axis] = guess > 0 && isfinite(guess) ? guess : 1;
    }
    velocity_fit(arena, scene->local_mesh, scene->anatomy, times, velocity);
}

static void forget_surface(const LocalMesh *local_mesh, double *times) {
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        for (int c = 0; c < local_mesh->mesh.dimension && facet->heart_element != NO_INDEX; c++)
            times[facet->nodes[c]] = INFINITY;
}

// A front hurries as it nears a surface, so surfaces count only if nothing lies between them.
void velocity_measure(Arena *arena, const Scene *scene, const double *activation,
                      const bool *driven, double velocity[AXES]) {
    const LocalMesh *local_mesh = scene->local_mesh;
    double *times = nodes_filled(arena, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes && local_mesh->in_heart[node]; node++)
        if (!driven || !driven[node])
            times[node] = activation[node];
    double *inner = COPY(arena, double, times, local_mesh->mesh.node_count);
    forget_surface(local_mesh, inner);
    fit_map(arena, scene, inner, velocity);
    if (isnan(velocity[AXIS_ALONG]) && isnan(velocity[AXIS_ACROSS]) && isnan(velocity[AXIS_NORMAL]))
        fit_map(arena, scene, times, velocity);
    arena_release(inner);
    arena_release(times);
}
