// The leads together form a vector x(t). The QRS is where the spatial velocity |dx/dt| is high, and
// the T wave is where the distance |x(t) - x(baseline)| next peaks. This is the usual global
// delineation (Willems et al., Circulation 71, 1985). All the work is on a grid of 1 ms from the
// start of the trace, so an index into the grid is also a time.
#include "ecg/beats.h"

// In ms.
enum {
    LONGEST_TRACE = 3600000, // beats after the first hour are not looked for
    COARSEST_SAMPLES = 8,    // the longest time between the samples of a QRS
    SMOOTHING = 2,           // the speed is averaged over this much to each side
    BASELINE_FROM = 40,      // the baseline lies between these times before the onset
    BASELINE_TO = 8,
    LONGEST_PAUSE = 30, // within a QRS
    LONGEST_QRS = 230,
    SLOWEST_QRS = 50,     // the greatest height of a QRS, divided by its top speed
    QUIET_AFTER_QRS = 10, // must be seen before a QRS is taken as over
    SHORTEST_ST = 50,
    LONGEST_QT = 800,
    T_WAVE_ZONE = 450, // a slower complex that starts this soon after an onset is its T wave
};

static const double FLAT = 0.01;      // mV; a trace that moves less has no beats
static const double BEAT_SPEED = 0.3; // a beat reaches this share of the trace's top speed
// These are shares of a beat's top speed.
static const double QRS_SPEED = 0.1;     // the QRS is faster than this
static const double T_WAVE_SPEED = 0.7;  // a T wave is slower than this
static const double LIKE_SPEED = 0.1;    // a repeat of the beat differs by less than this
static const double MOVING_SPEED = 0.03; // the baseline is slower than this
// These are shares of the height of the QRS.
static const double SMALLEST_T = 0.03;
static const double NEAR_ZERO = 0.1;  // a trace that starts within this starts at rest
static const double RETURNED = 0.15;  // a QRS that has fallen below this is over, and not pausing
static const double HIGHEST_ST = 0.9; // above this, the signal has only stepped to a new level
static const double T_END = 0.25; // the T wave ends where it has fallen to this share of its height

typedef struct {
    const Trace *trace;
    int standard[STANDARD_LEADS];
    bool has_standard;
    Index count;
    double *speed;
} Signal;

typedef struct {
    Index onset, offset;
    double speed; // the top one
    bool crowded; // a repeat of it was passed over
} QrsComplex;

static int lead_count(const Signal *signal) {
    return signal->has_standard ? STANDARD_LEADS : signal->trace->column_count;
}

static double sample(const Signal *signal, int lead, Index time) {
    return trace_value_at(signal->trace, signal->has_standard ? signal->standard[lead] : lead,
                          signal->trace->times[0] + time);
}

// |x(b) - x(a)|, over the leads that have both samples.
static double distance(const Signal *signal, Index a, Index b) {
    double sum = 0;
    for (int lead = 0; lead < lead_count(signal); lead++) {
        const double change = sample(signal, lead, b) - sample(signal, lead, a);
        sum += isfinite(change) ? change * change : 0;
    }
    return sqrt(sum);
}

// |x(time)|, over the leads that have the sample.
static double magnitude(const Signal *signal, Index time) {
    double sum = 0;
    for (int lead = 0; lead < lead_count(signal); lead++)
        sum += isfinite(sample(signal, lead, time)) ? pow(sample(signal, lead, time), 2) : 0;
    return sqrt(sum);
}

// Whether a lead has only some of these samples. One that has none just takes no part.
static bool has_gap(const Signal *signal, Index from, Index to) {
    for (int lead = 0; lead < lead_count(signal); lead++) {
        const bool known = isfinite(sample(signal, lead, from));
        for (Index i = from + 1; i <= to; i++)
            if (known != (bool)isfinite(sample(signal, lead, i)))
                return true;
    }
    return false;
}

static Index earlier(Index a, Index b) {
    return a < b ? a : b;
}

static Index later(Index a, Index b) {
    return a > b ? a : b;
}

