// A beat is one eikonal solve, from all the sources that fire within an action potential of its
// first. A source that fires into tissue which the beat before has left refractory does nothing.
#include "heart/eikonal/eikonal.h"

#include "anatomy/lesions.h"
#include "fem/nodes.h"
#include "heart/conduction/conduction.h"
#include "heart/conduction/muscle.h"

// The share of the action potential's duration that severe ischaemia takes.
static const double ISCHAEMIC_SHORTENING = 0.25;
// Beats whose sources agree to within this many ms are the same.
static const double SAME_TIME = 1e-6;

typedef struct {
    double *times; // of the first pulse at each owned node, or INFINITY
    double first, period;
    int count, done;
} Source;

// What a sequence was solved from.
typedef struct {
    const double *times;
    double start;
} Trigger;

typedef struct {
    const LocalMesh *local_mesh;
    Source *sources;
    int source_count;
    EikonalMedium medium; // the muscle, and the fast layer if there is one
    const Case *settings;
    const Anatomy *anatomy;
    const bool *excitable;
    double *durations, shortest;
    double *recovered; // when each node can next be fired
    Trigger *triggers;
    int trigger_count;
} Pacer;

static void add_source(Arena *arena, Pacer *pacer, Source source) {
    source.first = INFINITY;
    for (Index node = 0; node < pacer->local_mesh->owned_nodes; node++)
        source.first = fmin(source.first, source.times[node]);
    source.first = comm_min(&pacer->local_mesh->comm, source.first);
    source.count = source.period > 0 ? source.count : 1;
    PUSH(arena, pacer->sources, pacer->source_count, source);
}

static Status sample_stimulus(const StimulusOptions *stimulus, const Pacer *pacer, Report *report,
                              double *times) {
    for (Index node = 0; node < pacer->local_mesh->owned_nodes; node++) {
        const Coordinates *place = &pacer->anatomy->nodes[node];
        double inside = 0;
        if (pacer->local_mesh->in_heart[node])
            TRY(field_sample(&stimulus->where, place, 1, 0, report, &inside));
        if (inside != 0)
            TRY(field_sample(&stimulus->start, place, 1, 0, report, &times[node]));
    }
    return STATUS_OK;
}

static Status add_stimulus(Arena *arena, Pacer *pacer, const StimulusOptions *stimulus,
                           Report *report) {
    double *times = nodes_filled(arena, pacer->local_mesh, INFINITY);
    TRY(comm_agree(&pacer->local_mesh->comm, report,
                   sample_stimulus(stimulus, pacer, report, times)));
    add_source(arena, pacer,
               (Source){.times = times, .period = stimulus->period, .count = stimulus->count});
    if (pacer->sources[pacer->source_count - 1].first < INFINITY)
        return STATUS_OK;
    const Vec3 low = pacer->local_mesh->whole.heart_box.low,
               high = pacer->local_mesh->whole.heart_box.high;
    return REFUSE(report, stimulus->origin,
                  "[stimulus.%s] covers no node of the heart, which spans (%g, %g, %g) to (%g, %g, "
                  "%g); change its `where`",
                  stimulus->name, low.x[0], low.x[1], low.x[2], high.x[0], high.x[1], high.x[2]);
}

static Status find_sources(Arena *arena, Pacer *pacer, const Layout *layout, Report *report) {
    const Case *settings = pacer->settings;
    const ConductionOptions *conduction = &settings->conduction;
    pacer->medium =
        medium_of_muscle(arena, &settings->heart, pacer->local_mesh, pacer->anatomy, layout);
    if (conduction->given) {
        Source source = {.period = conduction->period, .count = conduction->count};
        TRY(conduction_connect(arena, conduction, pacer->anatomy, report, &pacer->medium,
                               &source.times));
        add_source(arena, pacer, source);
    }
    for (int s = 0; s < settings->stimulus_count; s++)
        TRY(add_stimulus(arena, pacer, &settings->stimuli[s], report));
    if (pacer->source_count == 0)
        return REFUSE(report, settings->heart.origin,
                      "nothing starts the eikonal heart; add [conduction] or a [stimulus.NAME]");
    return STATUS_OK;
}

static Status sample_durations(Pacer *pacer, const double *ischaemia, Report *report) {
    for (Index node = 0; node < pacer->local_mesh->owned_nodes; node++) {
        if (!pacer->excitable[node])
            continue;
        TRY(field_sample(&pacer->settings->activation.duration, &pacer->anatomy->nodes[node], 1, 0,
                         report, &pacer->durations[node]));
        pacer->durations[node] *= 1 - ISCHAEMIC_SHORTENING * ischaemia[node];
        pacer->shortest = fmin(pacer->shortest, pacer->durations[node]);
    }
    return STATUS_OK;
}

