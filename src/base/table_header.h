// Finds the separator of a table, and its header among the lines above the data.
#pragma once

#include "base/table_heading.h"

typedef struct {
    char separator;
    int line, width; // 0 if no header was found
} TableHeader;

// The header is the row that names the schema's columns. Where no columns are fixed and no heading
// is recognised, or the schema is NULL, it is the first row of full width.
TableHeader table_find_header(Arena *arena, const char *text, const TableSchema *schema);
