#include "mesh/read/scanner.h"

#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_QUOTE = 60, SAFE_DIGITS = 18 };

Scan scan_over(Bytes bytes, const char *path, Report *report) {
    return (Scan){bytes.data, bytes.data + bytes.size, {path, 1}, report, false};
}

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static void count_line(Scan *scan) {
    scan->origin.line += scan->origin.line > 0 && scan->origin.line < INT32_MAX;
}

bool scan_has_word(Scan *scan) {
    for (; scan->at < scan->end && is_blank(*scan->at); scan->at++)
        if (*scan->at == '\n') {
            if (scan->by_rows)
                return false;
            count_line(scan);
        }
    return scan->at < scan->end && !(scan->by_rows && *scan->at == '#');
}

Word scan_word(Scan *scan) {
    if (!scan_has_word(scan))
        return (Word){scan->at, 0};
    const char *start = scan->at;
    while (scan->at < scan->end && !is_blank(*scan->at) && !(scan->by_rows && *scan->at == '#'))
        scan->at++;
    return (Word){start, (size_t)(scan->at - start)};
}

bool word_is(Word word, const char *text) {
    char copy[LONGEST_QUOTE + 1] = "";
    if (word.length != strlen(text) || word.length > LONGEST_QUOTE)
        return false;
    memcpy(copy, word.start, word.length);
    return text_same(copy, text);
}

const char *word_text(Arena *arena, Word word) {
    const int length = word.length < LONGEST_QUOTE ? (int)word.length : LONGEST_QUOTE;
    char *text = NEW(arena, char, length + 1);
    for (int i = 0; i < length; i++)
        text[i] = word.start[i] >= ' ' && word.start[i] <= '~' ? word.start[i] : '?';
    return text;
}

bool scan_accept(Scan *scan, const char *text) {
    Scan ahead = *scan;
    const bool found = word_is(scan_word(&ahead), text);
    if (found)
        *scan = ahead;
    return found;
}

void scan_skip_line(Scan *scan) {
    const char *newline = memchr(scan->at, '\n', (size_t)(scan->end - scan->at));
    scan->at = newline ? newline + 1 : scan->end;
    if (newline)
        count_line(scan);
}

bool scan_next_row(Scan *scan) {
    do
        scan_skip_line(scan);
    while (scan->at < scan->end && !scan_has_word(scan));
    return scan->at < scan->end;
}

static bool start_rows(Bytes bytes, const char *path, Report *report, Scan *scan) {
    *scan = scan_over(bytes, path, report);
    scan->by_rows = true;
    return scan_has_word(scan) || scan_next_row(scan);
}

static bool row_is_binary(Scan scan) {
    Word last = {scan.at, 0};
    while (scan_has_word(&scan))
        last = scan_word(&scan);
    return word_is(last, "BIN");
}

Status scan_open_rows(Arena *arena, const char *path, Origin named_at, Report *report, Scan *scan,
                      bool *binary) {
    Bytes bytes;
    TRY(file_read(arena, path, named_at, MAX_MESH_BYTES, report, &bytes));
    if (binary) {
        *binary = start_rows(bytes, path, report, scan) && row_is_binary(*scan);
        if (*binary)
            return STATUS_OK;
    }
    char *text;
    TRY(text_decode(arena, bytes, path, report, &text));
    arena_release(bytes.data);
    if (!start_rows((Bytes){text, strlen(text)}, path, report, scan))
        return REFUSE(report, IN_FILE(path), "the file is empty; export it again");
    return STATUS_OK;
}

Status scan_undo_editing(Arena *arena, Bytes *bytes, const char *path, Report *report,
                         bool *converted) {
    const unsigned char *start = (const unsigned char *)bytes->data;
    const bool wide = bytes->size >= 2 && (start[0] >= 0xfe || !start[0] || !start[1]);
    *converted = wide || (!memchr(start, '\n', bytes->size) && memchr(start, '\r', bytes->size) &&
                          !memchr(start, 0, bytes->size));
    if (*converted) {
        char *text;
        TRY(text_decode(arena, *bytes, path, report, &text));
        *bytes = (Bytes){text, strlen(text)};
    }
    if (strncmp(bytes->data, "\xef\xbb\xbf", 3) == 0)
        *bytes = (Bytes){bytes->data + 3, bytes->size - 3};
    return STATUS_OK;
}

