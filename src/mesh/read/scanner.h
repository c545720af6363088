// Reads the words and numbers of a text mesh file, and counts its lines for messages.
//
// A scanner borrows its text, and a copy of it reads ahead without moving the original. In the
// arguments, `what` and `things` describe the expected data to the user.
#pragma once

#include "base/text.h"

#define MAX_MESH_BYTES ((size_t)32 << 30)

typedef struct {
    const char *at, *end;
    InputLocation origin; // of `at`; a line of 0 is never counted up
    Report *report;
    bool by_rows; // words end at the line's end, and '#' starts a comment
} Scanner;

typedef struct {
    const char *start;
    size_t length; // 0 if there was no word
} Word;

Scanner scanner_create(Bytes bytes, const char *path, Report *report);
// Opens a file of rows at its first row, in any encoding. If that row ends in "BIN", as in Chaste's
// binary files, the bytes stay as they are and `binary` is set. NULL allows only text.
Status scan_open_rows(Arena *arena, const char *path, InputLocation named_at, Report *report,
                      Scanner *scanner, bool *binary);
// Converts a text file in any encoding, with any line ends, to UTF-8 with plain line feeds. A file
// with binary data only loses its byte-order mark. `bytes` must be a block of `arena`, and may be
// replaced.
Status scan_decode_text(Arena *arena, Bytes *bytes, const char *path, Report *report,
                        bool *converted);

Word scan_word(Scanner *scanner);
// Ignores letter case.
bool word_is(Word word, const char *text);
// The word as a string, shortened to suit a message.
const char *word_text(Arena *arena, Word word);
// Takes the next word only if it is this one.
bool scan_accept(Scanner *scanner, const char *text);
bool scan_has_word(Scanner *scanner);
// Moves to the start of the next line.
void scan_skip_line(Scanner *scanner);

// Refuses a word, or the lack of one, in the place of `what`, such as "a coordinate".
Status scan_refuse(const Scanner *scanner, Word found, const char *what);
Status scan_number(Scanner *scanner, const char *what, double *number);
Status scan_integer(Scanner *scanner, const char *what, int64_t low, int64_t high,
                    int64_t *integer);
// Reads the first `dimension` coordinates, and sets the others to 0.
Status scan_vector(Scanner *scanner, const char *what, int dimension, Vec3 *vector);
// Reads a header's count of `things`, such as "nodes". Refuses a count that is over the limit, or
// is more than the rest of the file can hold at `least_bytes` each.
Status scan_count(Scanner *scanner, const char *things, Index limit, size_t least_bytes,
                  Index *count);
// Takes the next `count` binary items of `size` bytes each.
Status scan_bytes(Scanner *scanner, const char *things, size_t count, size_t size,
                  const char **bytes);

// Moves to the next row that is not empty. Returns false if there is none.
bool scan_next_row(Scanner *scanner);
// How many words are left on the row, or 100 if there are more.
int scan_words_on_row(Scanner scanner);
// Moves to row `index` of the `count` rows that the header announced, and refuses its absence.
Status scan_row(Scanner *scanner, const char *things, Index index, Index count);
// Refuses any row after the `count` that the header announced.
Status scan_no_more_rows(Scanner *scanner, const char *things, Index count);
// Refuses anything that is left on the row.
Status scan_end_of_row(Scanner *scanner);
