#include "run/activation.h"

#include "heart/reaction_diffusion/crossings.h"
#include "heart/velocity_fit.h"
#include "norms/exact.h"

// In cm/ms, and in units of sqrt(diffusivity / rise time), of which a resolved front has about 2.
static const double FASTEST_MAP = 10, FASTEST_FRONT = 20;

struct Activation {
    Arena *arena;
    Heart *heart;
    const NodalValues *nodal;
    const Probes *probes;
    bool tracked; // else a map gives the times, or the cells cannot fire
    Crossings nodes, at_probes;
    GlobalIndex *own_probes; // those in the heart that this rank found
    Index own_count;
    bool any_probe;
    double *probe_values;
};

// Brings the ghosts of x up to date.
static double *read_probes(const Activation *activation, double *x, double *values) {
    const Space *space = activation->heart->space;
    if (activation->any_probe)
        layout_update(space->layout, x);
    for (Index k = 0; k < activation->own_count; k++) {
        const Probe *probe = &activation->probes->probes[activation->own_probes[k]];
        values[k] = space_evaluate(space, x, probe->found.site).value;
    }
    return values;
}

static void start_tracking(Arena *arena, Activation *activation) {
    const Heart *heart = activation->heart;
    const Layout *layout = heart->space->layout;
    double *sampled[] = {quadrature_points_array(arena, heart->samples),
                         quadrature_points_array(arena, heart->samples)};
    cells_levels(heart->cells, sampled[0], sampled[1]);
    const double *at_nodes[2], *at_probes[2];
    for (int k = 0; k < 2; k++) {
        double *level = vector_create(arena, layout);
        quadrature_points_project(heart->samples, sampled[k], level);
        at_nodes[k] = COPY(arena, double, nodal_values_of(activation->nodal, level), layout->owned);
        at_probes[k] = read_probes(activation, level, NEW(arena, double, activation->own_count));
        arena_release(level);
        arena_release(sampled[k]);
    }
    activation->nodes = crossings_create(arena, layout->owned, layout->keys, at_nodes[0],
                                         at_nodes[1], nodal_values_of(activation->nodal, heart->v));
    activation->at_probes =
        crossings_create(arena, activation->own_count, activation->own_probes, at_probes[0],
                         at_probes[1], read_probes(activation, heart->v, activation->probe_values));
}

Activation *activation_create(Arena *arena, Heart *heart, const NodalValues *nodal,
                              const Probes *probes) {
    Activation *activation = NEW(arena, Activation, 1);
    *activation = (Activation){.arena = arena,
                               .heart = heart,
                               .nodal = nodal,
                               .probes = probes,
                               .tracked = heart->cells && !isnan(heart->traits.threshold),
                               .own_probes = NEW(arena, GlobalIndex, probes->count),
                               .probe_values = NEW(arena, double, probes->count)};
    for (int p = 0; p < probes->count; p++) {
        activation->any_probe |= probes->probes[p].in_heart;
        if (probes->probes[p].in_heart && probes->probes[p].found.here)
            activation->own_probes[activation->own_count++] = p;
    }
    if (activation->tracked)
        start_tracking(arena, activation);
    return activation;
}

void activation_note(Activation *activation) {
    if (!activation->tracked)
        return;
    const Heart *heart = activation->heart;
    const double time = heart_time(heart), step = heart->scene->settings->step;
    crossings_note(&activation->nodes, nodal_values_of(activation->nodal, heart->v), time, step);
    crossings_note(&activation->at_probes,
                   read_probes(activation, heart->v, activation->probe_values), time, step);
}

const double *activation_times(const Activation *activation) {
    const ActivationMap *map = activation->heart->map;
    return map ? activation_map_depolarisation(map) : activation->nodes.activation;
}

const double *repolarisation_times(const Activation *activation) {
    const ActivationMap *map = activation->heart->map;
    return map ? activation_map_repolarisation(map) : activation->nodes.repolarisation;
}

static void enter_probes(Activation *activation, const char *group, const double *at_nodes,
                         const double *tracked) {
    const Scene *scene = activation->heart->scene;
    const Layout *layout = activation->heart->space->layout;
    const Probes *probes = activation->probes;
    if (!activation->tracked) {
        double *map = vector_create(activation->arena, layout);
        vector_copy(layout, at_nodes, map);
        tracked = read_probes(activation, map, activation->probe_values);
        arena_release(map);
    }
    double *times = NEW(activation->arena, double, probes->count);
    for (Index k = 0; k < activation->own_count; k++)
        times[activation->own_probes[k]] = tracked[k];
    comm_sum_array(&layout->comm, times, probes->count);
    for (int p = 0; p < probes->count; p++)
        if (probes->probes[p].in_heart)
            scene_figure(scene, group, probes->probes[p].name, times[p]);
}

typedef struct {
    double first, last, share;
} Span;

