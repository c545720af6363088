#include "heart/reaction_diffusion/reaction_diffusion.h"

#include "base/assert.h"
#include "heart/reaction_diffusion/crossings.h"
#include "heart/reaction_diffusion/membrane_setup.h"
#include "heart/reaction_diffusion/stability.h"

// No conducted front is faster than this times sqrt(diffusivity / rise time), which is about ten
// times the velocity of a resolved one.
static const double FASTEST_FRONT = 20;

static const TimeScheme *const schemes[] = {
    [METHOD_SEMI_IMPLICIT] = &scheme_semi_implicit,  [METHOD_BDF2] = &scheme_bdf2,
    [METHOD_OPERATOR_SPLITTING] = &scheme_splitting, [METHOD_IMPLICIT] = &scheme_newton,
    [METHOD_LINEARLY_IMPLICIT] = &scheme_linearised, [METHOD_QUASI_IMPLICIT] = &scheme_linearised,
};

typedef struct {
    Heart base;
    TimeStepper stepper;
    // Once it is monitored.
    const NodalValues *nodal;
    const PointSet *probes; // NULL if the cells cannot fire
    double *probe_values;
    StabilityMonitor stability;
    ThresholdCrossings at_nodes, at_probes;
} ReactionDiffusion;

// A first-order scheme takes u^n, as the paper does. A second-order one extrapolates u to the end
// of its stage, which is stable because sigma_i is less than sigma_i + sigma_e.
static double extrapolation_of_u(const SchemeOptions *options) {
    if (options->method == METHOD_BDF2)
        return 1;
    return options->theta < 1 ? options->theta : 0;
}

static Status start(Heart *heart) {
    TimeStepper *stepper = reaction_diffusion_stepper(heart);
    double **arrays[] = {&stepper->v_old, &stepper->v_new, &stepper->v_switches, &stepper->rate,
                         &stepper->slope};
    for (int k = 0; k < LENGTH(arrays); k++)
        *arrays[k] = quadrature_points_array(heart->domain->arena, stepper->points);
    const DiffusionOptions options = {.length = stepper->step *
                                                stepper->scheme->stage_share(stepper->options),
                                      .extrapolation = extrapolation_of_u(stepper->options),
                                      .varying = stepper->scheme->varying};
    return diffusion_create(heart, &options, &stepper->diffusion);
}

static Status step(Heart *heart, const double *inflow) {
    TimeStepper *stepper = reaction_diffusion_stepper(heart);
    const bool lags_u = diffusion_lags_u(stepper->diffusion);
    if (lags_u) {
        TRY(heart_update_u(heart));
        diffusion_extrapolate_u(stepper->diffusion);
    }
    heart_advance_clock(heart, inflow);
    // The Jacobi splitting finds u^{n+1} from V^n, and the Gauss-Seidel splitting from V^{n+1}.
    if (stepper->options->splitting == SPLITTING_JACOBI && heart->extracellular)
        TRY(heart_update_u(heart));
    TRY(stepper->scheme->step(stepper));
    return lags_u ? heart_update_u(heart) : STATUS_OK;
}

// Each point has its own levels, since an ischaemic cell has a smaller action potential.
static void start_crossings(ReactionDiffusion *self) {
    Heart *heart = &self->base;
    Arena *arena = heart->domain->arena, *scratch = arena_create(arena);
    const QuadraturePoints *points = self->stepper.points;
    const VectorLayout *layout = heart->space->layout;
    const PointSet *probes = self->probes;
    double *levels[] = {quadrature_points_array(scratch, points),
                        quadrature_points_array(scratch, points)};
    membrane_levels(&self->stepper.membrane, levels[0], levels[1]);
    const double *at_nodes[2], *at_probes[2];
    for (int k = 0; k < 2; k++) {
        double *level = vector_create(scratch, layout);
        quadrature_points_project(points, levels[k], level);
        at_nodes[k] = COPY(arena, double, nodal_values_of(self->nodal, level), layout->owned);
        at_probes[k] = point_set_evaluate(probes, level, NEW(arena, double, probes->count));
    }
    arena_destroy(scratch);
    self->probe_values = NEW(arena, double, probes->count);
    self->at_nodes = crossings_create(arena, layout->owned, layout->keys, at_nodes[0], at_nodes[1],
                                      nodal_values_of(self->nodal, heart->v));
    self->at_probes =
        crossings_create(arena, probes->count, probes->keys, at_probes[0], at_probes[1],
                         point_set_evaluate(probes, heart->v, self->probe_values));
}

static void describe_front(const TimeStepper *stepper) {
    Heart *heart = stepper->heart;
    const HeartDomain *domain = heart->domain;
    const double capacity = heart_capacity(domain->options),
                 rise_time = stepper->membrane.traits.rise_time;
    const double diffusivity = conductivity_mean(domain->conductivity, AXIS_ALONG) / capacity;
    heart->front_width = FRONT_SHAPE_FACTOR * sqrt(diffusivity * rise_time);
    VelocityPrior *prior = &heart->velocity_prior;
    prior->from_theory = true;
    for (int axis = 0; axis < heart->space->basis->dimension; axis++)
        prior->fastest =
            fmax(prior->fastest, FASTEST_FRONT * prior->guess[axis] / sqrt(capacity * rise_time));
}

