// With the samples a_i of the trace and b_i of the reference, and their means m_a and m_b:
//
//     relative L2 = sqrt( sum (a_i - b_i)^2 / sum b_i^2 )
//     correlation = sum (a_i - m_a)(b_i - m_b) / sqrt( sum (a_i - m_a)^2  sum (b_i - m_b)^2 )
//
// The sums about the means are updated sample by sample (Welford, Technometrics 4, 1962), which
// keeps the correlation accurate under a large offset.
#include "ecg/compare.h"

#include "base/name_index.h"
#include "base/text.h"

// A lead that is zero by symmetry holds rounding errors. Below this fraction of the largest value
// in its file, a lead counts as zero, and a variation as none.
static const double NEGLIGIBLE = 1e-10;

typedef struct {
    double count, mean_a, mean_b, aa, bb, ab;
    double error, size; // the sums of (a - b)^2 and of b^2
    double largest, largest_at;
} DifferenceSums;

static void add_sample(DifferenceSums *sums, double time, double a, double b) {
    if (isnan(a) || isnan(b)) // a gap in a recording
        return;
    const double step_a = a - sums->mean_a, step_b = b - sums->mean_b;
    sums->count++;
    sums->mean_a += step_a / sums->count;
    sums->mean_b += step_b / sums->count;
    sums->aa += step_a * (a - sums->mean_a);
    sums->bb += step_b * (b - sums->mean_b);
    sums->ab += step_a * (b - sums->mean_b);
    sums->error += (a - b) * (a - b);
    sums->size += b * b;
    if (sums->count == 1 || fabs(a - b) > sums->largest) {
        sums->largest = fabs(a - b);
        sums->largest_at = time;
    }
}

// Why a figure cannot be given.
typedef enum {
    UNDEFINED_ALL,
    UNDEFINED_RELATIVE,
    UNDEFINED_CORRELATION,
    UNDEFINED_COUNT
} WhyUndefined;

static double largest_magnitude(const Trace *trace) {
    double largest = 0;
    for (int column = 0; column < trace->column_count; column++)
        for (Index row = 0; row < trace->row_count; row++)
            largest = fmax(largest, fabs(trace->columns[column][row]));
    return largest;
}

// `noise` is the size in mV that counts as zero, in the trace and in the reference.
static LeadDifference difference_from_sums(const char *name, const DifferenceSums *sums,
                                           const double noise[2]) {
    if (sums->count == 0)
        return (LeadDifference){name, NAN, NAN, NAN, NAN};
    const bool is_zero = sqrt(sums->size / sums->count) <= noise[1];
    // Any two points lie on a line, so their correlation says nothing.
    const bool is_flat = sums->count < 3 || sqrt(sums->aa / sums->count) <= noise[0] ||
                         sqrt(sums->bb / sums->count) <= noise[1];
    return (LeadDifference){name, is_zero ? NAN : sqrt(sums->error / sums->size), sums->largest,
                            sums->largest_at,
                            is_flat ? NAN : sums->ab / (sqrt(sums->aa) * sqrt(sums->bb))};
}

static bool is_undefined(const LeadDifference *difference, WhyUndefined kind) {
    if (isnan(difference->largest))
        return kind == UNDEFINED_ALL;
    return kind == UNDEFINED_RELATIVE
               ? isnan(difference->relative_l2)
               : kind == UNDEFINED_CORRELATION && isnan(difference->correlation);
}

static void warn_of_undefined(Arena *arena, const EcgComparison *comparison, Report *report) {
    static const char *const causes[UNDEFINED_COUNT] = {
        [UNDEFINED_ALL] = "there is nothing to compare, since one file has a gap at every time",
        [UNDEFINED_RELATIVE] = "there is no relative L2, since the reference is zero",
        [UNDEFINED_CORRELATION] =
            "there is no correlation, since a signal is flat or has fewer than three samples"};
    for (WhyUndefined kind = 0; kind < UNDEFINED_COUNT; kind++) {
        const char **names = NULL;
        int count = 0;
        for (int lead = 0; lead < comparison->lead_count; lead++)
            if (is_undefined(&comparison->leads[lead], kind))
                PUSH(arena, names, count, comparison->leads[lead].name);
        if (count > 0)
            report_warning(report, NOWHERE, "%s: %s", causes[kind], text_join(arena, names, count));
    }
}

