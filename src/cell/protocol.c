// APD_x runs from the steepest point of the upstroke until V first falls through
// peak - (x / 100) (peak - rest). The restitution curve gives the APD90 of a premature beat (S2)
// against the diastolic interval, which runs from the APD90 of the last regular beat (S1) to S2.
#include "cell/protocol.h"

#include "cell/storage.h"

typedef struct {
    Cells *cells;
    const PacingProtocol *protocol;
    PulseResponse response; // to the present pulse
    double v, before;       // after and before the last step
    double injected;        // by the pulse in that step, in mV
    double step;            // divides the period
    GlobalIndex beat_steps;
} CellExperiment;

static CellExperiment experiment_on(Cells *cells, const PacingProtocol *protocol, double v) {
    const double steps = ceil(protocol->period / protocol->pulse.step - 1e-6);
    return (CellExperiment){
        .cells = cells,
        .protocol = protocol,
        .response = response_create(cells_traits(cells), point_array_at(cells->rest, 0)),
        .v = v,
        .step = protocol->period / steps,
        .beat_steps = (GlobalIndex)steps};
}

// Takes step `n` of a period whose pulse comes at `start`. A step that the pulse partly covers gets
// that part of its charge.
static void take_step(CellExperiment *cell, GlobalIndex n, double start) {
    const CellPulse *pulse = &cell->protocol->pulse;
    const double from = (double)n * cell->step;
    const double covered = fmin(from + cell->step, start + pulse->duration) - fmax(from, start);
    const double stimulus = pulse->strength * fmax(0, covered) / cell->step;
    cell->before = cell->v;
    cell->injected = stimulus * cell->step;
    cells_react(cell->cells, REACTION_RUSH_LARSEN, 1, cell->step, &stimulus, &cell->v);
    book_stimulus_charge(cell->cells, 0, cell->injected);
}

// Begins to measure the answer to a pulse that comes in the next step.
static CellBeat begin_beat(CellExperiment *cell, double rest) {
    response_begin(&cell->response, cell->v);
    return (CellBeat){.rest = rest, .peak = -INFINITY, .apd50 = NAN, .apd90 = NAN};
}

// Takes in the last step, which began `time` after the start of the beat's own period.
static void measure_durations(const CellExperiment *cell, double time, CellBeat *beat) {
    double *const durations[] = {&beat->apd50, &beat->apd90};
    const double parts[] = {0.5, 0.9}, rate = (cell->v - cell->before) / cell->step;
    for (int k = 0; k < LENGTH(parts); k++) {
        const double level = beat->peak - parts[k] * (beat->peak - beat->rest);
        if (isnan(*durations[k]) && cell->before > level && cell->v <= level)
            *durations[k] = time + (level - cell->before) / rate - beat->upstroke_time;
    }
}

static void measure(CellExperiment *cell, double time, CellBeat *beat) {
    const double rate = (cell->v - cell->before) / cell->step;
    response_note(&cell->response, cell->v, cell->injected);
    beat->ionic_rate = fmax(beat->ionic_rate, rate - cell->injected / cell->step);
    if (rate > beat->upstroke_rate) {
        beat->upstroke_rate = rate;
        beat->upstroke_time = time + cell->step / 2;
    }
    if (cell->v > beat->peak) {
        beat->peak = cell->v;
        beat->apd50 = beat->apd90 = NAN;
    }
    if (cell->response.upstrokes > 0)
        measure_durations(cell, time, beat);
}

// Empties the figures that the pulse turns out not to have.
static void end_beat(const CellExperiment *cell, CellBeat *beat) {
    beat->capture = response_capture(&cell->response);
    if (beat->capture != CAPTURE_FIRED)
        beat->upstroke_time = beat->apd50 = beat->apd90 = NAN;
    if (beat->capture == CAPTURE_IN_MID_BEAT)
        beat->rest = beat->peak = beat->upstroke_rate = beat->ionic_rate = NAN;
}

static void record(const CellExperiment *cell, double time, CellRecording *recording) {
    const Index row = recording->sample_count++;
    recording->times[row] = time;
    recording->values[0][row] = cell->v;
    for (int s = 0; s < cell->cells->model->state_count; s++)
        recording->values[1 + s][row] = cell->cells->states[s][0];
}

static GlobalIndex steps_between_samples(const CellExperiment *cell) {
    return llround(fmax(1, fmin(cell->protocol->interval, cell->protocol->period) / cell->step));
}