Status scan_refuse(const Scan *scan, Word found, const char *what) {
    Report *report = scan->report;
    if (found.length == 0 && scan->at == scan->end)
        return REFUSE(report, scan->origin,
                      "the data end where %s should be, so the file is cut off; copy or export it "
                      "again",
                      what);
    if (found.length == 0)
        return REFUSE(report, scan->origin, "the line ends where %s should be; complete it", what);
    return REFUSE(report, scan->origin, "expected %s, but found '%s'; %s", what,
                  word_text(report->arena, found),
                  memchr(found.start, ',', found.length)
                      ? "write decimal points, and spaces between the numbers"
                      : "correct it, or export the file again");
}

static bool word_to_number(Word word, double *number) {
    if (word.length == 0 || word.length > LONGEST_NUMBER)
        return false;
    // Most words of a mesh are short whole numbers.
    int64_t whole = 0;
    size_t i = 0;
    for (; i < word.length && i < SAFE_DIGITS && word.start[i] >= '0' && word.start[i] <= '9'; i++)
        whole = 10 * whole + (word.start[i] - '0');
    *number = (double)whole;
    if (i == word.length)
        return true;
    char text[LONGEST_NUMBER + 1];
    for (i = 0; i < word.length; i++) // Fortran writes 1.5D+00
        text[i] = word.start[i] == 'D' || word.start[i] == 'd' ? 'e' : word.start[i];
    text[i] = '\0';
    return strlen(text) == word.length && text_to_number(text, number);
}

Status scan_number(Scan *scan, const char *what, double *number) {
    const Word word = scan_word(scan);
    return word_to_number(word, number) ? STATUS_OK : scan_refuse(scan, word, what);
}

Status scan_integer(Scan *scan, const char *what, int64_t low, int64_t high, int64_t *integer) {
    const Word word = scan_word(scan);
    double number = 0;
    if (!word_to_number(word, &number) || number != floor(number) || fabs(number) >= 0x1p53 ||
        (int64_t)number < low || (int64_t)number > high)
        return scan_refuse(scan, word, what);
    *integer = (int64_t)number;
    return STATUS_OK;
}

Status scan_vector(Scan *scan, const char *what, int dimension, Vec3 *vector) {
    *vector = (Vec3){{0}};
    for (int k = 0; k < dimension; k++)
        TRY(scan_number(scan, what, &vector->x[k]));
    return STATUS_OK;
}

static Status check_room(const Scan *scan, const char *things, double count, size_t size) {
    const size_t left = (size_t)(scan->end - scan->at);
    if (count * (double)size > (double)left)
        return REFUSE(scan->report, scan->origin,
                      "the header claims %.15g %s, but only %zu bytes follow, so the file is cut "
                      "off or damaged; copy or export it again",
                      count, things, left);
    return STATUS_OK;
}

Status scan_count(Scan *scan, const char *things, Index limit, size_t least_bytes, Index *count) {
    const Word word = scan_word(scan);
    double claimed = 0;
    if (!word_to_number(word, &claimed) || claimed < 0 || claimed != floor(claimed))
        return scan_refuse(scan, word,
                           arena_format(scan->report->arena, "the number of %s", things));
    TRY(check_room(scan, things, claimed, least_bytes));
    if (claimed > limit)
        return REFUSE(scan->report, scan->origin,
                      "the header claims %.15g %s, over the limit of %d; use a coarser mesh",
                      claimed, things, limit);
    *count = (Index)claimed;
    return STATUS_OK;
}

Status scan_bytes(Scan *scan, const char *things, size_t count, size_t size, const char **bytes) {
    TRY(check_room(scan, things, (double)count, size));
    *bytes = scan->at;
    scan->at += count * size;
    scan->origin.line = 0; // lines mean nothing in binary data
    return STATUS_OK;
}

int scan_words_on_row(Scan scan) {
    int count = 0;
    while (count < 100 && scan_word(&scan).length > 0)
        count++;
    return count;
}

Status scan_row(Scan *scan, const char *things, Index index, Index count) {
    if (!scan_next_row(scan))
        return REFUSE(scan->report, IN_FILE(scan->origin.file),
                      "the header claims %d %s, but the file ends after %d, so it is cut off; copy "
                      "or export it again",
                      count, things, index);
    return STATUS_OK;
}

Status scan_no_more_rows(Scan *scan, const char *things, Index count) {
    if (scan_next_row(scan))
        return REFUSE(scan->report, scan->origin,
                      "the header claims %d %s, but more rows follow; correct the count", count,
                      things);
    return STATUS_OK;
}

Status scan_end_of_row(Scan *scan) {
    const Word word = scan_word(scan);
    return word.length == 0 ? STATUS_OK : scan_refuse(scan, word, "the end of the line");
}
