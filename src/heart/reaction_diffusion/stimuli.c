#include "heart/reaction_diffusion/stimuli.h"

#include "heart/conduction/conduction.h"
#include "heart/heart.h"

typedef struct {
    Index sample;
    double start, rate;
} Target;

typedef struct {
    Target *targets;
    Index target_count;
    double first, last; // of the starts
    double duration, period;
    int count;
} Pulse;

struct Stimuli {
    Pulse *pulses;
    int count;
    double step;
};

static void add_target(Arena *arena, Pulse *pulse, Target target) {
    pulse->first = pulse->target_count ? fmin(pulse->first, target.start) : target.start;
    pulse->last = pulse->target_count ? fmax(pulse->last, target.start) : target.start;
    PUSH(arena, pulse->targets, pulse->target_count, target);
}

static Status find_targets(Arena *arena, const Heart *heart, const StimulusOptions *stimulus,
                           Pulse *pulse) {
    Report *report = heart->scene->report;
    for (Index i = 0; i < heart->samples->count; i++) {
        double inside = 0, start = 0, strength = 0;
        TRY(field_sample(&stimulus->where, &heart->places[i], 1, 0, report, &inside));
        if (inside == 0)
            continue;
        TRY(field_sample(&stimulus->start, &heart->places[i], 1, 0, report, &start));
        TRY(field_sample(&stimulus->strength, &heart->places[i], 1, 0, report, &strength));
        add_target(arena, pulse, (Target){i, start, strength / heart_capacity(heart)});
    }
    return STATUS_OK;
}

static Status add_stimulus(Arena *arena, const Heart *heart, const StimulusOptions *stimulus,
                           Stimuli *stimuli) {
    const Scene *scene = heart->scene;
    const Comm *comm = &scene->local_mesh->comm;
    Pulse pulse = {.duration = stimulus->duration, stimulus->period, stimulus->count};
    TRY(comm_agree(comm, scene->report, find_targets(arena, heart, stimulus, &pulse)));
    const Box box = scene->local_mesh->whole.heart_box;
    if (!comm_any(comm, pulse.target_count > 0))
        return REFUSE(scene->report, stimulus->where.origin,
                      "[stimulus.%s] covers no heart node; the heart spans x = %g to %g, y = %g to "
                      "%g, z = %g to %g in the mesh's unit: move or widen `where`",
                      stimulus->name, box.low.x[0], box.high.x[0], box.low.x[1], box.high.x[1],
                      box.low.x[2], box.high.x[2]);
    PUSH(arena, stimuli->pulses, stimuli->count, pulse);
    return STATUS_OK;
}

// A sample of a discontinuous space goes with the nearest corner of its cell.
static Index nearest_node(const QuadraturePoints *samples, Index sample) {
    if (samples->space->continuous)
        return sample;
    const ElementPoint site = quadrature_points_locate(samples, sample);
    int nearest = 0;
    for (int k = 1; k < MAX_CORNERS; k++)
        nearest = site.weights[k] > site.weights[nearest] + 1e-9 ? k : nearest;
    return mesh_element(&samples->space->local_mesh->mesh, site.element)[nearest];
}

static Status add_conduction(Arena *arena, const Heart *heart, Stimuli *stimuli) {
    const Scene *scene = heart->scene;
    const ConductionOptions *conduction = &scene->settings->conduction;
    const Stage before = timers_switch(scene->timers, STAGE_ANATOMY);
    Arena *scratch = arena_create(arena);
    double *times = NULL;
    TRY(conduction_times(scratch, scene->settings, scene->local_mesh, scene->anatomy, scene->report,
                         &times));
    Pulse pulse = {.duration = conduction->duration, conduction->period, conduction->count};
    const double rate = conduction->strength > 0
                            ? conduction->strength / heart_capacity(heart)
                            : (heart->traits.high - heart->traits.low) / 2 / conduction->duration;
    for (Index i = 0; i < heart->samples->count; i++) {
        const double start = times[nearest_node(heart->samples, i)];
        if (isfinite(start))
            add_target(arena, &pulse, (Target){i, start, rate});
    }
    PUSH(arena, stimuli->pulses, stimuli->count, pulse);
    arena_destroy(scratch);
    timers_switch(scene->timers, before);
    return STATUS_OK;
}

Status stimuli_create(Arena *arena, const Heart *heart, Stimuli **stimuli) {
    const Case *settings = heart->scene->settings;
    *stimuli = NEW(arena, Stimuli, 1);
    (*stimuli)->step = settings->step;
    for (int s = 0; s < settings->stimulus_count; s++)
        TRY(add_stimulus(arena, heart, &settings->stimuli[s], *stimuli));
    return settings->conduction.given ? add_conduction(arena, heart, *stimuli) : STATUS_OK;
}

// An interval of time, or with no length an instant.
typedef struct {
    double from, to, weight;
} Window;

static double share_of(Window window, double start, double end) {
    if (window.from == window.to)
        return window.to > start && window.to <= end;
    return fmax(0, fmin(window.to, end) - fmax(window.from, start)) / (window.to - window.from);
}

static bool add_beat(const Pulse *pulse, Window window, double delay, double *rates) {
    window.from -= delay;
    window.to -= delay;
    if (share_of(window, pulse->first, pulse->last + pulse->duration) == 0)
        return false;
    for (const Target *target = pulse->targets; target < pulse->targets + pulse->target_count;
         target++)
        rates[target->sample] += window.weight * target->rate *
                                 share_of(window, target->start, target->start + pulse->duration);
    return true;
}

static bool add_beats(const Pulse *pulse, Window window, double *rates) {
    if (!pulse->target_count)
        return false;
    const double since = window.from - pulse->last - pulse->duration;
    const int beats = pulse->period > 0 ? pulse->count : 1;
    int beat = pulse->period > 0 ? (int)fmin(fmax(since / pulse->period, 0), beats) : 0;
    bool any = false;
    for (; beat < beats && window.to - beat * pulse->period > pulse->first; beat++)
        any |= add_beat(pulse, window, beat * pulse->period, rates);
    return any;
}

static bool is_whole_steps(double duration, double step) {
    const double steps = duration / step;
    return steps > 0.5 && fabs(steps - rint(steps)) < 1e-6;
}

bool stimuli_add(const Stimuli *stimuli, double time, double *rates) {
    // A step that ends on a pulse's edge is on the early side of that edge.
    const double end = time - 1e-6 * stimuli->step;
    const Window instant = {end, end, 1}, step = {time - stimuli->step, time, 1};
    bool any = false;
    for (const Pulse *pulse = stimuli->pulses; pulse < stimuli->pulses + stimuli->count; pulse++)
        any |= add_beats(pulse, is_whole_steps(pulse->duration, stimuli->step) ? instant : step,
                         rates);
    return any;
}

bool stimuli_add_mean(const Stimuli *stimuli, double from, double to, double weight,
                      double *rates) {
    bool any = false;
    for (int p = 0; p < stimuli->count; p++)
        any |= add_beats(&stimuli->pulses[p], (Window){from, to, weight}, rates);
    return any;
}

void stimuli_mark(const Stimuli *stimuli, bool *driven) {
    for (int p = 0; p < stimuli->count; p++)
        for (Index k = 0; k < stimuli->pulses[p].target_count; k++)
            driven[stimuli->pulses[p].targets[k].sample] = true;
}