static void warn_of_unmatched(Arena *arena, const Trace *trace, const Trace *other,
                              Report *report) {
    const NameIndex others = name_index_create(arena, other->names, other->column_count);
    const char **names = NULL;
    int count = 0;
    for (int column = 0; column < trace->column_count; column++)
        if (name_index_find(&others, trace->names[column]) == NO_INDEX)
            PUSH(arena, names, count, trace->names[column]);
    if (count > 0)
        report_warning(report, IN_FILE(other->source), "left out, since this file lacks them: %s",
                       text_join(arena, names, count));
}

// The rows of the coarser trace within the time that both cover.
static Status choose_times(Arena *arena, const Trace *a, const Trace *b, Report *report,
                           Trace *grid) {
    const double from = fmax(a->times[0], b->times[0]), to = fmin(trace_end(a), trace_end(b));
    const Trace within_a = trace_between(arena, a, from, to),
                within_b = trace_between(arena, b, from, to);
    const bool use_a = within_b.row_count == 0 ||
                       (within_a.row_count > 0 && within_a.row_count < within_b.row_count);
    *grid = use_a ? within_a : within_b;
    if (grid->row_count == 0)
        return REFUSE(report, NOWHERE,
                      "%s covers %g to %g ms and %s %g to %g ms, so they share no time; check the "
                      "unit of their times",
                      a->source, a->times[0], trace_end(a), b->source, b->times[0], trace_end(b));
    const double spacing = grid->row_count > 1 ? (to - from) / (grid->row_count - 1) : 0;
    if (fabs(a->times[0] - b->times[0]) > spacing || fabs(trace_end(a) - trace_end(b)) > spacing)
        report_warning(report, NOWHERE,
                       "%s covers %g to %g ms and %s %g to %g ms; only what they share is compared",
                       a->source, a->times[0], trace_end(a), b->source, b->times[0], trace_end(b));
    return STATUS_OK;
}

Status traces_compare(Arena *arena, const Trace *trace, const Trace *reference, Report *report,
                      EcgComparison *comparison) {
    Trace grid;
    TRY(choose_times(arena, trace, reference, report, &grid));
    *comparison = (EcgComparison){.sample_count = grid.row_count, grid.times[0], trace_end(&grid)};
    const NameIndex columns = name_index_create(arena, trace->names, trace->column_count);
    const double noise[] = {NEGLIGIBLE * largest_magnitude(trace),
                            NEGLIGIBLE * largest_magnitude(reference)};
    DifferenceSums all = {0};
    for (int theirs = 0; theirs < reference->column_count; theirs++) {
        const int ours = name_index_find(&columns, reference->names[theirs]);
        if (ours == NO_INDEX)
            continue;
        DifferenceSums lead = {0};
        for (Index row = 0; row < grid.row_count; row++) {
            const double time = grid.times[row], a = trace_value_at(trace, ours, time),
                         b = trace_value_at(reference, theirs, time);
            add_sample(&lead, time, a, b);
            add_sample(&all, time, a, b);
        }
        const LeadDifference difference =
            difference_from_sums(reference->names[theirs], &lead, noise);
        PUSH(arena, comparison->leads, comparison->lead_count, difference);
    }
    if (comparison->lead_count == 0)
        return REFUSE(report, NOWHERE,
                      "the files share no lead: %s has %.300s, and %s has %.300s; give matching "
                      "columns the same name",
                      trace->source, text_join(arena, trace->names, trace->column_count),
                      reference->source,
                      text_join(arena, reference->names, reference->column_count));
    warn_of_unmatched(arena, reference, trace, report);
    warn_of_unmatched(arena, trace, reference, report);
    comparison->overall = difference_from_sums("overall", &all, noise);
    warn_of_undefined(arena, comparison, report);
    return STATUS_OK;
}
