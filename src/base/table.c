#include "base/table.h"

#include "base/assert.h"
#include "base/decimal.h"
#include "base/name_index.h"
#include "base/table_header.h"
#include "base/table_rows.h"
#include "base/text.h"
#include "base/units.h"

#include <string.h>

enum { LARGEST_FILE = 1 << 30, MOST_COLUMNS = 1 << 14, MOST_FIELDS = 1 << 28 };

static const char *lines_above(Arena *arena, const char *text, int line) {
    const char *end = text;
    for (int i = 1; i < line && strchr(end, '\n'); i++)
        end = strchr(end, '\n') + 1;
    return arena_format(arena, "%.*s", (int)(end - text), text);
}

static Status take_header(RowScanner *rows, Report *report, Table *table) {
    while (rows->line < table->header_line && rows_next(rows))
        continue;
    if (rows->count > MOST_COLUMNS)
        return REFUSE(report, table_header_origin(table),
                      "there are %d columns, and the limit is %d", rows->count, MOST_COLUMNS);
    table->names = NEW(rows->arena, const char *, rows->count);
    table->units = NEW(rows->arena, const char *, rows->count);
    for (int i = 0; i < rows->count; i++) {
        const char *name = rows_unquote_single(rows->arena, rows->fields[i]);
        // Where spaces separate the fields, "x (mm)" is still one heading.
        if (i > 0 && rows->separator == ' ' && (*name == '(' || *name == '['))
            name =
                arena_format(rows->arena, "%.200s %s", table->names[--table->column_count], name);
        table->units[table->column_count] = "";
        table->names[table->column_count++] = name;
    }
    NameIndex seen = {.arena = rows->arena};
    for (int column = 0; column < table->column_count; column++)
        if (*table->names[column] && name_index_add(&seen, table->names[column], column) != column)
            return REFUSE(report, table_header_origin(table),
                          "two columns are called '%s'; rename or remove one",
                          table->names[column]);
    table->unit_column = name_index_find(&seen, "unit");
    if (table->unit_column == NO_INDEX)
        table->unit_column = name_index_find(&seen, "units");
    return STATUS_OK;
}

static bool is_text_column(Arena *arena, const char *heading, const TableSchema *schema) {
    for (int k = 0; k < schema->column_count; k++)
        if (schema->columns[k].dimension == DIMENSION_NONE &&
            heading_match(arena, heading, &schema->columns[k]) != MATCH_NONE)
            return true;
    return heading_is_note(heading);
}

// A row of units has no number, and has a known unit or one in brackets. A column of names proves
// nothing, since an electrode may be called A or V. In a comment, every field must be a unit.
static bool is_unit_row(const RowScanner *rows, const Table *table, const TableSchema *schema) {
    bool has_quantities = false;
    for (int k = 0; schema && k < schema->column_count; k++)
        has_quantities |= schema->columns[k].dimension != DIMENSION_NONE;
    if (!has_quantities || rows->count > table->column_count)
        return false;
    int units = 0;
    for (int i = 0; i < rows->count; i++) {
        const char *field = rows->fields[i];
        if (table_is_quantity(field))
            return false;
        if (table_is_missing(field) || is_text_column(rows->arena, table->names[i], schema))
            continue;
        units += unit_is_known(heading_plain_unit(rows->arena, field)) ||
                 (!rows->comment && (*field == '(' || *field == '['));
    }
    return rows->comment ? units == table->column_count : units > 0;
}

// Rows are commented out on purpose, but a name such as #1 also starts with the comment sign.
static bool looks_like_data(const RowScanner *rows, const Table *table) {
    if (!rows->spaced_comment)
        return rows->has_separator &&
               (rows->separator != ' ' || rows->count == table->column_count);
    return rows->count == table->column_count && rows->count > 1 &&
           table_is_quantity(rows->fields[1]);
}

static Status add_row(const RowScanner *rows, Report *report, Table *table) {
    const InputLocation origin = {table->path, rows->line};
    size_t field_count = (size_t)table->row_count * table->column_count;
    if (rows->count > table->column_count)
        return REFUSE(report, origin,
                      "this row has %d fields, but the header on line %d has %d; %s", rows->count,
                      table->header_line, table->column_count,
                      rows->separator == ','
                          ? "name every column, and quote text and decimals that hold a comma"
                          : "name every column, and quote text that holds the separator");
    if (field_count > MOST_FIELDS)
        return REFUSE(report, origin, "the table is over the limit of %d fields", MOST_FIELDS);
    for (int column = 0; column < table->column_count; column++)
        PUSH(rows->arena, table->fields, field_count,
             column < rows->count ? rows->fields[column] : "");
    PUSH(rows->arena, table->lines, table->row_count, rows->line);
    return STATUS_OK;
}

static Status take_rows(RowScanner *rows, const TableSchema *schema, Report *report, Table *table) {
    int skipped = 0, first_skipped = 0;
    bool has_units = false;
    while (!rows->open_quote && rows_next(rows)) {
        if (table->row_count == 0 && !has_units && is_unit_row(rows, table, schema)) {
            for (int i = 0; i < rows->count; i++)
                table->units[i] = heading_plain_unit(rows->arena, rows->fields[i]);
            has_units = true;
        } else if (!rows->comment) {
            TRY(add_row(rows, report, table));
        } else if (looks_like_data(rows, table) && skipped++ == 0) {
            first_skipped = rows->line;
        }
    }
    if (rows->open_quote)
        return REFUSE(report, ((InputLocation){table->path, rows->line}),
                      "a quote is opened here and never closed; close or remove it");
    if (skipped > 0)
        report_warning(report, (InputLocation){table->path, first_skipped},
                       "this row starts with #, and is skipped as a comment%s; if it is data, put "
                       "its first field in double quotes",
                       skipped > 1 ? arena_format(rows->arena, " (%d rows in all)", skipped) : "");
    return STATUS_OK;
}

