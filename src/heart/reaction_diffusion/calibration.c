// A velocity is reached in two parts. The velocity of a resolved front is proportional to the root
// of the conductivity, so one front on a fine line gives the factor on sigma_i and sigma_e. Fronts
// on the run's own mesh, with its own step, then give a second factor. That one acts on the
// diffusion of V_m alone, so that the error of the mesh is not passed on to the sources of the ECG.
#include "heart/reaction_diffusion/calibration.h"

#include "heart/reaction_diffusion/plane_wave.h"
#include "heart/reaction_diffusion/reaction_diffusion.h"

// The elements in the width of a front, and the steps in its rise time, that resolve it to about
// 1%.
static const double RESOLVED_ELEMENTS = 16, RESOLVED_STEPS = 200;
// The last correction is made once the relative error of the velocity is below the first bound. A
// result that is still beyond the second is refused.
static const double TARGET_ERROR = 0.015, ACCEPTED_ERROR = 0.03;
// A mesh that needs a larger correction than this factor does not resolve the front at all.
static const double MOST_CORRECTION = 30;
enum { MAX_ROUNDS = 10 };

typedef struct {
    Arena *arena;
    const Tissue *tissue;
    Coordinates middle; // of the heart
    PlaneWave wave;     // its scales are the result
    bool calibrated[AXES];
    bool normal_follows; // the normal axis is like the one across, and takes its factors
} Calibration;

static Status scale_conductivities(Calibration *calibration) {
    const Tissue *tissue = calibration->tissue;
    PlaneWave *wave = &calibration->wave;
    const double sigma = tissue_conductivity(tissue, AXIS_ALONG, &calibration->middle);
    const double guess =
        FRONT_SHAPE_FACTOR * sqrt(sigma / (heart_capacity(wave->options) * wave->rise_time));
    for (Axis axis = 0; axis < AXES; axis++)
        wave->expected[axis] = guess;
    double velocity = NAN;
    if (guess > 0 && isfinite(guess))
        TRY(plane_wave_on_line(calibration->arena, wave,
                               guess * wave->rise_time / RESOLVED_ELEMENTS,
                               wave->rise_time / RESOLVED_STEPS, &velocity));
    if (!(velocity > 0))
        return REFUSE(wave->report, tissue->origin,
                      "no front travels in tissue like that in the middle of this heart, so no "
                      "velocity can be set; check [cell], or remove heart.velocity_*");
    for (Axis axis = 0; axis < AXES; axis++) {
        const double unscaled =
            velocity * sqrt(tissue_conductivity(tissue, axis, &calibration->middle) / sigma);
        wave->expected[axis] = tissue->velocity[axis] > 0 ? tissue->velocity[axis] : unscaled;
        wave->scales.conductivity[axis] = pow(wave->expected[axis] / unscaled, 2);
    }
    return STATUS_OK;
}

// A plane front in a bidomain is that of the monodomain, except that a splitting takes u_e from the
// step before. A line shows the effect of that cheaply, where the mesh would need an elliptic
// solver.
static Status reached_velocity(const Calibration *calibration, Axis axis, double *velocity) {
    PlaneWave wave = calibration->wave;
    const HeartOptions *options = wave.options;
    wave.axis = axis;
    TRY(plane_wave_on_mesh(calibration->arena, &wave, velocity));
    if (!heart_is_bidomain(options) || options->scheme.splitting == SPLITTING_COUPLED)
        return STATUS_OK;
    const LocalMesh *local_mesh = wave.anatomy->local_mesh;
    const double spacing = fmax(local_mesh->scale * local_mesh->global.heart_edge,
                                wave.rise_time * wave.expected[axis] / RESOLVED_ELEMENTS);
    double monodomain = NAN, bidomain = NAN;
    TRY(plane_wave_on_line(calibration->arena, &wave, spacing, options->time.step, &monodomain));
    wave.model = HEART_BIDOMAIN;
    TRY(plane_wave_on_line(calibration->arena, &wave, spacing, options->time.step, &bidomain));
    *velocity *= monodomain > 0 && bidomain > 0 ? bidomain / monodomain : 1;
    return STATUS_OK;
}

// The secant method, on the logarithms of the factor and of the velocity over the one asked for.
// The slope is 1/2 for a resolved front. It is kept within bounds, since timings are noisy.
typedef struct {
    double factor, error, slope;
} Secant;

static double next_factor(Secant *secant, double factor, double error) {
    if (isnan(error)) // the front died
        return 2 * factor;
    if (fabs(log(factor) - secant->factor) > 0.02 && !isnan(secant->error))
        secant->slope =
            fmin(fmax((error - secant->error) / (log(factor) - secant->factor), 0.2), 2);
    *secant = (Secant){log(factor), error, secant->slope};
    return fmin(fmax(factor * exp(-error / secant->slope), 1 / MOST_CORRECTION), MOST_CORRECTION);
}

static Status refuse_velocity(const Calibration *calibration, Axis axis, double error) {
    const PlaneWave *wave = &calibration->wave;
    const LocalMesh *local_mesh = wave->anatomy->local_mesh;
    return REFUSE(
        wave->report, calibration->tissue->velocity_origins[axis],
        "heart.velocity_%s cannot be reached (%s): the front is %.2g mm wide and the mesh's edges "
        "are %.2g mm long; use a finer mesh or a smaller step, or ask for another velocity",
        axis_name(axis),
        isnan(error) ? "no front could be timed"
                     : arena_format(calibration->arena, "the nearest was %.3g m/s",
                                    10 * wave->expected[axis] * exp(error)),
        10 * wave->rise_time * wave->expected[axis],
        10 * local_mesh->scale * local_mesh->global.heart_edge);
}

