// Numbers as they are written in different countries: 1234.5, 1234,5, 1,234.5 and 1 234,5.
#pragma once

#include "base/types.h"

// Which decimal mark a number shows.
typedef enum {
    DECIMAL_INVALID, // the text is not a finite number
    DECIMAL_UNMARKED,
    DECIMAL_POINT,
    DECIMAL_COMMA,
    DECIMAL_POINT_OR_THOUSANDS, // 1.234, whose meaning only the rest of the file can tell
    DECIMAL_COMMA_OR_THOUSANDS, // 1,234, likewise
} DecimalMark;

// How many bytes at the start of the text look like one number; 0 if none do.
size_t decimal_length(const char *text);
// Reads the first `length` bytes. A mark that may also group thousands is read as a decimal mark.
DecimalMark decimal_read(const char *text, size_t length, double *number);