static void start_monitor(Heart *heart, const NodalValues *nodal, const PointSet *probes) {
    ReactionDiffusion *self = (ReactionDiffusion *)heart;
    const TimeStepper *stepper = &self->stepper;
    Arena *arena = heart->domain->arena;
    self->nodal = nodal;
    self->stability = stability_create(arena, nodal, &stepper->membrane.traits,
                                       stepper->options->allow_unstable, heart->v);
    if (isnan(stepper->membrane.traits.threshold))
        return;
    self->probes = probes;
    start_crossings(self);
    bool *stimulated = NEW(arena, bool, stepper->points->count);
    stimuli_mark(stepper->stimuli, stimulated);
    heart->maps = (ActivationMaps){{self->at_nodes.activation, self->at_nodes.repolarisation},
                                   {self->at_probes.activation, self->at_probes.repolarisation},
                                   stimulated};
    describe_front(stepper);
}

static Status monitor(Heart *heart) {
    ReactionDiffusion *self = (ReactionDiffusion *)heart;
    TRY(stability_check(&self->stability, heart->v, heart->domain->context->report));
    if (!self->probes)
        return STATUS_OK;
    const double time = heart_time(heart), step = self->stepper.step;
    crossings_record(&self->at_nodes, nodal_values_of(self->nodal, heart->v), time, step);
    crossings_record(&self->at_probes,
                     point_set_evaluate(self->probes, heart->v, self->probe_values), time, step);
    return STATUS_OK;
}

static void list_state(Heart *heart, CheckpointState *state) {
    const ReactionDiffusion *self = (ReactionDiffusion *)heart;
    const TimeStepper *stepper = &self->stepper;
    const VectorLayout *layout = heart->space->layout;
    state_add(state, (StateArray){"vm", heart->v, layout->owned, layout->keys});
    state_add(state, (StateArray){"ue", heart->u, layout->owned, layout->keys});
    if (stepper->scheme->multistep)
        state_add(state,
                  (StateArray){"vm_earlier", stepper->v_earlier, layout->owned, layout->keys});
    diffusion_state(stepper->diffusion, state);
    membrane_state(&stepper->membrane, stepper->scheme->multistep, state);
    if (heart->extracellular)
        extracellular_state(heart->extracellular, state);
    if (self->probes) {
        crossings_state(&self->at_nodes, "node", state);
        crossings_state(&self->at_probes, "probe", state);
    }
    stability_state(&self->stability, state);
}

static const HeartOperations operations = {.start = start,
                                           .step = step,
                                           .start_monitor = start_monitor,
                                           .monitor = monitor,
                                           .state = list_state};

TimeStepper *reaction_diffusion_stepper(Heart *heart) {
    ASSERT(heart->operations == &operations);
    return &((ReactionDiffusion *)heart)->stepper;
}

static Status check_step(const TimeStepper *stepper) {
    const HeartDomain *domain = stepper->heart->domain;
    const TimeOptions *time = &domain->options->time;
    const double limit =
        comm_min(&domain->space->layout->comm, stepper->scheme->step_limit(stepper));
    if (time->step <= limit || stepper->options->allow_unstable || time->step_count == 0)
        return STATUS_OK;
    return REFUSE(domain->context->report, time->step_origin,
                  "a step of %g ms is unstable: with these cells and this scheme the explicit "
                  "reaction limits it to %.3g ms; take a smaller step%s, or set "
                  "scheme.allow_unstable = true to see it fail",
                  time->step, limit,
                  stepper->scheme == &scheme_splitting ? " or more scheme.reaction_substeps" : "");
}

// The steps evaluate the sources without checking them.
static Status check_sources(const HeartDomain *domain) {
    const Field *sources[] = {&domain->options->membrane_source,
                              &domain->options->extracellular_source};
    double *values = quadrature_points_array(domain->arena, domain->points);
    for (int k = 0; k < LENGTH(sources); k++)
        TRY(field_at_points(&domain->space->layout->comm, sources[k], domain->coordinates,
                            domain->points->count, 0, domain->context->report, values));
    arena_release(values);
    return STATUS_OK;
}

Status reaction_diffusion_create(HeartDomain *domain, Heart **heart) {
    const SchemeOptions *options = &domain->options->scheme;
    const TimeScheme *scheme = schemes[options->method];
    ReactionDiffusion *self = NEW(domain->arena, ReactionDiffusion, 1);
    *heart = &self->base;
    self->base = heart_base(&operations, domain);
    TimeStepper *stepper = &self->stepper;
    *stepper = (TimeStepper){.heart = *heart,
                             .scheme = scheme,
                             .options = options,
                             .step = domain->options->time.step,
                             .points = domain->points,
                             .timers = domain->context->timers,
                             .v_earlier = scheme->multistep
                                              ? vector_create(domain->arena, domain->space->layout)
                                              : NULL};
    TRY(membrane_create(domain, scheme->multistep || scheme->varying, &stepper->membrane));
    TRY(check_step(stepper));
    TRY(membrane_initialise(domain, &stepper->membrane, self->base.v));
    TRY(check_sources(domain));
    return stimuli_create(domain, &stepper->membrane.traits, &stepper->stimuli);
}
