// The times at which a formula jumps cut the run into intervals. A pulse is a row of intervals in
// which the field is not zero everywhere. If each of them holds as many samples as it lasts steps,
// the plain samples deliver the pulse's charge. Otherwise each sample of that pulse is replaced by
// its mean over the step that the sample stands for.
#include "formula/timed_field.h"

#include "formula/jumps.h"

// Durations that differ by less than this share of a step are the same.
static const double SAME_DURATION = 1e-6;

struct Pulses {
    TimeSampling sampling;
    double *starts; // of the intervals, from 0; the last interval has no end
    bool *averaged; // for each interval
    int count;
};

static double end_of(const Pulses *pulses, int interval) {
    return interval + 1 < pulses->count ? pulses->starts[interval + 1] : INFINITY;
}

// A time within an interval, at which no usual waveform passes through zero.
static double time_within(const Pulses *pulses, int interval) {
    const double start = pulses->starts[interval];
    return start + 0.4142 * fmin(end_of(pulses, interval) - start, pulses->sampling.step);
}

// Drops the starts at which the field neither jumps nor begins or ceases to act, and sets `acts`
// for the intervals that remain.
static void merge_intervals(Pulses *pulses, const Comm *comm, const Field *field,
                            const Coordinates *places, Index count, bool *acts) {
    int kept = 0;
    for (int k = 0; k < pulses->count; k++) {
        const double start = pulses->starts[k], within = time_within(pulses, k);
        double sums[3] = {0}; // of the values within, of those at the start, and of the jumps
        for (const Coordinates *place = places; place < places + count; place++) {
            const double after = field_value(field, place, start);
            sums[0] += fabs(field_value(field, place, within));
            sums[1] += fabs(after);
            sums[2] += fabs(after - field_value(field, place, nextafter(start, 0)));
        }
        comm_sum_array(comm, sums, LENGTH(sums));
        acts[kept] = sums[0] > 0;
        if (k == 0 || acts[kept] != acts[kept - 1] || sums[2] > 1e-9 * (sums[0] + sums[1]))
            pulses->starts[kept++] = start;
    }
    pulses->count = kept;
}

// The total weight of the samples before a time, in steps.
static double weight_before(TimeSampling sampling, double time) {
    const double nearest = rint(time / sampling.step);
    return time > 0 ? nearest - (nearest * sampling.step >= time) + sampling.first_weight : 0;
}

static bool holds_its_samples(const Pulses *pulses, int interval) {
    const TimeSampling sampling = pulses->sampling;
    const double start = pulses->starts[interval], end = end_of(pulses, interval);
    return isinf(end) || fabs(weight_before(sampling, end) - weight_before(sampling, start) -
                              (end - start) / sampling.step) <
                             SAME_DURATION * fmin(1, (end - start) / sampling.step);
}

// Returns whether any pulse is to be averaged.
static bool mark_pulses(Pulses *pulses, const bool *acts) {
    bool any = false;
    for (int first = 0, end = 0; first < pulses->count; first = end + 1) {
        bool exact = true;
        for (end = first; end < pulses->count && acts[end]; end++)
            exact &= holds_its_samples(pulses, end);
        for (int k = first; k < end; k++)
            pulses->averaged[k] = !exact;
        any |= !exact;
    }
    return any;
}

TimedField timed_field_create(Arena *arena, const Comm *comm, const Field *field,
                              const Coordinates *places, Index count, TimeSampling sampling,
                              Report *report) {
    if (!field->formula || sampling.step == 0)
        return (TimedField){field, NULL};
    const Jumps jumps = jumps_in_time(arena, field->formula, sampling.step, sampling.end);
    if (jumps.obstacle)
        report_warning(
            report, field->origin,
            "%s %s, so it is only sampled at the steps; a pulse in it delivers its charge "
            "only if it lasts a whole number of steps",
            field->name, jumps.obstacle);
    if (jumps.obstacle || jumps.count == 0)
        return (TimedField){field, NULL};
    Pulses *pulses = NEW(arena, Pulses, 1);
    *pulses = (Pulses){sampling, NEW(arena, double, jumps.count + 1),
                       NEW(arena, bool, jumps.count + 1), jumps.count + 1};
    for (int k = 0; k < jumps.count; k++)
        pulses->starts[k + 1] = jumps.times[k];
    bool *acts = NEW(arena, bool, pulses->count);
    merge_intervals(pulses, comm, field, places, count, acts);
    return (TimedField){field, mark_pulses(pulses, acts) ? pulses : NULL};
}

static int interval_at(const Pulses *pulses, double time) {
    int low = 0, high = pulses->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(pulses->starts[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

// By the three-point Gauss rule.
static double integral(const Field *field, const Coordinates *place, double from, double to) {
    const double middle = (from + to) / 2, arm = sqrt(0.15) * (to - from);
    return (to - from) / 18 *
           (5 * field_value(field, place, middle - arm) + 8 * field_value(field, place, middle) +
            5 * field_value(field, place, middle + arm));
}

double timed_field_value(TimedField timed, const Coordinates *place, double time) {
    const Pulses *pulses = timed.pulses;
    if (!pulses)
        return field_value(timed.field, place, time);
    const TimeSampling sampling = pulses->sampling;
    const double index = rint(time / sampling.step);
    const double weight = index == 0 ? sampling.first_weight : 1;
    time = index * sampling.step;
    if (weight == 0)
        return field_value(timed.field, place, time);
    const double from = fmax(0, (index - 1 + sampling.lead) * sampling.step),
                 to = (index + sampling.lead) * sampling.step;
    double value =
        pulses->averaged[interval_at(pulses, time)] ? 0 : field_value(timed.field, place, time);
    for (int k = interval_at(pulses, from); k < pulses->count && pulses->starts[k] < to; k++)
        if (pulses->averaged[k])
            value += integral(timed.field, place, fmax(from, pulses->starts[k]),
                              fmin(to, end_of(pulses, k))) /
                     (weight * sampling.step);
    return value;
}
