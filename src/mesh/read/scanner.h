// Reads the words and numbers of a mesh file, and keeps count of its lines.
#pragma once

#include "base/text.h"

#define MAX_MESH_BYTES ((size_t)32 << 30)

typedef struct {
    const char *at, *end;
    Origin origin; // of `at`; the line stays 0 if it starts so
    Report *report;
    bool by_rows; // no word is taken from a later line, and '#' starts a comment
} Scanner;

typedef struct {
    const char *start;
    size_t length; // 0 if there was no word
} Word;

Scanner scanner_create(Bytes bytes, const char *path, Report *report);
// Opens a file of rows at its first row, in any encoding. If that row ends in "BIN", as in Chaste's
// binary files, the bytes stay as they are and `binary` is set. NULL allows only text.
Status scan_open_rows(Arena *arena, const char *path, Origin named_at, Report *report,
                      Scanner *scanner, bool *binary);
// For formats that may hold binary data: drops a byte-order mark, and converts the file only if
// it is in UTF-16 or UTF-32, or ends its lines with returns alone.
Status scan_decode_text(Arena *arena, Bytes *bytes, const char *path, Report *report,
                        bool *converted);

Word scan_word(Scanner *scanner);
// Letter case plays no part.
bool word_is(Word word, const char *text);
// Cut to a length that suits a message.
const char *word_text(Arena *arena, Word word);
// Takes the next word only if it is this one.
bool scan_accept(Scanner *scanner, const char *text);
bool scan_has_word(Scanner *scanner);
// To the start of the next line.
void scan_skip_line(Scanner *scanner);

// Refuses a word, or the lack of one, in the place of `what`, such as "a coordinate".
Status scan_refuse(const Scanner *scanner, Word found, const char *what);
Status scan_number(Scanner *scanner, const char *what, double *number);
Status scan_integer(Scanner *scanner, const char *what, int64_t low, int64_t high,
                    int64_t *integer);
// The first `dimension` coordinates; the others are 0.
Status scan_vector(Scanner *scanner, const char *what, int dimension, Vec3 *vector);
// A header's count of `things`, such as "nodes". Refuses one that is over the limit, or more than
// the rest of the file can hold at `least_bytes` each.
Status scan_count(Scanner *scanner, const char *things, Index limit, size_t least_bytes,
                  Index *count);
// The next `count` items of `size` bytes.
Status scan_bytes(Scanner *scanner, const char *things, size_t count, size_t size,
                  const char **bytes);

// Leaves this row for the next one that is not empty. False if there is none.
bool scan_next_row(Scanner *scanner);
// How many words are left on the row, or 100 if there are more.
int scan_words_on_row(Scanner scanner);
// Goes on to row `index` of the `count` that a header promised.
Status scan_row(Scanner *scanner, const char *things, Index index, Index count);
Status scan_no_more_rows(Scanner *scanner, const char *things, Index count);
// Refuses anything that is left on the row.
Status scan_end_of_row(Scanner *scanner);
