// The one reader of CSV files, as spreadsheets, instruments and people write them. Commas,
// semicolons, tabs, bars or spaces separate the fields. Lines above the header, empty rows and
// lines that start with # are skipped. table_column.h reads columns of numbers with their units.
// No call is collective, and a Table lives in the arena that it was read into.
#pragma once

#include "base/report.h"
#include "base/table_heading.h"

typedef struct {
    const char *path;
    const char *preamble; // the text above the header
    char separator;
    int column_count, header_line;
    int unit_column; // the one called "unit" or "units", or NO_INDEX
    Index row_count;
    const char **names;  // the headings of the columns
    const char **units;  // of each column, from a row of units; "" where that gives none
    const char **fields; // row after row, unquoted and trimmed
    int *lines;          // of each row in the file
    bool decimal_comma;  // the numbers show that 1,234 has a decimal comma
} Table;

// `named_at` is where the user gave the path. The schema may be NULL. If it has numeric columns, a
// row of units under the header is recognised.
Status table_read(Arena *arena, const char *path, InputLocation named_at, const TableSchema *schema,
                  Report *report, Table *table);
// The same for text in memory, such as an asset. `path` is for messages.
Status table_parse(Arena *arena, const char *path, const char *text, const TableSchema *schema,
                   Report *report, Table *table);

// For a reader that knows its columns only once it has the header: makes the first row the row of
// units, and judges the decimal mark from the columns that are flagged as numeric (NULL for all).
void table_take_unit_row(Arena *arena, Table *table);
void table_find_decimal_mark(Table *table, const bool *numeric);

// Letter case plays no part. NO_INDEX if there is no such column.
int table_find(const Table *table, const char *name);
const char *table_text(const Table *table, Index row, int column);
InputLocation table_row_origin(const Table *table, Index row);
InputLocation table_header_origin(const Table *table);
// Whether a field is a number, with or without a known unit.
bool table_is_quantity(const char *field);
// Whether a field says that a value is missing: it is empty, or NaN, NA, #N/A or the like.
bool table_is_missing(const char *field);
