#include "output/json.h"

#include "output/utf8.h"

#include <jansson.h>
#include <string.h>

static void release(void *json) {
    json_decref(json);
}

static char *valid_utf8(Arena *arena, const char *text) {
    char *valid = NEW(arena, char, strlen(text) * strlen(UTF8_REPLACEMENT) + 1), *end = valid;
    while (*text) {
        const int length = utf8_length(text);
        end = length ? stpncpy(end, text, length) : stpcpy(end, UTF8_REPLACEMENT);
        text += length ? length : 1;
    }
    return valid;
}

static JsonNode add(JsonNode parent, const char *key, json_t *value) {
    const int failed = key ? json_object_set_new(parent.json, valid_utf8(parent.arena, key), value)
                           : json_array_append_new(parent.json, value);
    if (failed)
        arena_exhausted(parent.arena);
    return (JsonNode){parent.arena, value};
}

JsonNode json_node_create(Arena *arena) {
    json_t *root = json_object();
    if (!root)
        arena_exhausted(arena);
    arena_defer(arena, release, root);
    return (JsonNode){arena, root};
}

JsonNode json_node_object(JsonNode parent, const char *key) {
    json_t *member = key ? json_object_get(parent.json, valid_utf8(parent.arena, key)) : NULL;
    return json_is_object(member) ? (JsonNode){parent.arena, member}
                                  : add(parent, key, json_object());
}

JsonNode json_node_list(JsonNode parent, const char *key) {
    json_t *member = json_object_get(parent.json, valid_utf8(parent.arena, key));
    return json_is_array(member) ? (JsonNode){parent.arena, member}
                                 : add(parent, key, json_array());
}

void json_node_text(JsonNode parent, const char *key, const char *text) {
    add(parent, key, text ? json_string(valid_utf8(parent.arena, text)) : json_null());
}

void json_node_number(JsonNode parent, const char *key, double number) {
    const bool whole = fabs(number) < 0x1p53 && number == floor(number);
    add(parent, key,
        whole              ? json_integer((json_int_t)number)
        : isfinite(number) ? json_real(number)
                           : json_null());
}

void json_node_flag(JsonNode parent, const char *key, bool flag) {
    add(parent, key, json_boolean(flag));
}

void json_node_write(FILE *stream, JsonNode document) {
    json_dumpf(document.json, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(12));
    fputc('\n', stream);
}
