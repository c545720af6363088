// A pulse of strength I, in mA/cm^3, raises V_m at the rate I / (A_m C_m) from its start until its
// duration is over. A train repeats it with a period. The conduction system is one more train,
// whose start at each point is the time at which the fast layer fires it.
#include "heart/reaction_diffusion/stimuli.h"

#include "heart/conduction/conduction.h"

typedef struct {
    Index point;
    double start, rate;
} StimulatedPoint;

typedef struct {
    StimulatedPoint *targets;
    Index target_count;
    double first, last; // of the starts
    double duration, period;
    int count;
} PulseTrain;

struct Stimuli {
    PulseTrain *pulses;
    int count;
    double step;
};

static void add_target(Arena *arena, PulseTrain *pulse, StimulatedPoint target) {
    pulse->first = pulse->target_count ? fmin(pulse->first, target.start) : target.start;
    pulse->last = pulse->target_count ? fmax(pulse->last, target.start) : target.start;
    PUSH(arena, pulse->targets, pulse->target_count, target);
}

static Status find_targets(Arena *arena, const HeartDomain *domain, const StimulusOptions *stimulus,
                           PulseTrain *pulse) {
    Report *report = domain->context->report;
    for (Index i = 0; i < domain->points->count; i++) {
        double inside = 0, start = 0, strength = 0;
        TRY(field_sample(&stimulus->where, &domain->coordinates[i], 1, 0, report, &inside));
        if (inside == 0)
            continue;
        TRY(field_sample(&stimulus->start, &domain->coordinates[i], 1, 0, report, &start));
        TRY(field_sample(&stimulus->strength, &domain->coordinates[i], 1, 0, report, &strength));
        add_target(arena, pulse,
                   (StimulatedPoint){i, start, strength / heart_capacity(domain->options)});
    }
    return STATUS_OK;
}

static Status add_stimulus(Arena *arena, const HeartDomain *domain, const StimulusOptions *stimulus,
                           Stimuli *stimuli) {

    const Comm *comm = &domain->space->local_mesh->comm;
    PulseTrain pulse = {.duration = stimulus->duration, stimulus->period, stimulus->count};
    TRY(comm_agree(comm, domain->context->report, find_targets(arena, domain, stimulus, &pulse)));
    const Box box = domain->space->local_mesh->global.heart_box;
    if (!comm_any(comm, pulse.target_count > 0))
        return REFUSE(domain->context->report, stimulus->where.origin,
                      "[stimulus.%s] covers no heart node; the heart spans x = %g to %g, y = %g to "
                      "%g, z = %g to %g in the mesh's unit: move or widen `where`",
                      stimulus->name, box.low.x[0], box.high.x[0], box.low.x[1], box.high.x[1],
                      box.low.x[2], box.high.x[2]);
    PUSH(arena, stimuli->pulses, stimuli->count, pulse);
    return STATUS_OK;
}

static Status add_conduction(Arena *arena, const HeartDomain *domain, const CellTraits *traits,
                             Stimuli *stimuli) {

    const ConductionOptions *conduction = &domain->options->conduction;
    const TimedStage before = timers_switch(domain->context->timers, STAGE_ANATOMY);
    Arena *scratch = arena_create(arena);
    double *times = NULL;
    TRY(conduction_times(scratch, domain->anatomy, conduction, domain->context->report, &times));
    PulseTrain pulse = {.duration = conduction->duration, conduction->period, conduction->count};
    // By default the pulse alone raises V_m by half the amplitude of the action potential.
    const double rate = conduction->strength > 0
                            ? conduction->strength / heart_capacity(domain->options)
                            : (traits->high - traits->low) / 2 / conduction->duration;
    for (Index i = 0; i < domain->points->count; i++) {
        const double start = times[quadrature_points_nearest_node(domain->points, i)];
        if (isfinite(start))
            add_target(arena, &pulse, (StimulatedPoint){i, start, rate});
    }
    PUSH(arena, stimuli->pulses, stimuli->count, pulse);
    arena_destroy(scratch);
    timers_switch(domain->context->timers, before);
    return STATUS_OK;
}

Status stimuli_create(const HeartDomain *domain, const CellTraits *traits, Stimuli **stimuli) {
    Arena *arena = domain->arena;
    const HeartOptions *options = domain->options;
    *stimuli = NEW(arena, Stimuli, 1);
    (*stimuli)->step = options->time.step;
    for (int s = 0; s < options->stimulus_count; s++)
        TRY(add_stimulus(arena, domain, &options->stimuli[s], *stimuli));
    return options->conduction.given ? add_conduction(arena, domain, traits, *stimuli) : STATUS_OK;
}

// An interval of time, or with no length an instant.
typedef struct {
    double from, to, weight;
} TimeWindow;

static double overlap(TimeWindow window, double start, double end) {
    if (window.from == window.to)
        return window.to > start && window.to <= end;
    return fmax(0, fmin(window.to, end) - fmax(window.from, start)) / (window.to - window.from);
}

static bool add_beat(const PulseTrain *pulse, TimeWindow window, double delay, double *rates) {
    window.from -= delay;
    window.to -= delay;
    if (overlap(window, pulse->first, pulse->last + pulse->duration) == 0)
        return false;
    for (const StimulatedPoint *target = pulse->targets;
         target < pulse->targets + pulse->target_count; target++)
        rates[target->point] += window.weight * target->rate *
                                overlap(window, target->start, target->start + pulse->duration);
    return true;
}

static bool add_beats(const PulseTrain *pulse, TimeWindow window, double *rates) {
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
    const TimeWindow instant = {end, end, 1}, step = {time - stimuli->step, time, 1};
    bool any = false;
    for (const PulseTrain *pulse = stimuli->pulses; pulse < stimuli->pulses + stimuli->count;
         pulse++)
        any |= add_beats(pulse, is_whole_steps(pulse->duration, stimuli->step) ? instant : step,
                         rates);
    return any;
}

bool stimuli_add_mean(const Stimuli *stimuli, double from, double to, double weight,
                      double *rates) {
    bool any = false;
    for (int p = 0; p < stimuli->count; p++)
        any |= add_beats(&stimuli->pulses[p], (TimeWindow){from, to, weight}, rates);
    return any;
}

void stimuli_mark(const Stimuli *stimuli, bool *driven) {
    for (int p = 0; p < stimuli->count; p++)
        for (Index k = 0; k < stimuli->pulses[p].target_count; k++)
            driven[stimuli->pulses[p].targets[k].point] = true;
}
