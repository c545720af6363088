// The reference page of the case file, which is generated from the table of keys.
#pragma once

#include "base/report.h"

typedef enum { STYLE_TERMINAL, STYLE_MARKDOWN } ReferenceStyle;

// Writes the syntax of case files and the list of sections. In Markdown, all keys follow.
void reference_write(Arena *arena, ReferenceStyle style, FILE *out);
// Writes the keys of one kind of section. Refuses an unknown kind.
Status reference_write_section(Arena *arena, const char *kind, ReferenceStyle style, FILE *out,
                               Report *report);
