// Reads the words and numbers of a mesh file, and keeps count of its lines.
#pragma once

#include "base/text.h"

#define MAX_MESH_BYTES ((size_t)32 << 30)

typedef struct {
    const char *at, *end;
    Origin origin; // of `at`; the line stays 0 if it starts so
    Report *report;
    bool by_rows; // no word is taken from a later line, and '#' starts a comment
} Scan;

typedef struct {
    const char *start;
    size_t length; // 0 if there was no word
} Word;

Scan scan_over(Bytes bytes, const char *path, Report *report);
// Opens a file of rows at its first row, in any encoding. If that row ends in "BIN", as in Chaste's
// binary files, the bytes stay as they are and `binary` is set. NULL allows only text.
Status scan_open_rows(Arena *arena, const char *path, Origin named_at, Report *report, Scan *scan,
                      bool *binary);
// For formats that may hold binary data: drops a byte-order mark, and converts the file only if
// it is in UTF-16 or UTF-32, or ends its lines with returns alone.
Status scan_undo_editing(Arena *arena, Bytes *bytes, const char *path, Report *report,
                         bool *converted);

Word scan_word(Scan *scan);
// Letter case plays no part.
bool word_is(Word word, const char *text);
// Cut to a length that suits a message.
const char *word_text(Arena *arena, Word word);
// Takes the next word only if it is this one.
bool scan_accept(Scan *scan, const char *text);
bool scan_has_word(Scan *scan);
// To the start of the next line.
void scan_skip_line(Scan *scan);

// Refuses a word, or the lack of one, in the place of `what`, such as "a coordinate".
Status scan_refuse(const Scan *scan, Word found, const char *what);
Status scan_number(Scan *scan, const char *what, double *number);
Status scan_integer(Scan *scan, const char *what, int64_t low, int64_t high, int64_t *integer);
// The first `dimension` coordinates; the others are 0.
Status scan_vector(Scan *scan, const char *what, int dimension, Vec3 *vector);
// A header's count of `things`, such as "nodes". Refuses one that is over the limit, or more than
// the rest of the file can hold at `least_bytes` each.
Status scan_count(Scan *scan, const char *things, Index limit, size_t least_bytes, Index *count);
// The next `count` items of `size` bytes.
Status scan_bytes(Scan *scan, const char *things, size_t count, size_t size, const char **bytes);

// Leaves this row for the next one that is not empty. False if there is none.
bool scan_next_row(Scan *scan);
// How many words are left on the row, or 100 if there are more.
int scan_words_on_row(Scan scan);
// Goes on to row `index` of the `count` that a header promised.
Status scan_row(Scan *scan, const char *things, Index index, Index count);
Status scan_no_more_rows(Scan *scan, const char *things, Index count);
// Refuses anything that is left on the row.
Status scan_end_of_row(Scan *scan);
