#include "base/table_column.h"

#include "base/decimal.h"
#include "base/text.h"
#include "base/units.h"

#include <string.h>

static HeadingMatch best_match(Arena *arena, const Table *table, const ColumnSpec *spec,
                               int *column) {
    HeadingMatch best = MATCH_NONE;
    *column = NO_INDEX;
    for (const char *const *name = spec->names; *name; name++) {
        const ColumnSpec one = {spec->heading, (const char *const[]){*name, NULL}, spec->dimension};
        for (int i = 0; i < table->column_count; i++) {
            const HeadingMatch match = heading_match(arena, table->names[i], &one);
            if (match > best) {
                best = match;
                *column = i;
            }
        }
    }
    return best;
}

int table_match(Arena *arena, const Table *table, const ColumnSpec *spec) {
    int column = NO_INDEX;
    return best_match(arena, table, spec, &column) > MATCH_UNKNOWN_SUFFIX ? column : NO_INDEX;
}

Status table_require(Arena *arena, const Table *table, const ColumnSpec *spec, Report *report,
                     int *column) {
    const HeadingMatch match = best_match(arena, table, spec, column);
    if (match > MATCH_UNKNOWN_SUFFIX)
        return STATUS_OK;
    if (match == MATCH_UNKNOWN_SUFFIX)
        return REFUSE(report, table_header_origin(table),
                      "there is no column '%s', and '%s' does not end in a known unit; rename it",
                      spec->heading, table->names[*column]);
    return REFUSE(report, table_header_origin(table), "there is no column '%s'; the header has %s",
                  spec->heading, text_join(arena, table->names, table->column_count));
}

// What follows the number at the start of a field.
static const char *unit_in_field(const char *field) {
    const char *rest = field + decimal_length(field);
    return rest + strspn(rest, " ");
}

bool table_has_numbers(const Table *table, int column) {
    for (Index row = 0; row < table->row_count; row++)
        if (table_is_quantity(table_text(table, row, column)))
            return true;
    return false;
}

// Reads the first `length` bytes of a field.
static Status read_number(const Table *table, Index row, int column, size_t length, Report *report,
                          double *number) {
    const char *text = table_text(table, row, column), *name = table->names[column];
    const InputLocation origin = table_row_origin(table, row);
    const DecimalMark mark = decimal_read(text, length, number);
    if (!*text)
        return REFUSE(report, origin, "column '%s' is empty; give a number", name);
    if (mark == DECIMAL_POINT_OR_THOUSANDS && table->decimal_comma)
        return REFUSE(report, origin,
                      "'%s' in column '%s' has a point, but the file has decimal commas; use one "
                      "decimal mark, and none for thousands",
                      text, name);
    if (mark == DECIMAL_COMMA_OR_THOUSANDS && !table->decimal_comma)
        return REFUSE(report, origin,
                      "the comma of '%s' in column '%s' may mark decimals or thousands; write "
                      "decimals with a point, and thousands with no mark",
                      text, name);
    if (mark == DECIMAL_INVALID)
        return REFUSE(report, origin, "'%.80s' in column '%s' is not a number; %s", text, name,
                      *text == '#' ? "correct this error in the spreadsheet, or remove the row"
                                   : "write it like -1234.5");
    return STATUS_OK;
}

Status table_number(const Table *table, Index row, int column, Report *report, double *number) {
    return read_number(table, row, column, strlen(table_text(table, row, column)), report, number);
}

const char *table_column_unit(const Table *table, int column, Dimension dimension,
                              const char *heading_unit, Report *report) {
    const char *row_unit = table->units[column];
    double in_heading = 0, in_row = 0;
    if (*row_unit && unit_factor(heading_unit, dimension, &in_heading) &&
        unit_factor(row_unit, dimension, &in_row) && in_heading != in_row)
        report_warning(report, table_header_origin(table),
                       "the column '%s' is read in %s, as the row of units says; remove one of its "
                       "two units",
                       table->names[column], row_unit);
    return *row_unit ? row_unit : heading_unit;
}

// The factor from `unit` to the unit of the result.
static Status find_factor(const Table *table, NumericColumn column, const char *unit,
                          InputLocation origin, Report *report, double *factor) {
    if (!unit_factor(unit, column.dimension, factor))
        return REFUSE(report, origin, "'%.80s' in column '%s' is %s; this must be %s", unit,
                      table->names[column.index],
                      unit_is_known(unit) ? "the wrong unit" : "not a known unit",
                      dimension_description(column.dimension));
    *factor /= column.bare_unit;
    return STATUS_OK;
}

// Reads an elapsed time such as 1:02.500 or '0:01:02.500', in ms.
static bool read_clock(const char *text, double *time) {
    double seconds = 0, part = 0;
    int parts = 0;
    for (text += *text == '\''; parts < 3; text++) {
        const size_t length = strspn(text, "0123456789.,");
        if (decimal_read(text, length, &part) == DECIMAL_INVALID)
            return false;
        seconds = 60 * seconds + part;
        parts++;
        text += length;
        if (*text != ':')
            break;
    }
    *time = 1000 * seconds;
    return parts > 1 && !text[*text == '\''];
}