static void find_speed(Arena *arena, Signal *signal) {
    signal->speed = NEW(arena, double, signal->count);
    for (Index i = 0; i < signal->count; i++) {
        const double speed = distance(signal, i - 1, i + 1) / 2;
        for (Index j = later(i - SMOOTHING, 0); j <= i + SMOOTHING && j < signal->count; j++)
            signal->speed[j] += speed / (2 * SMOOTHING + 1);
    }
}

static Index fastest(const Signal *signal, Index from, Index to) {
    Index best = from;
    for (Index i = from; i < earlier(to, signal->count); i++)
        if (signal->speed[i] > signal->speed[best])
            best = i;
    return best;
}

static Index farthest(const Signal *signal, Index baseline, Index from, Index to) {
    Index best = from;
    double longest = 0;
    for (Index i = from; i < to; i++) {
        const double length = distance(signal, baseline, i);
        if (length > longest) {
            longest = length;
            best = i;
        }
    }
    return best;
}

// Walks from `start` towards `limit`, and returns the last time before a long pause at which the
// speed is above `fast`.
static Index walk_to_edge(const Signal *signal, Index start, Index limit, double fast) {
    const int direction = limit > start ? 1 : -1;
    Index last = start;
    for (Index i = start; i != limit + direction && (i - last) * direction <= LONGEST_PAUSE;
         i += direction)
        if (signal->speed[i] > fast)
            last = i;
    return last;
}

// Finds the complex that contains `moment`, and starts no sooner than `earliest`.
static QrsComplex delimit(const Signal *signal, Index moment, Index earliest) {
    QrsComplex complex = {.speed =
                              signal->speed[fastest(signal, moment, moment + LONGEST_QRS / 2)]};
    const double fast = QRS_SPEED * complex.speed;
    complex.onset = walk_to_edge(signal, moment, later(earliest, moment - LONGEST_QRS / 2), fast);
    // A wide complex can run into its T wave without a pause. Then only a faster part counts.
    const Index usual_end = complex.onset + LONGEST_QRS;
    const Index limit = earlier(usual_end + 2 * LONGEST_PAUSE, signal->count - 1);
    complex.offset = walk_to_edge(signal, moment, limit, fast);
    for (int raised = 1; raised <= 4 && complex.offset > usual_end; raised++)
        complex.offset = walk_to_edge(signal, moment, limit, fast * (1 + raised / 4.0));
    return complex;
}

static QrsComplex *find_complexes(Arena *arena, const Signal *signal, int *count) {
    const double threshold = BEAT_SPEED * signal->speed[fastest(signal, 0, signal->count)];
    QrsComplex *complexes = NULL;
    for (Index i = 0, earliest = 0; i < signal->count; i++) {
        if (signal->speed[i] <= threshold)
            continue;
        const QrsComplex found = delimit(signal, i, earliest);
        QrsComplex *last = *count ? &complexes[*count - 1] : NULL;
        if (!last || found.onset > last->onset + T_WAVE_ZONE ||
            (found.onset > last->onset + LONGEST_QRS && found.speed > T_WAVE_SPEED * last->speed))
            PUSH(arena, complexes, *count, found);
        else if (fabs(found.speed / last->speed - 1) < LIKE_SPEED)
            last->crowded = true;
        i = found.offset;
        earliest = i + 1;
    }
    return complexes;
}

// A slow q wave can be well under way at the onset. The baseline is then taken where that starts.
static Index find_baseline(const Signal *signal, QrsComplex qrs) {
    const double *speed = signal->speed;
    Index i = later(qrs.onset - BASELINE_TO, 0);
    if (speed[i] < MOVING_SPEED * qrs.speed)
        return i;
    while (i > later(qrs.onset - BASELINE_FROM, 0) && speed[i - 1] < speed[i])
        i--;
    return i;
}

