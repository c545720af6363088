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

Origin msh_origin(const MshCursor *cursor) {
    Origin origin = {cursor->path, !cursor->binary};
    for (const char *c = cursor->start; origin.line && c < cursor->at && c + 1 < cursor->end; c++)
        origin.line += *c == '\n' && origin.line < INT32_MAX;
    return origin;
}

Status msh_damaged(const MshCursor *cursor, const char *cause) {
    if (cursor->at >= cursor->end)
        return REFUSE(cursor->report, msh_origin(cursor),
                      "the mesh is cut off: the file ends inside $%s; copy it or export it again",
                      cursor->section);
    return REFUSE(cursor->report, msh_origin(cursor),
                  "the mesh is damaged in $%s: %s; export it again", cursor->section, cause);
}

bool msh_more(MshCursor *cursor) {
    while (cursor->at < cursor->end && is_space(*cursor->at))
        cursor->at++;
    return cursor->at < cursor->end;
}

Bytes msh_line(MshCursor *cursor) {
    Bytes line = {cursor->at, (size_t)(cursor->end - cursor->at)};
    char *newline = memchr(line.data, '\n', line.size);
    cursor->at = newline ? newline + 1 : cursor->end;
    line.size = (size_t)(cursor->at - line.data);
    while (line.size > 0 && is_space(line.data[line.size - 1]))
        line.size--;
    return line;
}

Status msh_end_line(MshCursor *cursor) {
    if (cursor->binary)
        return STATUS_OK;
    cursor->at += strspn(cursor->at, " \t\r");
    return *cursor->at == '\n' ? STATUS_OK : msh_damaged(cursor, "this line has too many numbers");
}

static Status take_bytes(MshCursor *cursor, void *value, int size) {
    if (cursor->end - cursor->at < size) {
        cursor->at = cursor->end;
        return msh_damaged(cursor, "");
    }
    for (int i = 0; i < size; i++)
        ((char *)value)[cursor->swapped ? size - 1 - i : i] = *cursor->at++;
    return STATUS_OK;
}

// The number in text that starts at the cursor must reach to `after`.
static Status end_number(MshCursor *cursor, char *after, bool sound, const char *cause) {
    if (*cursor->at == '$')
        cause = "it has fewer entries than its header claims";
    cursor->at = after;
    return sound && is_space(*after) ? STATUS_OK : msh_damaged(cursor, cause);
}

Status msh_integer(MshCursor *cursor, int size, int64_t *value) {
    *value = 0;
    if (cursor->binary && size == sizeof *value)
        return take_bytes(cursor, value, size);
    if (cursor->binary) {
        int32_t narrow = 0;
        TRY(take_bytes(cursor, &narrow, size));
        *value = narrow;
        return STATUS_OK;
    }
    msh_more(cursor);
    char *digits = cursor->at + (*cursor->at == '-' || *cursor->at == '+'), *c = digits;
    for (; is_digit(*c) && c - digits < MOST_DIGITS; c++)
        *value = 10 * *value + (*c - '0');
    const bool fits = !is_digit(*c) && (size == sizeof *value || *value <= INT32_MAX);
    *value = *cursor->at == '-' ? -*value : *value;
    return end_number(cursor, c, c > digits && fits,
                      fits ? "a whole number is expected here" : "this number is too large");
}

Status msh_skip_integers(MshCursor *cursor, int size, int64_t count) {
    int64_t value;
    for (int64_t i = 0; i < count; i++)
        TRY(msh_integer(cursor, size, &value));
    return STATUS_OK;
}

Status msh_blank_integer(MshCursor *cursor, int size) {
    if (!cursor->binary)
        msh_more(cursor);
    char *start = cursor->at;
    TRY(msh_skip_integers(cursor, size, 1));
    memset(start, cursor->binary ? 0 : '0', (size_t)(cursor->at - start));
    return STATUS_OK;
}

static char *skip_digits(char *c, bool *any) {
    for (; is_digit(*c); c++)
        *any = true;
    return c;
}

static Status skip_real(MshCursor *cursor) {
    static const char CAUSE[] = "a coordinate is not a finite number";
    if (cursor->binary) {
        double value = 0;
        TRY(take_bytes(cursor, &value, sizeof value));
        return isfinite(value) ? STATUS_OK : msh_damaged(cursor, CAUSE);
    }
    msh_more(cursor);
    bool sound = false;
    char *c = skip_digits(cursor->at + (*cursor->at == '-' || *cursor->at == '+'), &sound);
    if (*c == '.')
        c = skip_digits(c + 1, &sound);
    if (sound && (*c == 'e' || *c == 'E')) {
        sound = false;
        c = skip_digits(c + 1 + (c[1] == '-' || c[1] == '+'), &sound);
    }
    return end_number(cursor, c, sound, CAUSE);
}

Status msh_skip_reals(MshCursor *cursor, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        TRY(skip_real(cursor));
    return STATUS_OK;
}

Status msh_count(MshCursor *cursor, int size, const char *things, int64_t limit, int64_t *count) {
    TRY(msh_integer(cursor, size, count));
    if (*count < 0)
        return msh_damaged(cursor, "a count is negative");
    if (*count > (cursor->end - cursor->at) / 2)
        return REFUSE(cursor->report, msh_origin(cursor),
                      "$%s claims %" PRId64 " %s, more than the file holds, so it is cut off or "
                      "damaged; copy it or export it again",
                      cursor->section, *count, things);
    if (*count > limit)
        return REFUSE(cursor->report, msh_origin(cursor),
                      "$%s has %" PRId64 " %s, and the limit is %" PRId64 "; use a smaller mesh",
                      cursor->section, *count, things, limit);
    return STATUS_OK;
}
