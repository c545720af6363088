#include "heart/waveform_heart.h"

#include "base/assert.h"

// In cm/ms. A map whose front is faster than this does not show conduction.
static const double FASTEST_MAP = 10;

typedef struct {
    Heart base;
    const Waveform *waveform;
    ActivationSequence first_beat;
    GlobalIndex evaluated_step; // that V_m belongs to, or NO_INDEX
} WaveformHeart;

static Status step(Heart *heart, const double *inflow) {
    heart_advance_clock(heart, inflow);
    return STATUS_OK;
}

static void update_v(Heart *heart) {
    WaveformHeart *self = (WaveformHeart *)heart;
    if (self->evaluated_step == heart->steps)
        return;
    StageTimers *timers = heart->domain->context->timers;
    const TimedStage before = timers_switch(timers, STAGE_VM);
    waveform_evaluate(self->waveform, heart_time(heart), heart->v);
    self->evaluated_step = heart->steps;
    timers_switch(timers, before);
}

static const double *interpolate(Arena *arena, const PointSet *probes, const double *at_nodes) {
    double *with_ghosts = vector_create(arena, probes->space->layout);
    vector_copy(probes->space->layout, at_nodes, with_ghosts);
    const double *values =
        point_set_evaluate(probes, with_ghosts, NEW(arena, double, probes->count));
    arena_release(with_ghosts);
    return values;
}

// The times are known from the start, so there is nothing to record later.
static void start_monitor(Heart *heart, const NodalValues *nodal, const PointSet *probes) {
    (void)nodal;
    Arena *arena = heart->domain->arena;
    const ActivationSequence beat = ((WaveformHeart *)heart)->first_beat;
    heart->velocity_prior.fastest = FASTEST_MAP;
    heart->maps.at_nodes = (ActivationTimes){beat.depolarisation, beat.repolarisation};
    heart->maps.at_probes.activation = interpolate(arena, probes, beat.depolarisation);
    heart->maps.at_probes.repolarisation = interpolate(arena, probes, beat.repolarisation);
}

Heart *waveform_heart_create(HeartDomain *domain, Rhythm rhythm) {
    static const HeartOperations operations = {
        .step = step, .update_v = update_v, .start_monitor = start_monitor};
    ASSERT(space_is_on_nodes(domain->space) && rhythm.sequence_count > 0);
    WaveformHeart *self = NEW(domain->arena, WaveformHeart, 1);
    *self = (WaveformHeart){.base = heart_base(&operations, domain),
                            .waveform = waveform_create(domain->arena, domain->anatomy,
                                                        &domain->options->activation, rhythm),
                            .first_beat = rhythm.sequences[0],
                            .evaluated_step = NO_INDEX};
    return &self->base;
}