// Checks that a complex is a whole QRS. `height` is its greatest distance from the baseline.
static BeatFlaw check_qrs(const Signal *signal, QrsComplex qrs, Index baseline, double height) {
    const Trace *trace = signal->trace;
    const Index row = trace_row_at(trace, trace->times[0] + (qrs.onset + qrs.offset) / 2.0);
    if (row + 1 < trace->row_count && trace->times[row + 1] - trace->times[row] > COARSEST_SAMPLES)
        return FLAW_COARSE_SAMPLES;
    if (has_gap(signal, baseline, qrs.offset + QUIET_AFTER_QRS))
        return FLAW_MISSING_SAMPLES;
    // A simulation that starts from rest starts from zero, so it cannot have missed a QRS.
    const bool from_rest = magnitude(signal, 0) <= NEAR_ZERO * height;
    if (qrs.onset == 0 && !from_rest)
        return FLAW_STARTS_IN_QRS;
    const double after = distance(signal, baseline, qrs.offset + QUIET_AFTER_QRS);
    if (qrs.offset + QUIET_AFTER_QRS >= signal->count ||
        (qrs.offset + LONGEST_PAUSE >= signal->count && after > RETURNED * height))
        return FLAW_ENDS_IN_QRS;
    if (qrs.offset - qrs.onset > LONGEST_QRS + LONGEST_PAUSE || after > HIGHEST_ST * height)
        return FLAW_NO_END;
    return !from_rest && height > SLOWEST_QRS * qrs.speed ? FLAW_TOO_SLOW : FLAW_NONE;
}

// `limit` is where the next beat starts, or the trace ends.
static BeatFlaw find_t_wave(const Signal *signal, QrsComplex qrs, Index baseline, double qrs_height,
                            Index limit, Beat *beat) {
    if (qrs.crowded)
        return FLAW_CROWDED;
    limit = earlier(limit, qrs.onset + LONGEST_QT);
    const BeatFlaw unseen = limit == signal->count ? FLAW_ENDS_IN_T : FLAW_NO_T_END;
    const Index first = qrs.offset + SHORTEST_ST, peak = farthest(signal, baseline, first, limit);
    const double height = distance(signal, baseline, peak);
    if (peak == first || peak >= limit - 1 || height < SMALLEST_T * qrs_height)
        return unseen;
    Index end = peak;
    while (end < limit && distance(signal, baseline, end) >= T_END * height)
        end++;
    if (has_gap(signal, qrs.offset, end))
        return FLAW_MISSING_SAMPLES;
    beat->t_peak = signal->trace->times[0] + peak;
    if (end == limit)
        return unseen;
    beat->t_end = signal->trace->times[0] + end;
    return FLAW_NONE;
}

static Beat describe(const Signal *signal, QrsComplex qrs, Index limit) {
    const double start = signal->trace->times[0];
    const Index baseline = find_baseline(signal, qrs);
    const double height =
        distance(signal, baseline, farthest(signal, baseline, qrs.onset, qrs.offset + 1));
    Beat beat = {start + baseline, NAN, NAN, NAN, NAN, check_qrs(signal, qrs, baseline, height)};
    // An onset that is a little off, or whose QRS is cut short, still serves for the rate.
    if (beat.flaw == FLAW_NONE || beat.flaw == FLAW_ENDS_IN_QRS ||
        beat.flaw == FLAW_COARSE_SAMPLES || beat.flaw == FLAW_MISSING_SAMPLES)
        beat.onset = start + qrs.onset;
    if (beat.flaw != FLAW_NONE)
        return beat;
    beat.offset = start + qrs.offset;
    beat.flaw = find_t_wave(signal, qrs, baseline, height, limit, &beat);
    return beat;
}

Beat *beats_find(Arena *arena, const Trace *trace, int *count) {
    *count = 0;
    if (trace->row_count < 2)
        return NULL;
    Signal signal = {.trace = trace};
    signal.has_standard = trace_find_standard(trace, signal.standard);
    signal.count = 1 + (Index)fmin(trace_end(trace) - trace->times[0], LONGEST_TRACE);
    if (distance(&signal, 0, farthest(&signal, 0, 0, signal.count)) < FLAT)
        return NULL;
    find_speed(arena, &signal);
    QrsComplex *complexes = find_complexes(arena, &signal, count);
    Beat *beats = NEW(arena, Beat, *count);
    for (int i = 0; i < *count; i++)
        beats[i] =
            describe(&signal, complexes[i], i + 1 < *count ? complexes[i + 1].onset : signal.count);
    arena_release(complexes);
    arena_release(signal.speed);
    return beats;
}
