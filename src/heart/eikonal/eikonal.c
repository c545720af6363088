// The activation time T solves the anisotropic eikonal equation
//     sum over the axes a of (c_a e_a . grad T)^2 = 1,
// where e_a are the axes of the fibre frame and c_a the conduction velocities along them (Keener
// 1991, Journal of Mathematical Biology 29, 629-651). Repolarisation follows after the duration of
// the action potential.
//
// A beat is one solve, from all the sources that fire within an action potential of its first. A
// source that fires into tissue which the beat before has left refractory does nothing.
#include "heart/eikonal/eikonal.h"

#include "base/assert.h"
#include "cell/ischaemia.h"
#include "fem/nodes.h"
#include "heart/conduction/conduction.h"
#include "heart/conduction/muscle.h"

// Beats whose sources agree to within this many ms are the same.
static const double SAME_TIME = 1e-6;

typedef struct {
    double *times; // of the first pulse at each owned node, or INFINITY
    double first, period;
    int count, done;
} PacingSource;

// What a sequence was solved from.
typedef struct {
    const double *times;
    double start;
} SourceTimes;

typedef struct {
    const LocalMesh *local_mesh;
    PacingSource *sources;
    int source_count;
    EikonalMedium medium; // the muscle, and the fast layer if there is one
    const HeartOptions *options;
    const Anatomy *anatomy;
    const bool *excitable;
    double *durations, shortest;
    double *recovered; // when each node can next be fired
    SourceTimes *solved;
    int solved_count;
} RhythmBuilder;

static void add_source(Arena *arena, RhythmBuilder *builder, PacingSource source) {
    source.first = INFINITY;
    for (Index node = 0; node < builder->local_mesh->owned_nodes; node++)
        source.first = fmin(source.first, source.times[node]);
    source.first = comm_min(&builder->local_mesh->comm, source.first);
    source.count = source.period > 0 ? source.count : 1;
    PUSH(arena, builder->sources, builder->source_count, source);
}

static Status sample_stimulus(const StimulusOptions *stimulus, const RhythmBuilder *builder,
                              Report *report, double *times) {
    for (Index node = 0; node < builder->local_mesh->owned_nodes; node++) {
        const Coordinates *point = &builder->anatomy->coordinates.nodes[node];
        double inside = 0;
        if (builder->local_mesh->in_heart[node])
            TRY(field_sample(&stimulus->where, point, 1, 0, report, &inside));
        if (inside != 0)
            TRY(field_sample(&stimulus->start, point, 1, 0, report, &times[node]));
    }
    return STATUS_OK;
}

static Status add_stimulus(Arena *arena, RhythmBuilder *builder, const StimulusOptions *stimulus,
                           Report *report) {
    double *times = nodes_filled(arena, builder->local_mesh, INFINITY);
    TRY(comm_agree(&builder->local_mesh->comm, report,
                   sample_stimulus(stimulus, builder, report, times)));
    add_source(
        arena, builder,
        (PacingSource){.times = times, .period = stimulus->period, .count = stimulus->count});
    if (builder->sources[builder->source_count - 1].first < INFINITY)
        return STATUS_OK;
    const Vec3 low = builder->local_mesh->global.heart_box.low,
               high = builder->local_mesh->global.heart_box.high;
    return REFUSE(report, stimulus->origin,
                  "[stimulus.%s] covers no node of the heart, which spans (%g, %g, %g) to (%g, %g, "
                  "%g); change its `where`",
                  stimulus->name, low.x[0], low.x[1], low.x[2], high.x[0], high.x[1], high.x[2]);
}

static Status find_sources(Arena *arena, RhythmBuilder *builder, const VectorLayout *layout,
                           Report *report) {
    const HeartOptions *options = builder->options;
    const ConductionOptions *conduction = &options->conduction;
    builder->medium = medium_of_muscle(arena, builder->anatomy, layout);
    if (conduction->given) {
        PacingSource source = {.period = conduction->period, .count = conduction->count};
        TRY(conduction_connect(arena, builder->anatomy, conduction, report, &builder->medium,
                               &source.times));
        add_source(arena, builder, source);
    }
    for (int s = 0; s < options->stimulus_count; s++)
        TRY(add_stimulus(arena, builder, &options->stimuli[s], report));
    if (builder->source_count == 0)
        return REFUSE(report, options->origin,
                      "nothing starts the eikonal heart; add [conduction] or a [stimulus.NAME]");
    return STATUS_OK;
}

static Status sample_durations(RhythmBuilder *builder, const double *ischaemia, Report *report) {
    for (Index node = 0; node < builder->local_mesh->owned_nodes; node++) {
        if (!builder->excitable[node])
            continue;
        TRY(field_sample(&builder->options->activation.apd,
                         &builder->anatomy->coordinates.nodes[node], 1, 0, report,
                         &builder->durations[node]));
        builder->durations[node] *= 1 - ISCHAEMIA_SHORTENING * ischaemia[node];
        builder->shortest = fmin(builder->shortest, builder->durations[node]);
    }
    return STATUS_OK;
}