// Spreadsheets often end in a row of totals, which would pass for one more electrode, lead or run.
static void warn_of_totals(const Table *table, Report *report) {
    static const char *const words[] = {"total", "totals", "grand total", NULL};
    const Index last = table->row_count - 1;
    if (last > 0 && text_is_any(table_text(table, last, 0), words))
        report_warning(report, table_row_origin(table, last),
                       "the row '%s' is read like any other; remove it if it sums up the table",
                       table_text(table, last, 0));
}

static Status refuse_without_header(Arena *arena, const char *path, const TableSchema *schema,
                                    Report *report) {
    const char **headings = NULL;
    int count = 0;
    for (int k = 0; schema && k < schema->column_count; k++)
        PUSH(arena, headings, count, schema->columns[k].heading);
    return REFUSE(report, IN_FILE(path),
                  "there is no header%s%s; add a first row that names the columns",
                  count ? " with a column such as " : "", text_join(arena, headings, count));
}

static Status parse_in_place(Arena *arena, const char *path, char *text, const TableSchema *schema,
                             Report *report, Table *table) {
    *table = (Table){.path = path};
    if (!text[strspn(text, " \t\n")])
        return REFUSE(report, IN_FILE(path), "the file is empty; it needs a header and rows");
    const TableHeader header = table_find_header(arena, text, schema);
    if (header.width == 0)
        return refuse_without_header(arena, path, schema, report);
    table->separator = header.separator;
    table->header_line = header.line;
    table->preamble = lines_above(arena, text, header.line);
    RowScanner rows = {.arena = arena, .next = text, .separator = header.separator};
    TRY(take_header(&rows, report, table));
    TRY(take_rows(&rows, schema, report, table));
    warn_of_totals(table, report);
    table_find_decimal_mark(table, NULL);
    return STATUS_OK;
}

Status table_parse(Arena *arena, const char *path, const char *text, const TableSchema *schema,
                   Report *report, Table *table) {
    return parse_in_place(arena, path, arena_format(arena, "%s", text), schema, report, table);
}

Status table_read(Arena *arena, const char *path, InputLocation named_at, const TableSchema *schema,
                  Report *report, Table *table) {
    char *text;
    TRY(text_read(arena, path, named_at, LARGEST_FILE, report, &text));
    return parse_in_place(arena, path, text, schema, report, table);
}

void table_take_unit_row(Arena *arena, Table *table) {
    for (int column = 0; column < table->column_count; column++)
        table->units[column] = heading_plain_unit(arena, table_text(table, 0, column));
    table->fields += table->column_count;
    table->lines++;
    table->row_count--;
}

// Whether some number in the flagged columns has this mark, which is the character `sign`.
static bool has_mark(const Table *table, const bool *numeric, char sign, DecimalMark mark) {
    double number = 0;
    for (int column = 0; column < table->column_count; column++) {
        if (numeric ? !numeric[column] : heading_is_note(table->names[column]))
            continue;
        for (Index row = 0; row < table->row_count; row++) {
            const char *field = table_text(table, row, column);
            if (strchr(field, sign) && table_is_quantity(field) &&
                decimal_read(field, decimal_length(field), &number) == mark)
                return true;
        }
    }
    return false;
}

// Spreadsheets separate with semicolons where the comma is the decimal mark.
void table_find_decimal_mark(Table *table, const bool *numeric) {
    const bool commas = has_mark(table, numeric, ',', DECIMAL_COMMA);
    table->decimal_comma = table->separator == ';'
                               ? commas || has_mark(table, numeric, ',', DECIMAL_COMMA_OR_THOUSANDS)
                               : commas && !has_mark(table, numeric, '.', DECIMAL_POINT);
}

int table_find(const Table *table, const char *name) {
    for (int column = 0; column < table->column_count; column++)
        if (text_same(table->names[column], name))
            return column;
    return NO_INDEX;
}

const char *table_text(const Table *table, Index row, int column) {
    ASSERT(row >= 0 && row < table->row_count && column >= 0 && column < table->column_count);
    return table->fields[(size_t)row * table->column_count + column];
}

InputLocation table_row_origin(const Table *table, Index row) {
    return (InputLocation){table->path, table->lines[row]};
}

InputLocation table_header_origin(const Table *table) {
    return (InputLocation){table->path, table->header_line};
}

bool table_is_quantity(const char *field) {
    const size_t length = decimal_length(field);
    const char *unit = field + length + strspn(field + length, " ");
    double number = 0;
    return decimal_read(field, length, &number) != DECIMAL_INVALID &&
           (!*unit || unit_is_known(unit));
}

bool table_is_missing(const char *field) {
    static const char *const words[] = {"",     "nan",  "-nan", "na", "n/a", "#n/a", "#nv", "#n/d",
                                        "#n/b", "null", "none", "-",  "--",  "–",    "?",   NULL};
    return text_is_any(field, words);
}
