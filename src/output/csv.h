// Writes a CSV file, field by field. Start with `Csv csv = {.stream = stream}`.
#pragma once

#include "ecg/trace.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    bool in_row;
} Csv;

// Quotes the text where necessary. Text that a spreadsheet would run as a formula gets an
// apostrophe first.
void csv_text(Csv *csv, const char *text);
// Writes ten significant digits. A number that is not finite leaves its field empty.
void csv_number(Csv *csv, double number);
void csv_end_row(Csv *csv);

// Writes the header `time_ms,NAME,...` and all rows.
void csv_write_trace(FILE *stream, const Trace *trace);

// Removes the apostrophe that csv_text may have put before a field.
const char *csv_original_text(const char *field);