static double next_pulse(const Source *source) {
    return source->done < source->count ? source->first + source->done * source->period : INFINITY;
}

// Takes the pulses before `until`, and sets the times at which they fire tissue that is ready.
static void take_pulses(Pacer *pacer, double until, double *times) {
    for (Source *source = pacer->sources; source < pacer->sources + pacer->source_count; source++)
        for (; next_pulse(source) < until; source->done++)
            for (Index node = 0; node < pacer->local_mesh->owned_nodes; node++) {
                const double time = source->times[node] + source->done * source->period;
                if (time < INFINITY && time >= pacer->recovered[node])
                    times[node] = fmin(times[node], time);
            }
}

static bool is_repeat(const Pacer *pacer, Trigger earlier, Trigger now) {
    const double shift = now.start - earlier.start;
    bool differs = false;
    for (Index node = 0; node < pacer->local_mesh->owned_nodes && !differs; node++)
        differs = earlier.times[node] != now.times[node] &&
                  fabs(earlier.times[node] + shift - now.times[node]) > SAME_TIME;
    return !comm_any(&pacer->local_mesh->comm, differs);
}

static Sequence solve_beat(Arena *arena, Pacer *pacer, const double *starts) {
    const LocalMesh *local_mesh = pacer->local_mesh;
    const Sequence sequence = {COPY(arena, double, starts, local_mesh->mesh.node_count),
                               NEW(arena, double, local_mesh->owned_nodes)};
    eikonal_solve(&pacer->medium, INFINITY, sequence.depolarisation);
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        if (!pacer->excitable[node])
            sequence.depolarisation[node] = INFINITY;
        sequence.repolarisation[node] = sequence.depolarisation[node] + pacer->durations[node];
    }
    return sequence;
}

static void add_beat(Arena *arena, Arena *scratch, Pacer *pacer, double start, Rhythm *rhythm) {
    double *times = nodes_filled(scratch, pacer->local_mesh, INFINITY);
    take_pulses(pacer, start + fmax(pacer->shortest, pacer->settings->step), times);
    const Trigger trigger = {times, start};
    int known = 0;
    while (known < pacer->trigger_count && !is_repeat(pacer, pacer->triggers[known], trigger))
        known++;
    if (known == pacer->trigger_count) {
        PUSH(scratch, pacer->triggers, pacer->trigger_count, trigger);
        const Sequence sequence = solve_beat(arena, pacer, times);
        PUSH(arena, rhythm->sequences, rhythm->sequence_count, sequence);
    } else {
        arena_release(times);
    }
    const Beat beat = {known, start - pacer->triggers[known].start};
    PUSH(arena, rhythm->beats, rhythm->beat_count, beat);
    const double *repolarisation = rhythm->sequences[known].repolarisation;
    for (Index node = 0; node < pacer->local_mesh->owned_nodes; node++)
        if (repolarisation[node] < INFINITY)
            pacer->recovered[node] = repolarisation[node] + beat.shift;
}

Status rhythm_from_sources(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                           const Anatomy *anatomy, Report *report, Rhythm *rhythm) {
    Arena *scratch = arena_create(arena);
    const NodeTissue tissue = tissue_at_nodes(scratch, local_mesh, anatomy);
    Pacer pacer = {.local_mesh = local_mesh,
                   .settings = settings,
                   .anatomy = anatomy,
                   .excitable = tissue.excitable,
                   .durations = nodes_filled(scratch, local_mesh, 0),
                   .shortest = INFINITY,
                   .recovered = nodes_filled(scratch, local_mesh, -INFINITY)};
    TRY(comm_agree(&local_mesh->comm, report, sample_durations(&pacer, tissue.ischaemia, report)));
    pacer.shortest = comm_min(&local_mesh->comm, pacer.shortest);
    TRY(find_sources(scratch, &pacer, nodes_layout(scratch, local_mesh), report));
    // An upstroke shows a little before its time.
    const double end =
        settings->step * (double)settings->step_count + 20 * settings->activation.upstroke;
    *rhythm = (Rhythm){0};
    for (;;) {
        double start = INFINITY;
        for (int s = 0; s < pacer.source_count; s++)
            start = fmin(start, next_pulse(&pacer.sources[s]));
        if (start > end && rhythm->beat_count > 0)
            break;
        add_beat(arena, scratch, &pacer, start, rhythm);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}
