// Each separator is tried in turn on the start of the text, and the one that gives the most
// convincing header wins.
#include "base/table_header.h"

#include "base/decimal.h"
#include "base/table_rows.h"
#include "base/text.h"
#include "base/units.h"

#include <string.h>

// The header is looked for in this much of the text.
enum { SAMPLE_BYTES = 1 << 20, SAMPLE_ROWS = 200 };

// A row that names some of the columns of the schema.
typedef struct {
    TableHeader header;
    int matches;
    int numeric_column; // the first that is meant to hold numbers, or NO_INDEX
    bool comment, has_separator;
    bool has_data; // a number stands below its numeric column
} HeaderCandidate;

static HeaderCandidate judge_row(const RowScanner *rows, const TableSchema *schema) {
    HeaderCandidate row = {{rows->separator, rows->line, rows->count},
                           0,
                           NO_INDEX,
                           rows->comment,
                           rows->has_separator,
                           false};
    for (int i = 0; i < rows->count; i++) {
        const char *text = rows_unquote_single(rows->arena, rows->fields[i]);
        row.matches += schema->is_heading && schema->is_heading(rows->arena, text);
        for (int k = 0; k < schema->column_count; k++) {
            if (heading_match(rows->arena, text, &schema->columns[k]) < MATCH_WRONG_UNIT)
                continue;
            row.matches++;
            if (row.numeric_column == NO_INDEX && schema->columns[k].dimension != DIMENSION_NONE)
                row.numeric_column = i;
        }
    }
    return row;
}

// Whether a later row is the header, so that the earlier one is a line such as "Time,10:30" or
// "Name,Subject 7". A header in a comment, as NumPy writes it, counts where there is no other.
static bool displaces(HeaderCandidate later, HeaderCandidate earlier) {
    if (later.matches == 0 || earlier.matches == 0)
        return later.matches > 0;
    if (later.comment != earlier.comment)
        return earlier.comment;
    return later.matches >= earlier.matches && (later.comment || later.numeric_column != NO_INDEX ||
                                                later.header.width > earlier.header.width);
}

static bool is_data_of(HeaderCandidate candidate, const RowScanner *rows) {
    if (rows->comment || candidate.numeric_column == NO_INDEX ||
        candidate.numeric_column >= rows->count)
        return false;
    const char *field = rows_unquote_single(rows->arena, rows->fields[candidate.numeric_column]);
    const size_t length = decimal_length(field);
    const char *rest = field + length + strspn(field + length, " ");
    return length > 0 && (!*rest || *rest == ':' || unit_is_known(rest));
}

// The search ends at the first row of data, so that no data is ever taken for a title.
static HeaderCandidate header_by_name(RowScanner *rows, const TableSchema *schema) {
    HeaderCandidate best = {.numeric_column = NO_INDEX};
    for (int i = 0; i < SAMPLE_ROWS && !best.has_data && rows_next(rows); i++) {
        const HeaderCandidate row = judge_row(rows, schema);
        best.has_data = is_data_of(best, rows) && row.matches <= best.matches;
        if (!best.has_data && displaces(row, best))
            best = row;
    }
    return best;
}

// Spaces also stand within headings, so a header is not better for being cut up at them.
static bool is_better_named(HeaderCandidate a, HeaderCandidate b) {
    if (a.matches == 0 || b.matches == 0)
        return a.matches > 0;
    if (a.comment != b.comment && !a.has_data == !b.has_data)
        return b.comment;
    if (a.header.separator == ' ' && b.header.width > 1)
        return a.has_data && !b.has_data && a.header.line > b.header.line;
    if (a.has_data != b.has_data && a.header.line != b.header.line)
        return a.has_data;
    return a.matches != b.matches ? a.matches > b.matches : a.header.width > b.header.width;
}

// The first row that is at least as wide as most rows are. Its width counts as 1 if most rows lack
// the separator.
static TableHeader header_by_width(RowScanner *rows) {
    TableHeader seen[SAMPLE_ROWS];
    int count = 0, usual = 0, most_votes = 0, separated = 0;
    while (count < SAMPLE_ROWS && rows_next(rows)) {
        if (rows->comment)
            continue;
        seen[count++] = (TableHeader){rows->separator, rows->line, rows->count};
        separated += rows->has_separator;
    }
    for (int i = 0; i < count; i++) {
        int votes = 0;
        for (int j = 0; j < count; j++)
            votes += seen[j].width == seen[i].width;
        if (votes > most_votes || (votes == most_votes && seen[i].width > usual)) {
            most_votes = votes;
            usual = seen[i].width;
        }
    }
    for (int i = 0; i < count; i++)
        if (seen[i].width >= usual)
            return (TableHeader){rows->separator, seen[i].line,
                                 2 * separated >= count ? seen[i].width : 1};
    return (TableHeader){0};
}

// Decimal commas split the rows but not the header. So of two separators that split the rows, the
// one that finds the earlier header is right.
static bool is_better_unnamed(TableHeader a, TableHeader b) {
    return a.width < 2 || b.width < 2 || a.line == b.line ? a.width > b.width : a.line < b.line;
}

static RowScanner scan_sample(Arena *parent, const char *text, char separator) {
    Arena *arena = arena_create(parent);
    return (RowScanner){.arena = arena,
                        .next = arena_format(arena, "%.*s", SAMPLE_BYTES, text),
                        .separator = separator};
}

TableHeader table_find_header(Arena *arena, const char *text, const TableSchema *schema) {
    const bool fixed_columns = schema && schema->column_count > 0;
    HeaderCandidate named = {0};
    for (const char *mark = fixed_columns ? ",;\t| " : ",;\t|"; schema && *mark; mark++) {
        RowScanner rows = scan_sample(arena, text, *mark);
        const HeaderCandidate candidate = header_by_name(&rows, schema);
        if (is_better_named(candidate, named))
            named = candidate;
        arena_destroy(rows.arena);
    }
    // A single column has no separator, so a comma in it belongs to a number or a list.
    if (named.header.width == 1 && named.header.separator == ',' && !named.has_separator)
        named.header.separator = '\t';
    if (named.matches > 0 || fixed_columns)
        return named.header;
    TableHeader best = {0};
    for (const char *mark = ",;\t|"; *mark; mark++) {
        RowScanner rows = scan_sample(arena, text, *mark);
        const TableHeader header = header_by_width(&rows);
        if (is_better_unnamed(header, best))
            best = header;
        arena_destroy(rows.arena);
    }
    return best;
}
