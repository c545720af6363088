#include "base/text.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_WORD = 64 };

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

// tolower would follow the locale of the program that calls the library.
static char lower(char c) {
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

char *text_next_line(char **cursor) {
    char *line = *cursor;
    if (!line || !*line)
        return NULL;
    *cursor = line + strcspn(line, "\n");
    if (**cursor)
        *(*cursor)++ = '\0';
    return line;
}

char *text_trim(char *text) {
    while (is_space(*text))
        text++;
    char *end = text + strlen(text);
    while (end > text && is_space(end[-1]))
        end--;
    *end = '\0';
    return text;
}

char *text_lower(char *text) {
    for (char *c = text; *c; c++)
        *c = lower(*c);
    return text;
}

bool text_same(const char *a, const char *b) {
    while (*a && lower(*a) == lower(*b))
        a++, b++;
    return lower(*a) == lower(*b);
}

bool text_starts_with(const char *text, const char *start) {
    while (*start && lower(*text) == lower(*start))
        text++, start++;
    return !*start;
}

bool text_is_any(const char *text, const char *const *words) {
    while (*words && !text_same(text, *words))
        words++;
    return *words != NULL;
}

bool text_to_number(const char *text, double *number) {
    const size_t length = strspn(text, "0123456789+-.eE");
    if (length == 0 || length > LONGEST_NUMBER || text[length])
        return false;
    const locale_t c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!c_locale)
        return false;
    const locale_t previous = uselocale(c_locale);
    char *end;
    const double value = strtod(text, &end);
    uselocale(previous);
    freelocale(c_locale);
    if (*end || !isfinite(value))
        return false;
    *number = value;
    return true;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

// The Damerau-Levenshtein distance: the least number of insertions, deletions, substitutions and
// swaps of neighbouring letters that turn one word into the other.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            cost[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1])));
            if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                lower(a[i - 2]) == lower(b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

const char *text_nearest(const char *word, const char *const *candidates, int count) {
    const int length = (int)strnlen(word, LONGEST_WORD);
    const int allowed = length < 2 ? 0 : 1 + (length - 2) / 3;
    const char *nearest = NULL;
    int best = allowed + 1;
    for (int i = 0; i < count; i++) {
        const int other = (int)strnlen(candidates[i], LONGEST_WORD);
        int distance = edit_distance(word, length, candidates[i], other);
        if (length >= 3 && other >= 3 &&
            (strstr(candidates[i], word) || strstr(word, candidates[i])))
            distance = least(distance, allowed); // one word abbreviates the other
        if (distance < best) {
            best = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}

char *text_suggest(Arena *arena, const char *word, const char *const *candidates, int count) {
    const char *nearest = text_nearest(word, candidates, count);
    return nearest ? arena_format(arena, "did you mean '%s'?", nearest)
                   : arena_format(arena, "choose from %s", text_join(arena, candidates, count));
}

int text_count(const char *const *words) {
    int count = 0;
    while (words[count])
        count++;
    return count;
}

char *text_join(Arena *arena, const char *const *words, int count) {
    return text_join_with(arena, ", ", words, count);
}

char *text_join_with(Arena *arena, const char *separator, const char *const *words, int count) {
    size_t size = 1;
    for (int i = 0; i < count; i++)
        size += strlen(words[i]) + strlen(separator);
    char *joined = NEW(arena, char, size), *end = joined;
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), words[i]);
    return joined;
}

void text_wrap(FILE *out, int indent, const char *text) {
    enum { TERMINAL_WIDTH = 80 };
    const int hanging_indent = indent + (strncmp(text, "- ", 2) == 0 ? 2 : 0);
    int column = fprintf(out, "%*s", indent, "");
    for (bool first = true; *text; first = false) {
        const char *end = text + strcspn(text, " ");
        if (!first && column + (end - text) >= TERMINAL_WIDTH)
            column = fprintf(out, "\n%*s", hanging_indent, "") - 1;
        else if (!first)
            column += fprintf(out, " ");
        for (; text < end; text++)
            column += *text == '`' ? 0 : fprintf(out, "%c", *text);
        text += strspn(text, " ");
    }
    fputc('\n', out);
}

char *path_beside(Arena *arena, const char *file, const char *path) {
    const char *slash = strrchr(file, '/');
    const int folder = slash && path[0] != '/' ? (int)(slash - file) + 1 : 0;
    return arena_format(arena, "%.*s%s", folder, file, path);
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

char *path_stem(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    char *stem = arena_format(arena, "%s", slash ? slash + 1 : path), *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = '\0';
    return stem;
}