static Span enter_span(const Heart *heart, const char *group, const double *times) {
    const Layout *layout = heart->space->layout;
    double least[] = {INFINITY, INFINITY}, count = 0;
    for (Index i = 0; i < layout->owned; i++)
        if (isfinite(times[i])) {
            least[0] = fmin(least[0], times[i]);
            least[1] = fmin(least[1], -times[i]);
            count++;
        }
    comm_min_array(&layout->comm, least, LENGTH(least));
    const Span span = {least[0], -least[1], comm_sum(&layout->comm, count) / (double)layout->total};
    scene_figure(heart->scene, group, "first_ms", span.first);
    scene_figure(heart->scene, group, "last_ms", span.last);
    scene_figure(heart->scene, group, "share_of_nodes", span.share);
    return span;
}

static VelocityPrior velocity_prior(const Heart *heart) {
    VelocityPrior prior = {.guess = {1, 1, 1}, .from_theory = heart->cells != NULL};
    double greatest = 0;
    for (int axis = 0; axis < heart->space->basis->dimension; axis++) {
        const double root = sqrt(conductivity_typical(heart->conductivity, axis));
        prior.guess[axis] = root > 0 && isfinite(root) ? root : 1;
        greatest = fmax(greatest, root);
    }
    prior.fastest = heart->cells ? FASTEST_FRONT * greatest /
                                       sqrt(heart_capacity(heart) * heart->traits.rise_time)
                                 : FASTEST_MAP;
    return prior;
}

static void warn_of_velocity(const Scene *scene, const char *name, VelocityVerdict verdict) {
    // A run against an exact solution verifies a scheme, and need not have a front at all.
    if (exact_given(scene->settings))
        return;
    Report *report = scene->report;
    const Origin origin = IN_FILE(scene->settings->path);
    if (verdict == VELOCITY_BENT_FRONT)
        report_warning(report, origin,
                       "velocity.%s is left empty: no front ran along that axis, and a front that "
                       "a bath or a surface bends does not show it; to measure it, start a plane "
                       "front along the axis",
                       name);
    else if (verdict == VELOCITY_NOT_CONDUCTED)
        report_warning(report, origin,
                       "the velocities are left empty: the tissue fired almost at once, and not by "
                       "conduction; to measure them, fire only a part of it");
}

// Returns whether any node fired that no current drove.
static bool enter_velocities(const Activation *activation) {
    static const char *const names[AXES] = {"along_m_per_s", "across_m_per_s", "normal_m_per_s"};
    const Heart *heart = activation->heart;
    const Layout *layout = heart->space->layout;
    const double *times = activation_times(activation);
    bool *driven = NEW(activation->arena, bool, layout->local);
    if (heart->stimuli)
        stimuli_mark(heart->stimuli, driven);
    const Scene *scene = heart->scene;
    const VelocityPrior prior = velocity_prior(heart);
    const MeasuredVelocities measured = velocity_of_run(activation->arena, scene->local_mesh,
                                                        scene->anatomy, times, driven, &prior);
    for (int axis = 0; axis < heart->space->basis->dimension && axis < AXES; axis++) {
        scene_figure(scene, "velocity", names[axis], 10 * measured.velocity[axis]);
        warn_of_velocity(scene, names[axis], measured.verdicts[axis]);
    }
    bool spread = false;
    for (Index i = 0; i < layout->owned; i++)
        spread |= isfinite(times[i]) && !driven[i];
    return comm_any(&layout->comm, spread);
}

static void warn_of_refiring(const Activation *activation) {
    const Scene *scene = activation->heart->scene;
    const Layout *layout = activation->heart->space->layout;
    const GlobalIndex count = comm_total(&layout->comm, crossings_refired(&activation->nodes));
    if (count > 0)
        report_warning(
            scene->report, IN_FILE(scene->settings->path),
            "%.3g%% of the heart's nodes were excited again before they had repolarised, "
            "so their repolarisation times are left empty; to measure them, leave more "
            "time after the first beat",
            100 * (double)count / (double)layout->total);
}

void activation_conclude(Activation *activation) {
    const Heart *heart = activation->heart;
    const Scene *scene = heart->scene;
    const double *rises = activation_times(activation), *falls = repolarisation_times(activation);
    if (!rises)
        return;
    const Span fired = enter_span(heart, "activation", rises);
    const Span recovered = enter_span(heart, "repolarisation", falls);
    enter_probes(activation, "probe_activation_ms", rises, activation->at_probes.activation);
    enter_probes(activation, "probe_repolarisation_ms", falls,
                 activation->at_probes.repolarisation);
    warn_of_refiring(activation);
    const bool spread = !heart->space->continuous || enter_velocities(activation);
    if (fired.first > heart_time(heart) && heart->steps > 0)
        report_warning(scene->report, IN_FILE(scene->settings->path),
                       "the tissue never fired; give a stimulus that starts before time.end, or "
                       "make it stronger, longer or wider");
    else if (!spread && recovered.share > 0 && fired.share < 1)
        report_warning(scene->report, IN_FILE(scene->settings->path),
                       "only the stimulated tissue fired, and no wave left it; widen the stimulus, "
                       "refine the mesh, or check the conductivities");
}

void activation_state(Activation *activation, State *state) {
    if (!activation->tracked)
        return;
    crossings_state(&activation->nodes, "node", state);
    crossings_state(&activation->at_probes, "probe", state);
}
