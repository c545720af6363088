#include "mesh/build/geo_script.h"

#include "base/assets.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_SCRIPT = 1 << 28 };

static const char NAME_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

size_t geo_token_length(const char *at) {
    const char *close = strncmp(at, "//", 2) == 0   ? "\n"
                        : strncmp(at, "/*", 2) == 0 ? "*/"
                        : *at == '"'                ? "\""
                                                    : NULL;
    if (!close)
        return strspn(at, NAME_CHARACTERS) ? strspn(at, NAME_CHARACTERS) : *at != '\0';
    const char *end = strstr(at + 1, close);
    return end ? (size_t)(end - at) + strlen(close) : strlen(at);
}

bool geo_token_is(const char *at, const char *text) {
    return strncmp(at, text, strlen(text)) == 0 && geo_token_length(at) == strlen(text);
}

bool geo_token_is_name(const char *at) {
    return *at > '9' && strchr(NAME_CHARACTERS, *at);
}

static const char *skip_blanks_and_comments(const char *at) {
    while (*at && (strchr(" \t\r\n", *at) || (*at == '/' && geo_token_length(at) > 1)))
        at += geo_token_length(at);
    return at;
}

const char *geo_next_token(const char *at) {
    return skip_blanks_and_comments(at + geo_token_length(at));
}

static bool same_tokens(const char *a, const char *b) {
    a = skip_blanks_and_comments(a);
    b = skip_blanks_and_comments(b);
    for (; *a && *b; a = geo_next_token(a), b = geo_next_token(b))
        if (geo_token_length(a) != geo_token_length(b) || memcmp(a, b, geo_token_length(a)) != 0)
            return false;
    return *a == *b;
}

// Gmsh does not care what bytes a comment holds, so a script counts as converted only if decoding
// changes its code.
static Status decode(Arena *arena, Bytes bytes, Report *report, GeoScript *script) {
    const bool has_nul = strlen(bytes.data) != bytes.size;
    Report silent = {.arena = arena};
    char *text = NULL;
    const Status status =
        text_decode(arena, bytes, script->path, has_nul ? report : &silent, &text);
    if (has_nul)
        TRY(status);
    script->converted = status == STATUS_OK && (has_nul || !same_tokens(bytes.data, text));
    script->text = script->converted ? text : bytes.data;
    return STATUS_OK;
}

Status geo_script_read(Arena *arena, const char *path, InputLocation named_at, Report *report,
                       GeoScript *script) {
    Bytes bytes;
    TRY(file_read(arena, path, named_at, LARGEST_SCRIPT, report, &bytes));
    char *folder = realpath(path_beside(arena, path, "."), NULL);
    arena_defer(arena, free, folder);
    const char *slash = strrchr(path, '/');
    *script = (GeoScript){
        .path = path,
        .location = arena_format(arena, "%s/%s", folder ? folder : ".", slash ? slash + 1 : path)};
    if (strpbrk(script->location, "\"\\\n"))
        return REFUSE(report, named_at,
                      "Gmsh cannot take the path %s; rename it without quotes and backslashes",
                      script->location);
    return decode(arena, bytes, report, script);
}

Status geo_script_of_model(Arena *arena, const MeshSource *source, Report *report,
                           GeoScript *script) {
    static const char FOLDER[] = "geometry/";
    const Asset *asset = asset_find(arena_format(arena, "%s%s.geo", FOLDER, source->model));
    if (!asset)
        return REFUSE(report, source->origin, "there is no model '%s'; %s", source->model,
                      asset_suggest(arena, FOLDER, source->model));
    *script = (GeoScript){arena_format(arena, "model %s", source->model), .text = asset->text};
    return STATUS_OK;
}
