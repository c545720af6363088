#include "base/table_rows.h"

#include "base/text.h"

#include <string.h>

static bool separates(const RowScanner *rows, char c) {
    return c == rows->separator || (rows->separator == ' ' && c == '\t');
}

static void skip_blanks(RowScanner *rows) {
    while (*rows->next == ' ' || (*rows->next == '\t' && rows->separator != '\t'))
        rows->next++;
}

// Copies what stands between quotes to `out`, and returns the end of the copy.
static char *unquote(RowScanner *rows, char *out) {
    for (rows->next++; *rows->next; rows->next++) {
        if (*rows->next == '"' && *++rows->next != '"')
            return out;
        rows->lines_read += *rows->next == '\n';
        *out++ = *rows->next;
    }
    rows->open_quote = true;
    return out;
}

// Returns whether another field follows in the row.
static bool read_field(RowScanner *rows) {
    skip_blanks(rows);
    char *field = rows->next, *out = field;
    if (*field == '"' && !rows->comment)
        out = unquote(rows, out);
    while (*rows->next && *rows->next != '\n' && !separates(rows, *rows->next))
        *out++ = *rows->next++;
    const char ending = *rows->next;
    rows->next += ending != '\0';
    *out = '\0';
    PUSH(rows->arena, rows->fields, rows->count, text_trim(field));
    return separates(rows, ending);
}

// Spreadsheets write their errors without quotes, and in the user's language: #N/A, #REF!, #DIV/0!,
// #WERT!, #NAME?, or ### for a number that does not fit. Such a row is data, not a comment.
static bool starts_with_error_value(const RowScanner *rows) {
    static const char *const not_available[] = {"#N/A", "#NV", "#N/D", "#N/B"};
    const char *text = rows->next;
    const size_t length = strcspn(text, (const char[]){rows->separator, ' ', '\t', '\n', '\0'});
    if (!separates(rows, text[length]) || length < 3)
        return false;
    for (int i = 0; i < LENGTH(not_available); i++)
        if (strlen(not_available[i]) == length && strncmp(text, not_available[i], length) == 0)
            return true;
    if (strspn(text, "#") == length)
        return rows->separator != ' ' && strspn(text + length + 1, "+-.0123456789") > 0;
    return strchr("!?", text[length - 1]) && strcspn(text, "abcdefghijklmnopqrstuvwxyz") >= length;
}

// A row of dashes underlines a header, or says that no column has a unit.
static bool is_rule(const RowScanner *rows) {
    for (int i = 0; i < rows->count; i++)
        if (rows->fields[i][strspn(rows->fields[i], "-:")])
            return false;
    return true;
}

bool rows_next(RowScanner *rows) {
    rows->count = 0;
    while (rows->count == 0 && *rows->next) {
        rows->line = ++rows->lines_read;
        skip_blanks(rows);
        if (strncmp(rows->next, "```", 3) == 0) // the fence of a table that is copied from Markdown
            rows->next += strcspn(rows->next, "\n");
        rows->comment = *rows->next == '#' && !starts_with_error_value(rows);
        rows->next += rows->comment;
        rows->spaced_comment = rows->comment && (*rows->next == ' ' || *rows->next == '#');
        while (read_field(rows))
            continue;
        rows->has_separator = rows->count > 1;
        while (rows->count > 0 && !*rows->fields[rows->count - 1])
            rows->count--;
        if (is_rule(rows) && !rows->open_quote)
            rows->count = 0;
    }
    return rows->count > 0;
}

const char *rows_unquote_single(Arena *arena, const char *field) {
    const size_t length = strlen(field);
    // Before one of these characters, an apostrophe keeps a spreadsheet from running a formula.
    if (length < 2 || field[0] != '\'' || field[length - 1] != '\'' || strchr("=+-@", field[1]))
        return field;
    return text_trim(arena_format(arena, "%.*s", (int)length - 2, field + 1));
}
