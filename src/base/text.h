// Reading files and handling their text, whatever system or editor they were saved with. Results
// live in the given arena, and no call is collective.
#pragma once

#include "base/report.h"

typedef struct {
    char *data; // followed by a NUL
    size_t size;
} Bytes;

// Reads a regular file of at most `limit` bytes. `named_at` is where the user gave the path.
Status file_read(Arena *arena, const char *path, InputLocation named_at, size_t limit,
                 Report *report, Bytes *bytes);
// The same, decoded to UTF-8 with \n line ends, whatever encoding and line ends it had.
Status text_read(Arena *arena, const char *path, InputLocation named_at, size_t limit,
                 Report *report, char **text);

// A copy of UTF-8 text in Windows-1252; or unchanged, if that code page lacks one of its letters.
const char *text_in_windows_1252(Arena *arena, const char *text);
// Decodes UTF-8, UTF-16, UTF-32 or else Windows-1252 in the same way. Refuses bytes that are no
// text.
Status text_decode(Arena *arena, Bytes bytes, const char *path, Report *report, char **text);

// Cuts the next line off `*cursor`, in place. Returns NULL at the end of the text.
char *text_next_line(char **cursor);
// Removes white space at both ends, in place.
char *text_trim(char *text);
// Puts ASCII letters in lower case, in place.
char *text_lower(char *text);
// Whether two texts are equal when the case of ASCII letters is ignored.
bool text_same(const char *a, const char *b);
// Whether the text begins with `start`, in any letter case.
bool text_starts_with(const char *text, const char *start);
// Whether the text is one of the words, in any letter case. The list ends in NULL.
bool text_is_any(const char *text, const char *const *words);
// True if the whole text is one finite number. The caller's locale plays no part.
bool text_to_number(const char *text, double *number);
// The candidate that `word` is most likely a misspelling of, or NULL.
const char *text_nearest(const char *word, const char *const *candidates, int count);
// "did you mean 'x'?" if a candidate is near `word`, else "choose from a, b, c".
char *text_suggest(Arena *arena, const char *word, const char *const *candidates, int count);
// The number of words in a list that ends in NULL.
int text_count(const char *const *words);
// Joins the words as in "a, b, c", or with another separator.
char *text_join(Arena *arena, const char *const *words, int count);
char *text_join_with(Arena *arena, const char *separator, const char *const *words, int count);
// Prints a paragraph to fit a terminal, without its backticks.
void text_wrap(FILE *out, int indent, const char *text);

// Resolves a relative `path` against the folder that contains `file`.
char *path_beside(Arena *arena, const char *file, const char *path);
// What follows the last dot of the last component; "" if nothing does.
const char *path_extension(const char *path);
// The last component without its extension.
char *path_stem(Arena *arena, const char *path);
