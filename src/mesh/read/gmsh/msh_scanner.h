// Reads the numbers of a .msh file, in text or in binary. It borrows the file's bytes.
#pragma once

#include "base/text.h"

typedef struct {
    const char *path;
    Report *report;
    char *start, *at, *end;
    bool binary, swapped;
    const char *section; // the one being read, for messages
} MshScanner;

// The file, with the current line if it is text.
InputLocation msh_origin(const MshScanner *scanner);
// Refuses with "the mesh is damaged in $Nodes: CAUSE", or as cut off if the file has ended.
Status msh_refuse_damaged(const MshScanner *scanner, const char *cause);
// Skips white space, and tells whether anything follows.
bool msh_has_more(MshScanner *scanner);
// Gives the rest of the line, without the white space at its end.
Bytes msh_line(MshScanner *scanner);
// In a text file, refuses anything that is left on the line.
Status msh_end_line(MshScanner *scanner);

// `size` is the number of bytes in a binary file: 4 or 8.
Status msh_integer(MshScanner *scanner, int size, int64_t *value);
Status msh_skip_integers(MshScanner *scanner, int size, int64_t count);
// Overwrites the next integer with 0, in the file's bytes.
Status msh_blank_integer(MshScanner *scanner, int size);
// Refuses any that is not finite.
Status msh_skip_reals(MshScanner *scanner, int64_t count);
// Reads a number of `things`, and refuses more than `limit`, or than the file has room for.
Status msh_count(MshScanner *scanner, int size, const char *things, int64_t limit, int64_t *count);
