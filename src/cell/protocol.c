// APD_x runs from the steepest point of the upstroke until V first falls through
// peak - (x / 100) (peak - rest). The restitution curve gives the APD90 of a premature beat (S2)
// against the diastolic interval, which runs from the APD90 of the last regular beat (S1) to S2.
#include "cell/protocol.h"

#include "cell/store.h"

typedef struct {
    Cells *cells;
    const Protocol *protocol;
    Response response; // to the present pulse
    double v, before;  // after and before the last step
    double injected;   // by the pulse in that step, in mV
    double step;       // divides the period
    GlobalIndex beat_steps;
} Experiment;

static Experiment experiment_on(Cells *cells, const Protocol *protocol, double v) {
    const double steps = ceil(protocol->period / protocol->pulse.step - 1e-6);
    return (Experiment){.cells = cells,
                        .protocol = protocol,
                        .response = response_create(cells_traits(cells), column_at(cells->rest, 0)),
                        .v = v,
                        .step = protocol->period / steps,
                        .beat_steps = (GlobalIndex)steps};
}

// Takes step `n` of a period whose pulse comes at `start`. A step that the pulse partly covers gets
// that part of its charge.
static void take_step(Experiment *lone, GlobalIndex n, double start) {
    const CellPulse *pulse = &lone->protocol->pulse;
    const double from = (double)n * lone->step;
    const double covered = fmin(from + lone->step, start + pulse->duration) - fmax(from, start);
    const double stimulus = pulse->strength * fmax(0, covered) / lone->step;
    lone->before = lone->v;
    lone->injected = stimulus * lone->step;
    cells_react(lone->cells, REACTION_RUSH_LARSEN, 1, lone->step, &stimulus, &lone->v);
    carry_charge(lone->cells, 0, lone->injected);
}

// Begins to measure the answer to a pulse that comes in the next step.
static CellBeat begin_beat(Experiment *lone, double rest) {
    response_begin(&lone->response, lone->v);
    return (CellBeat){.rest = rest, .peak = -INFINITY, .apd50 = NAN, .apd90 = NAN};
}

// Takes in the last step, which began `time` after the start of the beat's own period.
static void measure_durations(const Experiment *lone, double time, CellBeat *beat) {
    double *const durations[] = {&beat->apd50, &beat->apd90};
    const double parts[] = {0.5, 0.9}, rate = (lone->v - lone->before) / lone->step;
    for (int k = 0; k < LENGTH(parts); k++) {
        const double level = beat->peak - parts[k] * (beat->peak - beat->rest);
        if (isnan(*durations[k]) && lone->before > level && lone->v <= level)
            *durations[k] = time + (level - lone->before) / rate - beat->upstroke_time;
    }
}

static void measure(Experiment *lone, double time, CellBeat *beat) {
    const double rate = (lone->v - lone->before) / lone->step;
    response_note(&lone->response, lone->v, lone->injected);
    beat->ionic_rate = fmax(beat->ionic_rate, rate - lone->injected / lone->step);
    if (rate > beat->upstroke_rate) {
        beat->upstroke_rate = rate;
        beat->upstroke_time = time + lone->step / 2;
    }
    if (lone->v > beat->peak) {
        beat->peak = lone->v;
        beat->apd50 = beat->apd90 = NAN;
    }
    if (lone->response.upstrokes > 0)
        measure_durations(lone, time, beat);
}

// Empties the figures that the pulse turns out not to have.
static void end_beat(const Experiment *lone, CellBeat *beat) {
    beat->capture = response_capture(&lone->response);
    if (beat->capture != CAPTURE_FIRED)
        beat->upstroke_time = beat->apd50 = beat->apd90 = NAN;
    if (beat->capture == CAPTURE_IN_MID_BEAT)
        beat->rest = beat->peak = beat->upstroke_rate = beat->ionic_rate = NAN;
}

static void record(const Experiment *lone, double time, Recording *recording) {
    const Index row = recording->sample_count++;
    recording->times[row] = time;
    recording->values[0][row] = lone->v;
    for (int s = 0; s < lone->cells->model->state_count; s++)
        recording->values[1 + s][row] = lone->cells->states[s][0];
}

static GlobalIndex steps_between_samples(const Experiment *lone) {
    return llround(fmax(1, fmin(lone->protocol->interval, lone->protocol->period) / lone->step));
}

