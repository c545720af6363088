// A JSON document, built member by member and kept in that order.
#pragma once

#include "base/arena.h"

#include <stdio.h>

// An object or a list within a document.
typedef struct {
    Arena *arena;
    struct json_t *json;
} JsonNode;

JsonNode json_node_create(Arena *arena);
// These give the member if it is there already. With a NULL key, an object is appended to a list.
JsonNode json_node_object(JsonNode parent, const char *key);
JsonNode json_node_list(JsonNode parent, const char *key);

// In a list, these append, and the key is NULL. NULL text and numbers that are not finite are null.
void json_node_text(JsonNode parent, const char *key, const char *text);
void json_node_number(JsonNode parent, const char *key, double number);
void json_node_flag(JsonNode parent, const char *key, bool flag);

void json_node_write(FILE *stream, JsonNode document);