// Runs period `number`, and fills in its beat. The beat before may still recover until this
// period's pulse, which would lengthen it. `recording` may be NULL.
static void run_period(CellExperiment *cell, CellBeat *beats, int number,
                       CellRecording *recording) {
    const GlobalIndex every = steps_between_samples(cell);
    const double start = cell->protocol->start, period = cell->protocol->period;
    CellBeat beat = begin_beat(cell, cell->v);
    for (GlobalIndex n = 0; n < cell->beat_steps; n++) {
        const double time = (double)n * cell->step;
        if (recording && n % every == 0)
            record(cell, number * period + time, recording);
        take_step(cell, n, start);
        if (time + cell->step > start) {
            measure(cell, time, &beat);
            continue;
        }
        beat = begin_beat(cell, cell->v);
        if (number > 0 && beats[number - 1].capture == CAPTURE_FIRED)
            measure_durations(cell, period + time, &beats[number - 1]);
    }
    end_beat(cell, &beat);
    beats[number] = beat;
}

Status protocol_pace(Arena *arena, Cells *cells, const PacingProtocol *protocol, Report *report,
                     double *v, CellRecording *recording) {
    CellExperiment cell = experiment_on(cells, protocol, *v);
    const GlobalIndex room =
        protocol->recorded_beats * (cell.beat_steps / steps_between_samples(&cell) + 1) + 1;
    *recording = (CellRecording){.beats = NEW(arena, CellBeat, protocol->beats),
                                 .times = NEW(arena, double, room)};
    for (int k = 0; k <= cells->model->state_count; k++)
        recording->values[k] = NEW(arena, double, room);
    for (int number = 0; number < protocol->beats; number++) {
        const bool kept = number >= protocol->beats - protocol->recorded_beats;
        recording->last_beat_from = recording->sample_count;
        run_period(&cell, recording->beats, number, kept ? recording : NULL);
        if (!(fabs(cell.v) < 1e6))
            return FAIL(report,
                        "the cell went unstable in beat %d; take a shorter step or a "
                        "weaker stimulus",
                        number + 1);
    }
    record(&cell, protocol->beats * protocol->period, recording);
    *v = cell.v;
    return STATUS_OK;
}

static CellState save(const CellExperiment *cell) {
    CellState saved = {.v = cell->v};
    for (int s = 0; s < cell->cells->model->state_count; s++)
        saved.y[s] = cell->cells->states[s][0];
    return saved;
}

static void restore(CellExperiment *cell, const CellState *saved) {
    cell->v = saved->v;
    for (int s = 0; s < cell->cells->model->state_count; s++)
        cell->cells->states[s][0] = saved->y[s];
}

// Recovery is measured towards the regular beat's rest, which a premature beat starts above.
static double premature_apd90(CellExperiment *cell, double rest) {
    const CellState before_pulse = save(cell);
    CellBeat beat = begin_beat(cell, rest);
    for (GlobalIndex n = 0; n < cell->beat_steps && isnan(beat.apd90); n++) {
        take_step(cell, n, 0);
        measure(cell, (double)n * cell->step, &beat);
    }
    end_beat(cell, &beat);
    restore(cell, &before_pulse);
    return beat.apd90;
}

int protocol_missed_pulses(const PacingProtocol *protocol, const CellBeat *beats, int among) {
    int missed = 0;
    for (int n = protocol->beats - 1; n >= 0 && n >= protocol->beats - among; n--)
        missed += beats[n].capture == CAPTURE_MISSED || beats[n].capture == CAPTURE_IN_MID_BEAT;
    return missed;
}

Status protocol_restitution(Cells *cells, const PacingProtocol *protocol, const CellBeat *beats,
                            Report *report, double v, Restitution *curve) {
    CellExperiment cell = experiment_on(cells, protocol, v);
    const CellState paced = save(&cell);
    CellBeat regular;
    run_period(&cell, &regular, 0, NULL);
    if (isnan(regular.apd90) || protocol_missed_pulses(protocol, beats, STEADY_BEATS) > 0)
        return FAIL(report, "there is no restitution curve, since the paced cell does not fire and "
                            "recover in each beat; take a longer period or a stronger stimulus");
    const double recovered = regular.upstroke_time + regular.apd90;
    const double longest = protocol->start + protocol->period - recovered;
    const double shortest = fmin(regular.apd90, longest) / 25;
    restore(&cell, &paced);
    GlobalIndex n = 0;
    for (int k = 0; k < RESTITUTION_POINTS; k++) {
        const double wanted = shortest * pow(longest / shortest, k / (RESTITUTION_POINTS - 1.0));
        for (; (double)n * cell.step < recovered + wanted; n++)
            take_step(&cell, n, protocol->start);
        curve->diastole[k] = (double)n * cell.step - recovered;
        curve->apd90[k] = premature_apd90(&cell, regular.rest);
    }
    restore(&cell, &paced);
    return STATUS_OK;
}
