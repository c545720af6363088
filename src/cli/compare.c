// ecgsim compare A.csv B.csv
#include "ecg/compare.h"
#include "base/text.h"
#include "cli/trace_input.h"
#include "output/csv.h"

#include <string.h>

// A fraction, or a percentage such as "0.5%". NAN if there is none.
static Status read_tolerance(const CommandInvocation *call, double *tolerance) {
    const char *given = option_text(call, "--tolerance");
    *tolerance = NAN;
    if (!given)
        return STATUS_OK;
    char *text = text_trim(arena_format(call->arena, "%s", given));
    const bool percent = text[0] && text[strlen(text) - 1] == '%';
    if (percent)
        text[strlen(text) - 1] = '\0';
    if (!text_to_number(text_trim(text), tolerance) || *tolerance < 0)
        return REFUSE(call->report, NOWHERE,
                      "--tolerance: '%s' is no relative difference; write it like 0.005 or 0.5%%",
                      given);
    *tolerance /= percent ? 100 : 1;
    return STATUS_OK;
}

static const LeadDifference *row_of(const EcgComparison *comparison, int row) {
    return row < comparison->lead_count ? &comparison->leads[row] : &comparison->overall;
}

static const char *figure_text(Arena *arena, int digits, double value, const char *unit) {
    return isfinite(value) ? arena_format(arena, "%.*g%s", digits, value, unit) : "-";
}

static void print_table(const CommandInvocation *call, const Trace *traces,
                        const EcgComparison *comparison) {
    int width = 0;
    for (int row = 0; row <= comparison->lead_count; row++)
        width = (int)fmin(40, fmax(width, (double)strlen(row_of(comparison, row)->name)));
    report_note(call->report, "%s against %s, at %d times from %g to %g ms", traces[0].source,
                traces[1].source, comparison->sample_count, comparison->from, comparison->to);
    report_note(call->report, "%-*s %13s %13s %9s %12s", width, "lead", "relative L2",
                "largest (mV)", "at (ms)", "correlation");
    for (int row = 0; row <= comparison->lead_count; row++) {
        const LeadDifference *lead = row_of(comparison, row);
        report_note(
            call->report, "%-*s %13s %13s %9s %12s", width, lead->name,
            figure_text(call->arena, 4, 100 * lead->relative_l2, "%"),
            figure_text(call->arena, 4, lead->largest, ""),
            figure_text(call->arena, 6, lead->largest_at, ""),
            isnan(lead->correlation) ? "-" : arena_format(call->arena, "%.6f", lead->correlation));
    }
}

static void print_csv(const EcgComparison *comparison) {
    Csv csv = {.stream = stdout};
    puts("lead,relative_l2,largest_mV,largest_at_ms,correlation");
    for (int row = 0; row <= comparison->lead_count; row++) {
        const LeadDifference *lead = row_of(comparison, row);
        csv_text(&csv, lead->name);
        csv_number(&csv, lead->relative_l2);
        csv_number(&csv, lead->largest);
        csv_number(&csv, lead->largest_at);
        csv_number(&csv, lead->correlation);
        csv_end_row(&csv);
    }
}

// Traces that are equal meet every tolerance, even if both are zero.
static Status check_tolerance(const CommandInvocation *call, const LeadDifference *overall,
                              double tolerance) {
    if (overall->largest == 0 || overall->relative_l2 <= tolerance)
        return STATUS_OK;
    if (isnan(overall->relative_l2))
        return FAIL(call->report, "the tolerance is not met, since the reference is zero or has no "
                                  "samples where the other file has");
    return FAIL(call->report, "the overall difference of %.4g%% is over the tolerance of %g%%",
                100 * overall->relative_l2, 100 * tolerance);
}

static Status compare(const CommandInvocation *call) {
    double tolerance = NAN;
    Trace *traces = NULL;
    EcgComparison comparison;
    TRY(read_tolerance(call, &tolerance));
    TRY(trace_input_read(call, &traces));
    TRY(traces_compare(call->arena, &traces[0], &traces[1], call->report, &comparison));
    if (option_given(call, "--csv"))
        print_csv(&comparison);
    else
        print_table(call, traces, &comparison);
    if (fflush(stdout) != 0 || ferror(stdout))
        return FAIL(call->report, "cannot write the table; free some space where it goes");
    return isnan(tolerance) ? STATUS_OK : check_tolerance(call, &comparison.overall, tolerance);
}

static const Option options[] = {
    {"--tolerance", "X",
     "Exit with status 1 if the overall relative L2 difference exceeds X, such as 0.005 or 0.5%."},
    {"--leads", "LIST", "Use only these leads, such as I,aVF,V1."},
    {"--from", "TIME", "Use only the samples from this time on. A bare number is in ms."},
    {"--to", "TIME", "Use only the samples up to this time."},
    {"--gain", "[FILE=]N",
     "Set the counts per mV of the WFDB records, or of the one named, where the header has wrong "
     "gains."},
    {"--csv", NULL, "Print the table as CSV."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_compare = {
    .name = "compare",
    .operands = "A.csv B.csv",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Measure how far the ECG A is from the reference B.",
    .description = "Prints the relative L2 difference, the largest difference and the correlation, "
                   "for each lead and overall. Leads are matched by name, and the more finely "
                   "sampled trace is interpolated at the times of the other. A and B may be CSV "
                   "files (including probes.csv), WFDB records or output folders.",
    .options = options,
    .run = compare,
};
