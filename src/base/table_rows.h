// Splits CSV text into rows of fields. It serves table.c and table_header.c only.
#pragma once

#include "base/arena.h"

typedef struct {
    Arena *arena;
    char *next;     // the text that is left, which is cut up in place
    char separator; // a space stands for any run of spaces and tabs
    int lines_read;
    // The row that was read last. Empty fields at its end are not counted.
    const char **fields;
    int count, line;
    bool has_separator;
    bool comment;        // it starts with #, which is left out of the first field
    bool spaced_comment; // a space follows the #
    bool open_quote;     // a quote in it is never closed
} RowScanner;

// Reads the next row that is not empty. Returns false at the end of the text.
bool rows_next(RowScanner *rows);
// A field without the single quotes in which PhysioNet's tools put headings and times.
const char *rows_unquote_single(Arena *arena, const char *field);