// On a coarse mesh the conductivity along each axis affects the velocity along the others, so the
// axes are improved in turn.
static Status correct_for_mesh(Calibration *calibration) {
    AxisScales *scales = &calibration->wave.scales;
    double errors[AXES] = {0};
    Secant secants[AXES] = {{0, NAN, 0.45}, {0, NAN, 0.45}, {0, NAN, 0.45}};
    bool settled = false;
    for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
        settled = true;
        for (Axis axis = 0; axis < AXES; axis++) {
            if (!calibration->calibrated[axis])
                continue;
            double velocity = NAN;
            TRY(reached_velocity(calibration, axis, &velocity));
            errors[axis] = log(velocity / calibration->wave.expected[axis]);
            settled = settled && fabs(errors[axis]) < TARGET_ERROR;
            scales->propagation[axis] =
                next_factor(&secants[axis], scales->propagation[axis], errors[axis]);
            if (calibration->normal_follows) {
                scales->conductivity[AXIS_NORMAL] = scales->conductivity[AXIS_ACROSS];
                scales->propagation[AXIS_NORMAL] = scales->propagation[AXIS_ACROSS];
            }
        }
    }
    for (Axis axis = 0; axis < AXES; axis++)
        if (!(fabs(errors[axis]) < ACCEPTED_ERROR))
            return refuse_velocity(calibration, axis, errors[axis]);
    return STATUS_OK;
}

static Status calibrate_tissue(Arena *arena, PlaneWave wave, AxisScales *scales) {
    const Tissue *tissue = &wave.anatomy->tissues[wave.tissue];
    const Coordinates middle = anatomy_middle(wave.anatomy);
    Calibration calibration = {.arena = arena,
                               .tissue = tissue,
                               .middle = middle,
                               .wave = wave,
                               .normal_follows =
                                   tissue->velocity[AXIS_NORMAL] == tissue->velocity[AXIS_ACROSS] &&
                                   tissue_conductivity(tissue, AXIS_NORMAL, &middle) ==
                                       tissue_conductivity(tissue, AXIS_ACROSS, &middle)};
    for (int axis = 0; axis < wave.anatomy->local_mesh->mesh.dimension; axis++)
        calibration.calibrated[axis] = tissue->velocity[axis] > 0;
    calibration.calibrated[AXIS_NORMAL] &= !calibration.normal_follows;
    TRY(plane_wave_find_rise_time(arena, &calibration.wave));
    TRY(scale_conductivities(&calibration));
    TRY(correct_for_mesh(&calibration));
    *scales = calibration.wave.scales;
    return STATUS_OK;
}

// Of all that plane_wave.c takes from the case.
static Checksum calibration_checksum(const PlaneWave *wave) {
    const Tissue *tissue = &wave->anatomy->tissues[wave->tissue];
    const HeartOptions *options = wave->options;
    const SchemeOptions *scheme = &options->scheme;
    Checksum sum = plan_checksum(wave->anatomy->checksum, &wave->plan);
    sum = field_checksum(field_checksum(sum, tissue->sigma_i, AXES), tissue->sigma_e, AXES);
    sum = cell_options_checksum(checksum_numbers(sum, tissue->velocity, AXES), &tissue->cell);
    sum = space_options_checksum(sum, &options->space);
    return CHECKSUM_NUMBERS(sum, wave->tissue, options->model, options->surface_to_volume,
                            options->capacitance, options->time.step, options->time.step_count == 0,
                            scheme->splitting, scheme->method, scheme->theta,
                            scheme->split_fraction, scheme->reaction, scheme->reaction_substeps,
                            scheme->mass, scheme->allow_unstable);
}

typedef struct {
    CacheEntry entry;
    AxisScales scales;
} CachedScales;

static Status find_scales(Arena *arena, SetupCache *cache, PlaneWave wave, AxisScales *scales) {
    Report *report = wave.report;
    const char *name = arena_format(arena, "calibration %d", wave.tissue);
    CacheEntry *entry =
        setup_cache_get(cache, name, calibration_checksum(&wave), sizeof(CachedScales), report);
    CachedScales *cached = (CachedScales *)entry;
    wave.report = &entry->report;
    if (!entry->filled)
        entry->status = calibrate_tissue(arena, wave, &cached->scales);
    *scales = cached->scales;
    return setup_cache_use(entry, report);
}

static bool asks_for_velocity(const Tissue *tissue, int dimension) {
    bool any = false;
    for (int axis = 0; axis < dimension; axis++)
        any |= tissue->velocity[axis] > 0;
    return any;
}

Status velocity_calibrate(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                          const HeartOptions *options, const AxisScales **scales) {
    AxisScales *found = NEW(arena, AxisScales, anatomy->tissue_count);
    *scales = NULL;
    for (int t = 0; t < anatomy->tissue_count; t++) {
        found[t] = UNSCALED;
        if (!asks_for_velocity(&anatomy->tissues[t], anatomy->local_mesh->mesh.dimension))
            continue;
        const PlaneWave wave = {.anatomy = anatomy,
                                .tissue = t,
                                .options = options,
                                .plan = context->plan,
                                .report = context->report,
                                .model = HEART_MONODOMAIN,
                                .axis = AXIS_ALONG,
                                .scales = UNSCALED};
        TRY(find_scales(arena, context->cache, wave, &found[t]));
        *scales = found;
    }
    return STATUS_OK;
}