// Runs period `number`, and fills in its beat. The beat before may still recover until this
// period's pulse, which would lengthen it. `recording` may be NULL.
static void run_period(Experiment *lone, CellBeat *beats, int number, Recording *recording) {
    const GlobalIndex every = steps_between_samples(lone);
    const double start = lone->protocol->start, period = lone->protocol->period;
    CellBeat beat = begin_beat(lone, lone->v);
    for (GlobalIndex n = 0; n < lone->beat_steps; n++) {
        const double time = (double)n * lone->step;
        if (recording && n % every == 0)
            record(lone, number * period + time, recording);
        take_step(lone, n, start);
        if (time + lone->step > start) {
            measure(lone, time, &beat);
            continue;
        }
        beat = begin_beat(lone, lone->v);
        if (number > 0 && beats[number - 1].capture == CAPTURE_FIRED)
            measure_durations(lone, period + time, &beats[number - 1]);
    }
    end_beat(lone, &beat);
    beats[number] = beat;
}

Status protocol_pace(Arena *arena, Cells *cells, const Protocol *protocol, Report *report,
                     double *v, Recording *recording) {
    Experiment lone = experiment_on(cells, protocol, *v);
    const GlobalIndex room =
        protocol->recorded_beats * (lone.beat_steps / steps_between_samples(&lone) + 1) + 1;
    *recording = (Recording){.beats = NEW(arena, CellBeat, protocol->beats),
                             .times = NEW(arena, double, room)};
    for (int k = 0; k <= cells->model->state_count; k++)
        recording->values[k] = NEW(arena, double, room);
    for (int number = 0; number < protocol->beats; number++) {
        const bool kept = number >= protocol->beats - protocol->recorded_beats;
        recording->last_beat_from = recording->sample_count;
        run_period(&lone, recording->beats, number, kept ? recording : NULL);
        if (!(fabs(lone.v) < 1e6))
            return FAIL(report,
                        "the cell went unstable in beat %d; take a shorter step or a "
                        "weaker stimulus",
                        number + 1);
    }
    record(&lone, protocol->beats * protocol->period, recording);
    *v = lone.v;
    return STATUS_OK;
}

static CellRest save(const Experiment *lone) {
    CellRest saved = {.v = lone->v};
    for (int s = 0; s < lone->cells->model->state_count; s++)
        saved.y[s] = lone->cells->states[s][0];
    return saved;
}

static void restore(Experiment *lone, const CellRest *saved) {
    lone->v = saved->v;
    for (int s = 0; s < lone->cells->model->state_count; s++)
        lone->cells->states[s][0] = saved->y[s];
}

// Recovery is measured towards the regular beat's rest, which a premature beat starts above.
static double premature_apd90(Experiment *lone, double rest) {
    const CellRest before_pulse = save(lone);
    CellBeat beat = begin_beat(lone, rest);
    for (GlobalIndex n = 0; n < lone->beat_steps && isnan(beat.apd90); n++) {
        take_step(lone, n, 0);
        measure(lone, (double)n * lone->step, &beat);
    }
    end_beat(lone, &beat);
    restore(lone, &before_pulse);
    return beat.apd90;
}

int protocol_missed_pulses(const Protocol *protocol, const CellBeat *beats, int among) {
    int missed = 0;
    for (int n = protocol->beats - 1; n >= 0 && n >= protocol->beats - among; n--)
        missed += beats[n].capture == CAPTURE_MISSED || beats[n].capture == CAPTURE_IN_MID_BEAT;
    return missed;
}

Status protocol_restitution(Cells *cells, const Protocol *protocol, const CellBeat *beats,
                            Report *report, double v, Restitution *curve) {
    Experiment lone = experiment_on(cells, protocol, v);
    const CellRest paced = save(&lone);
    CellBeat regular;
    run_period(&lone, &regular, 0, NULL);
    if (isnan(regular.apd90) || protocol_missed_pulses(protocol, beats, STEADY_BEATS) > 0)
        return FAIL(report, "there is no restitution curve, since the paced cell does not fire and "
                            "recover in each beat; take a longer period or a stronger stimulus");
    const double recovered = regular.upstroke_time + regular.apd90;
    const double longest = protocol->start + protocol->period - recovered;
    const double shortest = fmin(regular.apd90, longest) / 25;
    restore(&lone, &paced);
    GlobalIndex n = 0;
    for (int k = 0; k < RESTITUTION_POINTS; k++) {
        const double wanted = shortest * pow(longest / shortest, k / (RESTITUTION_POINTS - 1.0));
        for (; (double)n * lone.step < recovered + wanted; n++)
            take_step(&lone, n, protocol->start);
        curve->diastole[k] = (double)n * lone.step - recovered;
        curve->apd90[k] = premature_apd90(&lone, regular.rest);
    }
    restore(&lone, &paced);
    return STATUS_OK;
}
