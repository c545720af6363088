// Steps through the numbers of a .msh file, in text or in binary.
#pragma once

#include "base/text.h"

typedef struct {
    const char *path;
    Report *report;
    char *start, *at, *end;
    bool binary, swapped;
    const char *section; // that is being read, for messages
} MshScanner;

// The line, if the file is text.
Origin msh_origin(const MshScanner *scanner);
// "the mesh is damaged in $Nodes: CAUSE", with the remedy.
Status msh_refuse_damaged(const MshScanner *scanner, const char *cause);
// Passes over white space, and tells whether anything follows.
bool msh_has_more(MshScanner *scanner);
// Gives the rest of the line, without the white space at its end.
Bytes msh_line(MshScanner *scanner);
// In text, refuses a line that goes on.
Status msh_end_line(MshScanner *scanner);

// `size` is the number of bytes in a binary file: 4 or 8.
Status msh_integer(MshScanner *scanner, int size, int64_t *value);
Status msh_skip_integers(MshScanner *scanner, int size, int64_t count);
// Overwrites it with 0.
Status msh_blank_integer(MshScanner *scanner, int size);
// They must be finite.
Status msh_skip_reals(MshScanner *scanner, int64_t count);
// Reads a number of `things`, and refuses more than `limit`, or than the file has room for.
Status msh_count(MshScanner *scanner, int size, const char *things, int64_t limit, int64_t *count);
