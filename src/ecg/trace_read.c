#include "ecg/trace_read.h"

#include "base/name_index.h"
#include "base/table_column.h"
#include "base/text.h"
#include "base/units.h"
#include "ecg/einthoven.h"
#include "ecg/wfdb_read.h"

#include <string.h>
#include <unistd.h>

static const ColumnSpec time_column = {
    "time_ms", (const char *const[]){"time", "t", "elapsed time", "elapsed_time", NULL},
    DIMENSION_TIME};

static Status read_times(Arena *arena, const Table *table, int column, Report *report,
                         double **times) {
    TRY(table_quantity(arena, table, &time_column, (ColumnOptions){0}, report, times));
    for (Index row = 0; row < table->row_count; row++)
        if (fabs((*times)[row]) > 1e15 || (row && (*times)[row] <= (*times)[row - 1]))
            return REFUSE(report, table_row_origin(table, row),
                          "the time %s is out of order; sort the rows by time, each time once",
                          table_text(table, row, column));
    return STATUS_OK;
}

// Spreadsheets add columns of notes, and unnamed ones that number the rows.
static int *list_signals(Arena *arena, const Table *table, int times, Report *report, int *count) {
    int *signals = NEW(arena, int, table->column_count), empty_count = 0;
    const char **empty = NULL;
    for (int column = 0; column < table->column_count; column++) {
        const char *name = table->names[column];
        if (column == times || column == table->unit_column || !*name || heading_is_note(name))
            continue;
        if (table_has_numbers(table, column))
            signals[(*count)++] = column;
        else
            PUSH(arena, empty, empty_count, name);
    }
    if (empty_count > 0)
        report_warning(report, IN_FILE(table->path), "left out, since they hold no numbers: %s",
                       text_join(arena, empty, empty_count));
    return signals;
}

static bool is_voltage(const char *unit) {
    double factor = 0;
    return unit_factor(unit, DIMENSION_VOLTAGE, &factor);
}

// "I_uV" ends in a unit, but "lead_V" and "near_MV" may be whole names. Such an ending counts after
// the name of a standard lead, or where every signal has a unit in its heading.
static ColumnHeading *read_headings(Arena *arena, const Table *table, const int *signals,
                                    int count) {
    ColumnHeading *headings = NEW(arena, ColumnHeading, count);
    const char **texts = NEW(arena, const char *, count);
    bool all_have_units = true;
    for (int i = 0; i < count; i++) {
        const char *text = table->names[signals[i]];
        // csv_text puts an apostrophe before a name that a spreadsheet would run as a formula.
        texts[i] = text + (text[0] == '\'' && text[1] && strchr("=+-@", text[1]));
        headings[i] = heading_split(arena, texts[i], is_voltage);
        all_have_units &= is_voltage(headings[i].unit);
    }
    for (int i = 0; i < count; i++) {
        const ColumnHeading heading = headings[i];
        Unit unit;
        const bool certain = heading.bracketed || all_have_units ||
                             standard_spelling(heading.name) != heading.name ||
                             (strlen(heading.unit) > 1 && unit_parse(heading.unit, &unit));
        // Brackets that hold no voltage stay in the name, as in "V1 (filtered)".
        if (!certain || !is_voltage(heading.unit))
            headings[i] = (ColumnHeading){texts[i], certain ? heading.unit : "", heading.bracketed};
    }
    return headings;
}

static void warn_of_gaps(const Table *table, const Trace *trace, Report *report) {
    Index first_row = trace->row_count;
    int first_column = 0, count = 0;
    for (int column = 0; column < trace->column_count; column++)
        for (Index row = 0; row < trace->row_count; row++) {
            if (!isnan(trace->columns[column][row]))
                continue;
            count++;
            first_column = row < first_row ? column : first_column;
            first_row = row < first_row ? row : first_row;
        }
    if (count > 0)
        report_warning(report, table_row_origin(table, first_row),
                       "a sample of %s is missing here, and is left as a gap (%d in all)",
                       trace->names[first_column], count);
}

static Status read_signals(Arena *arena, const Table *table, const int *signals, Report *report,
                           Trace *trace) {
    const ColumnHeading *headings = read_headings(arena, table, signals, trace->column_count);
    NameIndex seen = {.arena = arena};
    const char **unknown = NULL;
    int unknown_count = 0;
    for (int i = 0; i < trace->column_count; i++) {
        trace->names[i] = standard_spelling(headings[i].name);
        if (name_index_add(&seen, trace->names[i], i) != i)
            return REFUSE(report, table_header_origin(table),
                          "two columns are the lead '%s'; rename or remove one", headings[i].name);
        const char *unit =
            table_column_unit(table, signals[i], DIMENSION_VOLTAGE, headings[i].unit, report);
        if (*unit && !is_voltage(unit)) {
            PUSH(arena, unknown, unknown_count,
                 arena_format(arena, "'%s' of %s", unit, trace->names[i]));
            unit = "mV";
        }
        const NumericColumn column = {signals[i], DIMENSION_VOLTAGE, unit, .allows_gaps = true};
        TRY(table_values(table, column, report, trace->columns[i]));
    }
    trace_warn_of_units(arena, table_header_origin(table), unknown, unknown_count, report);
    return STATUS_OK;
}

static Status read_csv(Arena *arena, const char *path, Report *report, Trace *trace) {
    Table table;
    int times = 0, count = 0;
    TRY(table_read(arena, path, NOWHERE, &(TableSchema){&time_column, 1, NULL}, report, &table));
    if (table.row_count == 0)
        return REFUSE(report, IN_FILE(path), "there are no rows under the header");
    TRY(table_require(arena, &table, &time_column, report, &times));
    const int *signals = list_signals(arena, &table, times, report, &count);
    *trace = trace_create(arena, path, count, table.row_count);
    trace->row_count = table.row_count;
    arena_release(trace->times);
    TRY(read_times(arena, &table, times, report, &trace->times));
    if (count == 0)
        return REFUSE(report, IN_FILE(path),
                      "there is nothing but times; add a column for each lead");
    TRY(read_signals(arena, &table, signals, report, trace));
    warn_of_gaps(&table, trace, report);
    einthoven_check(trace, NULL, report);
    return STATUS_OK;
}

// Returns whether the path is the name of a WFDB record or one of its files, and gives its header.
static bool find_wfdb_header(Arena *arena, const char *path, const char **header) {
    const char *extension = path_extension(path);
    *header = path;
    if (text_same(extension, "hea"))
        return true;
    const bool samples = text_same(extension, "dat") || text_same(extension, "mat");
    if (!samples && access(path, F_OK) == 0)
        return false;
    const int length = (int)(strlen(path) - (samples ? strlen(".dat") : 0));
    *header = arena_format(arena, "%.*s.hea", length, path);
    return access(*header, F_OK) == 0;
}

bool trace_is_wfdb(Arena *arena, const char *path) {
    const char *header = NULL;
    return find_wfdb_header(arena, path, &header);
}

Status trace_read(Arena *arena, const char *path, double gain, Report *report, Trace *trace) {
    static const char *const results[] = {"ecg.csv", "probes.csv"};
    const char *header = NULL;
    if (find_wfdb_header(arena, path, &header))
        return wfdb_read(arena, header, gain, report, trace);
    for (int i = 0; path[0] && i < LENGTH(results); i++) {
        const char *inside = arena_format(arena, "%s%s%s", path,
                                          path[strlen(path) - 1] == '/' ? "" : "/", results[i]);
        if (access(inside, F_OK) == 0)
            path = inside;
    }
    return read_csv(arena, path, report, trace);
}