static double next_pulse(const PacingSource *source) {
    return source->done < source->count ? source->first + source->done * source->period : INFINITY;
}

// Takes the pulses before `until`, and sets the times at which they fire tissue that is ready.
static void take_pulses(RhythmBuilder *builder, double until, double *times) {
    for (PacingSource *source = builder->sources; source < builder->sources + builder->source_count;
         source++)
        for (; next_pulse(source) < until; source->done++)
            for (Index node = 0; node < builder->local_mesh->owned_nodes; node++) {
                const double time = source->times[node] + source->done * source->period;
                if (time < INFINITY && time >= builder->recovered[node])
                    times[node] = fmin(times[node], time);
            }
}

static bool is_repeat(const RhythmBuilder *builder, SourceTimes earlier, SourceTimes now) {
    const double shift = now.start - earlier.start;
    bool differs = false;
    for (Index node = 0; node < builder->local_mesh->owned_nodes && !differs; node++)
        differs = earlier.times[node] != now.times[node] &&
                  fabs(earlier.times[node] + shift - now.times[node]) > SAME_TIME;
    return !comm_any(&builder->local_mesh->comm, differs);
}

static ActivationSequence solve_beat(Arena *arena, RhythmBuilder *builder, const double *starts) {
    const LocalMesh *local_mesh = builder->local_mesh;
    const ActivationSequence sequence = {COPY(arena, double, starts, local_mesh->mesh.node_count),
                                         NEW(arena, double, local_mesh->owned_nodes)};
    eikonal_solve(&builder->medium, INFINITY, sequence.depolarisation);
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        if (!builder->excitable[node])
            sequence.depolarisation[node] = INFINITY;
        sequence.repolarisation[node] = sequence.depolarisation[node] + builder->durations[node];
    }
    return sequence;
}

static void add_beat(Arena *arena, Arena *scratch, RhythmBuilder *builder, double start,
                     Rhythm *rhythm) {
    double *times = nodes_filled(scratch, builder->local_mesh, INFINITY);
    take_pulses(builder, start + fmax(builder->shortest, builder->options->time.step), times);
    const SourceTimes now = {times, start};
    int known = 0;
    while (known < builder->solved_count && !is_repeat(builder, builder->solved[known], now))
        known++;
    if (known == builder->solved_count) {
        PUSH(scratch, builder->solved, builder->solved_count, now);
        const ActivationSequence sequence = solve_beat(arena, builder, times);
        PUSH(arena, rhythm->sequences, rhythm->sequence_count, sequence);
    } else {
        arena_release(times);
    }
    ASSERT(rhythm->sequences && known < rhythm->sequence_count);
    const ScheduledBeat beat = {known, start - builder->solved[known].start};
    PUSH(arena, rhythm->beats, rhythm->beat_count, beat);
    const double *repolarisation = rhythm->sequences[known].repolarisation;
    for (Index node = 0; node < builder->local_mesh->owned_nodes; node++)
        if (repolarisation[node] < INFINITY)
            builder->recovered[node] = repolarisation[node] + beat.shift;
}

Status eikonal_rhythm(Arena *arena, const Anatomy *anatomy, const HeartOptions *options,
                      Report *report, Rhythm *rhythm) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Arena *scratch = arena_create(arena);
    const NodeHealth health = lesions_at_nodes(scratch, local_mesh, &anatomy->lesions);
    RhythmBuilder builder = {.local_mesh = local_mesh,
                             .options = options,
                             .anatomy = anatomy,
                             .excitable = health.excitable,
                             .durations = nodes_filled(scratch, local_mesh, 0),
                             .shortest = INFINITY,
                             .recovered = nodes_filled(scratch, local_mesh, -INFINITY)};
    TRY(comm_agree(&local_mesh->comm, report,
                   sample_durations(&builder, health.ischaemia, report)));
    builder.shortest = comm_min(&local_mesh->comm, builder.shortest);
    TRY(find_sources(scratch, &builder, nodes_layout(scratch, local_mesh), report));
    // An upstroke shows a little before its time.
    const double end =
        options->time.step * (double)options->time.step_count + 20 * options->activation.upstroke;
    *rhythm = (Rhythm){0};
    for (;;) {
        double start = INFINITY;
        for (int s = 0; s < builder.source_count; s++)
            start = fmin(start, next_pulse(&builder.sources[s]));
        if (start > end && rhythm->beat_count > 0)
            break;
        add_beat(arena, scratch, &builder, start, rhythm);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

Status eikonal_heart_create(HeartDomain *domain, Heart **heart) {
    timers_switch(domain->context->timers, STAGE_ANATOMY);
    Rhythm rhythm;
    TRY(eikonal_rhythm(domain->arena, domain->anatomy, domain->options, domain->context->report,
                       &rhythm));
    *heart = waveform_heart_create(domain, rhythm);
    return STATUS_OK;
}