// The unit that holds for one field only: beside the number, or in the row's column of units. That
// column may speak of another quantity of the row, as "mm" does where times are read.
static const char *own_unit(const Table *table, NumericColumn column, Index row, int unit_column) {
    const char *unit = unit_in_field(table_text(table, row, column.index));
    if (*unit || unit_column == NO_INDEX)
        return unit;
    unit = table_text(table, row, unit_column);
    double factor = 0;
    const bool of_other_quantity =
        unit_is_known(unit) && !unit_factor(unit, column.dimension, &factor);
    return of_other_quantity || table_is_missing(unit) ? "" : unit;
}

// Lines above the header are free text, so a unit there is pointed out, and not applied.
static void warn_of_unit_above(const Table *table, NumericColumn column, Report *report) {
    static const char *const cues[] = {"in", "unit", "units", NULL};
    char *text = arena_format(report->arena, "%.4000s", table->preamble), *rest = NULL;
    const char *previous = "";
    for (const char *word; (word = strtok_r(text, " \t\n,;:=|\"'()[]#.", &rest)); text = NULL) {
        double factor = 0;
        if (text_is_any(previous, cues) && unit_factor(word, column.dimension, &factor) &&
            factor != column.bare_unit)
            report_warning(report, IN_FILE(table->path),
                           "the unit '%s' above the header is not applied; if it holds for a "
                           "column, put it in brackets in that column's heading",
                           word);
        previous = word;
    }
}

static Status read_values(const Table *table, NumericColumn column, int unit_column, Report *report,
                          double *values, bool *any_bare) {
    // rdsamp gives the layout of its times, hh:mm:ss.mmm, in place of a unit.
    const bool is_time = column.dimension == DIMENSION_TIME;
    const bool is_clock = is_time && text_starts_with(column.unit, "hh:mm");
    double column_factor = is_clock ? 1000 : 1;
    if (*column.unit && !is_clock)
        TRY(find_factor(table, column, column.unit, table_header_origin(table), report,
                        &column_factor));
    for (Index row = 0; row < table->row_count; row++) {
        const char *field = table_text(table, row, column.index);
        const InputLocation origin = table_row_origin(table, row);
        const size_t length = decimal_length(field);
        values[row] = NAN;
        if ((length == 0 && column.allows_gaps && table_is_missing(field)) ||
            (is_time && strchr(field, ':') && read_clock(field, &values[row])))
            continue;
        // Text such as "0.25-" or "2026-01-05" is a bad number rather than a number with a bad
        // unit.
        const bool whole = strchr("+-.,:/0123456789", *unit_in_field(field)) != NULL;
        TRY(read_number(table, row, column.index, whole ? strlen(field) : length, report,
                        &values[row]));
        const char *unit = own_unit(table, column, row, unit_column);
        double factor = column_factor;
        if (*unit)
            TRY(find_factor(table, column, unit, origin, report, &factor));
        *any_bare |= !*unit && !*column.unit;
        values[row] *= factor;
        if (!isfinite(values[row]))
            return REFUSE(report, origin, "'%s' in column '%s' is too large; check its unit", field,
                          table->names[column.index]);
    }
    return STATUS_OK;
}

Status table_values(const Table *table, NumericColumn column, Report *report, double *values) {
    column.bare_unit = column.bare_unit > 0 ? column.bare_unit : 1;
    bool any_bare = false;
    TRY(read_values(table, column, *column.unit ? NO_INDEX : table->unit_column, report, values,
                    &any_bare));
    if (any_bare && *table->preamble)
        warn_of_unit_above(table, column, report);
    // Times come in seconds as often as in milliseconds.
    if (any_bare && column.dimension == DIMENSION_TIME)
        report_warning(report, table_header_origin(table),
                       "the column '%s' has no unit, and is read as ms; call it %s_ms or %s_s",
                       table->names[column.index], table->names[column.index],
                       table->names[column.index]);
    return STATUS_OK;
}

Status table_quantity(Arena *arena, const Table *table, const ColumnSpec *spec,
                      ColumnOptions options, Report *report, double **values) {
    int index = NO_INDEX;
    *values = NULL;
    const HeadingMatch match = best_match(arena, table, spec, &index);
    if (options.optional && match == MATCH_UNKNOWN_SUFFIX && table_has_numbers(table, index))
        report_warning(report, table_header_origin(table),
                       "the column '%s' does not end in a known unit, and is left out; call it %s "
                       "if it is meant to be read",
                       table->names[index], spec->heading);
    if (options.optional && match <= MATCH_UNKNOWN_SUFFIX)
        return STATUS_OK;
    TRY(table_require(arena, table, spec, report, &index));
    const ColumnHeading heading = heading_split(arena, table->names[index], unit_is_known);
    const char *unit = table_column_unit(table, index, spec->dimension, heading.unit, report);
    *values = NEW(arena, double, table->row_count);
    return table_values(
        table,
        (NumericColumn){index, spec->dimension, unit, options.bare_unit, options.allows_gaps},
        report, *values);
}

Status table_positions(Arena *arena, const Table *table, int dimension, double mesh_scale,
                       Report *report, Vec3 **positions) {
    const ColumnSpec axes[] = {POSITION_COLUMNS};
    *positions = NEW(arena, Vec3, table->row_count);
    for (int axis = 0; axis < LENGTH(axes); axis++) {
        const ColumnOptions options = {.optional = axis >= dimension, .bare_unit = mesh_scale};
        double *values = NULL;
        TRY(table_quantity(arena, table, &axes[axis], options, report, &values));
        for (Index row = 0; values && row < table->row_count; row++)
            (*positions)[row].x[axis] = values[row];
        arena_release(values);
    }
    return STATUS_OK;
}
