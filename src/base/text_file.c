// The part of base/text.h that reads converted files and decodes them.
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Status read_open_file(Arena *arena, FILE *file, const char *path, InputLocation named_at,
                             size_t limit, Report *report, Bytes *bytes) {
    struct stat file_status;
    if (fstat(fileno(file), &file_status) != 0 || !S_ISREG(file_status.st_mode))
        return REFUSE(report, named_at, "'%s' is a folder, a pipe or a device; name a plain file",
                      path);
    const size_t size = (size_t)file_status.st_size;
    if (size > limit)
        return REFUSE(report, named_at,
                      "'%s' has %zu bytes, over the limit of %zu for a file of this kind; check "
                      "that it is the right file",
                      path, size, limit);
    bytes->data = NEW(arena, char, size + 1);
    bytes->size = fread(bytes->data, 1, size, file);
    if (ferror(file))
        return REFUSE(report, named_at, "cannot read '%s': %s", path, strerror(errno));
    return STATUS_OK;
}

Status file_read(Arena *arena, const char *path, InputLocation named_at, size_t limit,
                 Report *report, Bytes *bytes) {
    // Opening a pipe would otherwise wait for a writer.
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return REFUSE(report, named_at, "cannot open '%s': %s; check the path", path,
                      strerror(errno));
    FILE *file = fdopen(descriptor, "rb");
    if (!file) {
        close(descriptor);
        arena_exhausted(arena);
    }
    const Status status = read_open_file(arena, file, path, named_at, limit, report, bytes);
    fclose(file);
    return status;
}

static bool starts_with(Bytes bytes, const char *mark, size_t size) {
    return bytes.size >= size && memcmp(bytes.data, mark, size) == 0;
}

// The encoding that the byte order mark shows, or for UTF-16 the pattern of zero bytes; or NULL.
static const char *marked_encoding(Bytes bytes) {
    if (starts_with(bytes, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    const char *b = bytes.data;
    if (starts_with(bytes, "\xff\xfe", 2) || (bytes.size >= 4 && b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (starts_with(bytes, "\xfe\xff", 2) || (bytes.size >= 4 && !b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return starts_with(bytes, "\xef\xbb\xbf", 3) ? "UTF-8" : NULL;
}

static bool convert_to(Arena *arena, Bytes bytes, const char *from, const char *to, Bytes *result) {
    size_t room = 3 * bytes.size;
    char *start = NEW(arena, char, room + 1), *end = start;
    iconv_t converter = iconv_open(to, from);
    bool converted = (intptr_t)converter != -1;
    if (converted) {
        converted = iconv(converter, &bytes.data, &bytes.size, &end, &room) != (size_t)-1;
        iconv_close(converter);
    }
    if (converted)
        *result = (Bytes){start, (size_t)(end - start)};
    else
        arena_release(start);
    return converted;
}

static bool convert(Arena *arena, Bytes bytes, const char *encoding, Bytes *utf8) {
    return convert_to(arena, bytes, encoding, "UTF-8", utf8);
}

const char *text_in_windows_1252(Arena *arena, const char *text) {
    Bytes bytes = {arena_format(arena, "%s", text), strlen(text)};
    convert_to(arena, bytes, "UTF-8", "WINDOWS-1252", &bytes);
    return bytes.data;
}

// Line ends of other systems, invisible characters, and typographic spaces and minus signs, each
// with the ASCII that replaces it.
static const struct {
    const char *typed, *plain;
} lookalikes[] = {
    {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\x1a", ""},    {"\ufeff", ""},
    {"\u200b", ""},   {"\u00a0", " "}, {"\u2009", " "}, {"\u202f", " "}, {"\u2212", "-"},
};

static void replace_lookalikes(char *text) {
    char *out = text;
    while (*text) {
        int i = *text >= ' ' && *text <= '~' ? LENGTH(lookalikes) : 0;
        while (i < LENGTH(lookalikes) &&
               strncmp(text, lookalikes[i].typed, strlen(lookalikes[i].typed)) != 0)
            i++;
        if (i == LENGTH(lookalikes)) {
            *out++ = *text++;
            continue;
        }
        text += strlen(lookalikes[i].typed);
        if (*lookalikes[i].plain)
            *out++ = *lookalikes[i].plain;
    }
    *out = '\0';
}

// Western text seldom has an accented letter (from 0xc0) beside another byte beyond ASCII. Other
// code pages, and damaged UTF-8, are full of them.
static void warn_if_not_western(Bytes bytes, const char *path, Report *report) {
    for (size_t i = 1; i < bytes.size; i++)
        if ((bytes.data[i - 1] & bytes.data[i] & 0x80) &&
            ((bytes.data[i - 1] | bytes.data[i]) & 0x40)) {
            report_warning(report, IN_FILE(path),
                           "this is not UTF-8, so it is read as Windows-1252; if names come out "
                           "garbled, save it as UTF-8");
            return;
        }
}

Status text_decode(Arena *arena, Bytes bytes, const char *path, Report *report, char **text) {
    const char *marked = marked_encoding(bytes);
    Bytes utf8;
    const bool guessed = !convert(arena, bytes, marked ? marked : "UTF-8", &utf8);
    const bool decoded = !guessed || (!marked && convert(arena, bytes, "WINDOWS-1252", &utf8));
    if (!decoded || strlen(utf8.data) != utf8.size)
        return REFUSE(report, IN_FILE(path),
                      "this is not a text file, or it is damaged or in an unknown encoding; save "
                      "it as plain text in UTF-8");
    if (guessed)
        warn_if_not_western(bytes, path, report);
    replace_lookalikes(utf8.data);
    *text = utf8.data;
    return STATUS_OK;
}

Status text_read(Arena *arena, const char *path, InputLocation named_at, size_t limit,
                 Report *report, char **text) {
    Bytes bytes;
    TRY(file_read(arena, path, named_at, limit, report, &bytes));
    const Status status = text_decode(arena, bytes, path, report, text);
    arena_release(bytes.data);
    return status;
}
