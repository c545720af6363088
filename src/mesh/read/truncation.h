// Detects a text file that is cut off within its last line.
//
// The counts in a header show that rows are missing, but "1.25" cut to "1.2", or the tag 200 cut to
// 20, is still a number. Such a file lacks its final line end. So do many complete files, which is
// why the last number is compared with those before it.
#pragma once

#include "mesh/read/scanner.h"

typedef enum { LAST_NUMBER_REAL, LAST_NUMBER_NODE, LAST_NUMBER_TAG } LastNumber;

// `values` stands at the header row of a file of rows, or else at the first value of an array, and
// ends where the file does. If the final line end is missing, the file is refused when the earlier
// values show that the last is cut, and draws a warning when they leave that open.
Status truncation_check(Scanner values, LastNumber kind);
