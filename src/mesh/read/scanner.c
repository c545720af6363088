#include "mesh/read/scanner.h"

#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_QUOTE = 60, SAFE_DIGITS = 18 };

Scanner scanner_create(Bytes bytes, const char *path, Report *report) {
    return (Scanner){bytes.data, bytes.data + bytes.size, {path, 1}, report, false};
}

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static void count_line(Scanner *scanner) {
    scanner->origin.line += scanner->origin.line > 0 && scanner->origin.line < INT32_MAX;
}

bool scan_has_word(Scanner *scanner) {
    for (; scanner->at < scanner->end && is_blank(*scanner->at); scanner->at++)
        if (*scanner->at == '\n') {
            if (scanner->by_rows)
                return false;
            count_line(scanner);
        }
    return scanner->at < scanner->end && !(scanner->by_rows && *scanner->at == '#');
}

Word scan_word(Scanner *scanner) {
    if (!scan_has_word(scanner))
        return (Word){scanner->at, 0};
    const char *start = scanner->at;
    while (scanner->at < scanner->end && !is_blank(*scanner->at) &&
           !(scanner->by_rows && *scanner->at == '#'))
        scanner->at++;
    return (Word){start, (size_t)(scanner->at - start)};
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

bool scan_accept(Scanner *scanner, const char *text) {
    Scanner ahead = *scanner;
    const bool found = word_is(scan_word(&ahead), text);
    if (found)
        *scanner = ahead;
    return found;
}

void scan_skip_line(Scanner *scanner) {
    const char *newline = memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
    scanner->at = newline ? newline + 1 : scanner->end;
    if (newline)
        count_line(scanner);
}

bool scan_next_row(Scanner *scanner) {
    do
        scan_skip_line(scanner);
    while (scanner->at < scanner->end && !scan_has_word(scanner));
    return scanner->at < scanner->end;
}

static bool start_rows(Bytes bytes, const char *path, Report *report, Scanner *scanner) {
    *scanner = scanner_create(bytes, path, report);
    scanner->by_rows = true;
    return scan_has_word(scanner) || scan_next_row(scanner);
}

static bool row_is_binary(Scanner scanner) {
    Word last = {scanner.at, 0};
    while (scan_has_word(&scanner))
        last = scan_word(&scanner);
    return word_is(last, "BIN");
}

Status scan_open_rows(Arena *arena, const char *path, InputLocation named_at, Report *report,
                      Scanner *scanner, bool *binary) {
    Bytes bytes;
    TRY(file_read(arena, path, named_at, MAX_MESH_BYTES, report, &bytes));
    if (binary) {
        *binary = start_rows(bytes, path, report, scanner) && row_is_binary(*scanner);
        if (*binary)
            return STATUS_OK;
    }
    char *text;
    TRY(text_decode(arena, bytes, path, report, &text));
    arena_release(bytes.data);
    if (!start_rows((Bytes){text, strlen(text)}, path, report, scanner))
        return REFUSE(report, IN_FILE(path), "the file is empty; export it again");
    return STATUS_OK;
}

static bool is_plain_ascii(Bytes bytes) {
    bool plain = true;
    for (size_t i = 0; i < bytes.size; i++)
        plain &= (bytes.data[i] >= ' ' && bytes.data[i] <= '~') || bytes.data[i] == '\n';
    return plain;
}

Status scan_decode_text(Arena *arena, Bytes *bytes, const char *path, Report *report,
                        bool *converted) {
    const unsigned char *start = (const unsigned char *)bytes->data;
    const bool wide = bytes->size >= 2 && (start[0] >= 0xfe || !start[0] || !start[1]);
    char *text = NULL;
    if (wide) {
        TRY(text_decode(arena, *bytes, path, report, &text));
    } else if (!memchr(start, 0, bytes->size) && !is_plain_ascii(*bytes)) {
        // Text in an unknown code page stays as it is, since its numbers can still be read.
        Report silent = {.arena = arena};
        if (text_decode(arena, *bytes, path, &silent, &text) != STATUS_OK)
            text = NULL;
    }
    *converted = text != NULL;
    if (text) {
        arena_release(bytes->data);
        *bytes = (Bytes){text, strlen(text)};
    } else if (strncmp(bytes->data, "\xef\xbb\xbf", 3) == 0) {
        bytes->size -= 3;
        memmove(bytes->data, bytes->data + 3, bytes->size + 1);
    }
    return STATUS_OK;
}

Status scan_refuse(const Scanner *scanner, Word found, const char *what) {
    Report *report = scanner->report;
    if (found.length == 0 && scanner->at == scanner->end)
        return REFUSE(report, scanner->origin,
                      "the data end where %s should be, so the file is cut off; copy or export it "
                      "again",
                      what);
    if (found.length == 0)
        return REFUSE(report, scanner->origin, "the line ends where %s should be; complete it",
                      what);
    return REFUSE(report, scanner->origin, "expected %s, but found '%s'; %s", what,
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

Status scan_number(Scanner *scanner, const char *what, double *number) {
    const Word word = scan_word(scanner);
    return word_to_number(word, number) ? STATUS_OK : scan_refuse(scanner, word, what);
}

Status scan_integer(Scanner *scanner, const char *what, int64_t low, int64_t high,
                    int64_t *integer) {
    const Word word = scan_word(scanner);
    double number = 0;
    if (!word_to_number(word, &number) || number != floor(number) || fabs(number) >= 0x1p53 ||
        (int64_t)number < low || (int64_t)number > high)
        return scan_refuse(scanner, word, what);
    *integer = (int64_t)number;
    return STATUS_OK;
}

Status scan_vector(Scanner *scanner, const char *what, int dimension, Vec3 *vector) {
    *vector = (Vec3){{0}};
    for (int k = 0; k < dimension; k++)
        TRY(scan_number(scanner, what, &vector->x[k]));
    return STATUS_OK;
}

static Status check_room(const Scanner *scanner, const char *things, double count, size_t size) {
    const size_t left = (size_t)(scanner->end - scanner->at);
    if (count * (double)size > (double)left)
        return REFUSE(scanner->report, scanner->origin,
                      "the header claims %.15g %s, but only %zu bytes follow, so the file is cut "
                      "off or damaged; copy or export it again",
                      count, things, left);
    return STATUS_OK;
}

Status scan_count(Scanner *scanner, const char *things, Index limit, size_t least_bytes,
                  Index *count) {
    const Word word = scan_word(scanner);
    double claimed = 0;
    if (!word_to_number(word, &claimed) || claimed < 0 || claimed != floor(claimed))
        return scan_refuse(scanner, word,
                           arena_format(scanner->report->arena, "the number of %s", things));
    TRY(check_room(scanner, things, claimed, least_bytes));
    if (claimed > limit)
        return REFUSE(scanner->report, scanner->origin,
                      "the header claims %.15g %s, over the limit of %d; use a coarser mesh",
                      claimed, things, limit);
    *count = (Index)claimed;
    return STATUS_OK;
}

Status scan_bytes(Scanner *scanner, const char *things, size_t count, size_t size,
                  const char **bytes) {
    TRY(check_room(scanner, things, (double)count, size));
    *bytes = scanner->at;
    scanner->at += count * size;
    scanner->origin.line = 0; // lines mean nothing in binary data
    return STATUS_OK;
}

int scan_words_on_row(Scanner scanner) {
    int count = 0;
    while (count < 100 && scan_word(&scanner).length > 0)
        count++;
    return count;
}

Status scan_row(Scanner *scanner, const char *things, Index index, Index count) {
    if (!scan_next_row(scanner))
        return REFUSE(scanner->report, IN_FILE(scanner->origin.file),
                      "the header claims %d %s, but the file ends after %d, so it is cut off; copy "
                      "or export it again",
                      count, things, index);
    return STATUS_OK;
}

Status scan_no_more_rows(Scanner *scanner, const char *things, Index count) {
    if (scan_next_row(scanner))
        return REFUSE(scanner->report, scanner->origin,
                      "the header claims %d %s, but more rows follow; correct the count", count,
                      things);
    return STATUS_OK;
}

Status scan_end_of_row(Scanner *scanner) {
    const Word word = scan_word(scanner);
    return word.length == 0 ? STATUS_OK : scan_refuse(scanner, word, "the end of the line");
}
