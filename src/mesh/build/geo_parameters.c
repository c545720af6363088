#include "mesh/build/geo_parameters.h"

#include "base/text.h"

#include <string.h>

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

typedef enum { USE_READ, USE_DECLARED, USE_ASSIGNED } Use;

// A name, where it stands in the script.
typedef struct {
    const char *name;
    int line;
    Use use;
} Word;

typedef struct {
    Word *items;
    int count;
} Words;

// The length of the comment, text, name or single character that starts here.
static size_t token_length(const char *at) {
    const char *close = strncmp(at, "//", 2) == 0   ? "\n"
                        : strncmp(at, "/*", 2) == 0 ? "*/"
                        : *at == '"'                ? "\""
                                                    : NULL;
    if (!close)
        return strspn(at, LETTERS) ? strspn(at, LETTERS) : 1;
    const char *end = strstr(at + 1, close);
    return end ? (size_t)(end - at) + strlen(close) : strlen(at);
}

static Use use_of(const char *name, const char *after, bool declaring) {
    after += strspn(after, " \t\r\n");
    if (*after != '=' || after[1] == '=')
        return USE_READ;
    // `size = 2 * size;` takes the value that it was given.
    for (after++; *after && *after != ';' && !declaring; after += token_length(after))
        if (token_length(after) == strlen(name) && strncmp(after, name, strlen(name)) == 0)
            return USE_READ;
    return declaring ? USE_DECLARED : USE_ASSIGNED;
}

static Words words_of(Arena *arena, const char *text) {
    Words words = {0};
    bool declaring = false;
    int line = 1;
    for (const char *at = text; *at;) {
        const char *end = at + token_length(at);
        if (strchr(LETTERS, *at) && (*at < '0' || *at > '9')) {
            const char *name = arena_format(arena, "%.*s", (int)(end - at), at);
            const Word word = {name, line, use_of(name, end, declaring)};
            PUSH(arena, words.items, words.count, word);
            declaring |= strcmp(name, "DefineConstant") == 0;
        }
        declaring &= *at != ';';
        for (; at < end; at++)
            line += *at == '\n';
    }
    return words;
}

static const Word *first_use(Words words, const char *name) {
    for (int i = 0; i < words.count; i++)
        if (strcmp(words.items[i].name, name) == 0)
            return &words.items[i];
    return NULL;
}

// As it is spelt, or else a declared name in another letter case.
static const Word *find_parameter(const Script *script, Words words, const char *name) {
    const Word *word = first_use(words, name);
    if (word && (word->use == USE_DECLARED || !script->built_in))
        return word;
    for (int i = 0; i < words.count; i++)
        if (words.items[i].use == USE_DECLARED && text_same(words.items[i].name, name))
            return &words.items[i];
    return NULL;
}

static Status refuse_unknown(Arena *arena, const Script *script, Words words,
                             const GeometryParameter *parameter, Report *report) {
    const char **declared = NULL;
    int count = 0;
    for (int i = 0; i < words.count; i++)
        if (words.items[i].use == USE_DECLARED)
            PUSH(arena, declared, count, words.items[i].name);
    return REFUSE(report, parameter->origin, "%s has no parameter '%s'; %s", script->path,
                  parameter->name,
                  count ? text_suggest(arena, parameter->name, declared, count)
                        : "declare it there with DefineConstant, or remove it");
}

Status script_preamble(Arena *arena, const Script *script, const MeshSource *source, Report *report,
                       const char **preamble) {
    const Words words = words_of(arena, script->text);
    const Word *stop = first_use(words, "Exit");
    if (stop)
        return REFUSE(report, ((Origin){script->path, stop->line}),
                      "Exit would end the program; remove it from the script");
    const bool has_more = first_use(words, "Include") || first_use(words, "Merge");
    *preamble = "";
    for (int i = 0; i < source->parameter_count; i++) {
        const GeometryParameter *parameter = &source->parameters[i];
        const Word *word = find_parameter(script, words, parameter->name);
        if (!word && (script->built_in || !has_more))
            return refuse_unknown(arena, script, words, parameter, report);
        if (word && word->use == USE_ASSIGNED)
            return REFUSE(report, parameter->origin,
                          "%s overwrites '%s' in line %d, so this value would have no effect; "
                          "write DefineConstant[%s = ...]; there",
                          script->path, word->name, word->line, word->name);
        *preamble = arena_format(arena, "%s%s = %.17g; ", *preamble,
                                 word ? word->name : parameter->name, parameter->value);
    }
    return STATUS_OK;
}
