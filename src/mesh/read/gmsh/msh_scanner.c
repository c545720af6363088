#include "mesh/read/gmsh/msh_scanner.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_DIGITS = 18 };

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

InputLocation msh_origin(const MshScanner *scanner) {
    InputLocation origin = {scanner->path, !scanner->binary};
    for (const char *c = scanner->start; origin.line && c < scanner->at && c + 1 < scanner->end;
         c++)
        origin.line += *c == '\n' && origin.line < INT32_MAX;
    return origin;
}

Status msh_refuse_damaged(const MshScanner *scanner, const char *cause) {
    if (scanner->at >= scanner->end)
        return REFUSE(scanner->report, msh_origin(scanner),
                      "the mesh is cut off: the file ends inside $%s; copy it or export it again",
                      scanner->section);
    return REFUSE(scanner->report, msh_origin(scanner),
                  "the mesh is damaged in $%s: %s; export it again", scanner->section, cause);
}

bool msh_has_more(MshScanner *scanner) {
    while (scanner->at < scanner->end && is_space(*scanner->at))
        scanner->at++;
    return scanner->at < scanner->end;
}

Bytes msh_line(MshScanner *scanner) {
    Bytes line = {scanner->at, (size_t)(scanner->end - scanner->at)};
    char *newline = memchr(line.data, '\n', line.size);
    scanner->at = newline ? newline + 1 : scanner->end;
    line.size = (size_t)(scanner->at - line.data);
    while (line.size > 0 && is_space(line.data[line.size - 1]))
        line.size--;
    return line;
}

Status msh_end_line(MshScanner *scanner) {
    if (scanner->binary)
        return STATUS_OK;
    scanner->at += strspn(scanner->at, " \t\r");
    return *scanner->at == '\n' ? STATUS_OK
                                : msh_refuse_damaged(scanner, "this line has too many numbers");
}

static Status take_bytes(MshScanner *scanner, void *value, int size) {
    if (scanner->end - scanner->at < size) {
        scanner->at = scanner->end;
        return msh_refuse_damaged(scanner, "");
    }
    for (int i = 0; i < size; i++)
        ((char *)value)[scanner->swapped ? size - 1 - i : i] = *scanner->at++;
    return STATUS_OK;
}

// The number in text that starts at the cursor must reach to `after`.
static Status end_number(MshScanner *scanner, char *after, bool valid, const char *cause) {
    if (*scanner->at == '$')
        cause = "it has fewer entries than its header claims";
    scanner->at = after;
    return valid && is_space(*after) ? STATUS_OK : msh_refuse_damaged(scanner, cause);
}

Status msh_integer(MshScanner *scanner, int size, int64_t *value) {
    *value = 0;
    if (scanner->binary && size == sizeof *value)
        return take_bytes(scanner, value, size);
    if (scanner->binary) {
        int32_t narrow = 0;
        TRY(take_bytes(scanner, &narrow, size));
        *value = narrow;
        return STATUS_OK;
    }
    msh_has_more(scanner);
    char *digits = scanner->at + (*scanner->at == '-' || *scanner->at == '+'), *c = digits;
    for (; is_digit(*c) && c - digits < MOST_DIGITS; c++)
        *value = 10 * *value + (*c - '0');
    const bool fits = !is_digit(*c) && (size == sizeof *value || *value <= INT32_MAX);
    *value = *scanner->at == '-' ? -*value : *value;
    return end_number(scanner, c, c > digits && fits,
                      fits ? "a whole number is expected here" : "this number is too large");
}

Status msh_skip_integers(MshScanner *scanner, int size, int64_t count) {
    int64_t value;
    for (int64_t i = 0; i < count; i++)
        TRY(msh_integer(scanner, size, &value));
    return STATUS_OK;
}

Status msh_blank_integer(MshScanner *scanner, int size) {
    if (!scanner->binary)
        msh_has_more(scanner);
    char *start = scanner->at;
    TRY(msh_skip_integers(scanner, size, 1));
    memset(start, scanner->binary ? 0 : '0', (size_t)(scanner->at - start));
    return STATUS_OK;
}

static char *skip_digits(char *c, bool *any) {
    for (; is_digit(*c); c++)
        *any = true;
    return c;
}

static Status skip_real(MshScanner *scanner) {
    static const char CAUSE[] = "a coordinate is not a finite number";
    if (scanner->binary) {
        double value = 0;
        TRY(take_bytes(scanner, &value, sizeof value));
        return isfinite(value) ? STATUS_OK : msh_refuse_damaged(scanner, CAUSE);
    }
    msh_has_more(scanner);
    bool valid = false;
    char *c = skip_digits(scanner->at + (*scanner->at == '-' || *scanner->at == '+'), &valid);
    if (*c == '.')
        c = skip_digits(c + 1, &valid);
    if (valid && (*c == 'e' || *c == 'E')) {
        valid = false;
        c = skip_digits(c + 1 + (c[1] == '-' || c[1] == '+'), &valid);
    }
    return end_number(scanner, c, valid, CAUSE);
}

Status msh_skip_reals(MshScanner *scanner, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        TRY(skip_real(scanner));
    return STATUS_OK;
}

Status msh_count(MshScanner *scanner, int size, const char *things, int64_t limit, int64_t *count) {
    TRY(msh_integer(scanner, size, count));
    if (*count < 0)
        return msh_refuse_damaged(scanner, "a count is negative");
    if (*count > (scanner->end - scanner->at) / 2)
        return REFUSE(scanner->report, msh_origin(scanner),
                      "$%s claims %" PRId64 " %s, more than the file holds, so it is cut off or "
                      "damaged; copy it or export it again",
                      scanner->section, *count, things);
    if (*count > limit)
        return REFUSE(scanner->report, msh_origin(scanner),
                      "$%s has %" PRId64 " %s, and the limit is %" PRId64 "; use a smaller mesh",
                      scanner->section, *count, things, limit);
    return STATUS_OK;
}
