// The text of a Gmsh script, and its tokens.
#pragma once

#include "mesh/source.h"

typedef struct {
    const char *path; // for messages
    const char *text;
    const char *location; // the absolute path of the file, or NULL for a built-in geometry
    bool converted;       // the file is in an encoding that Gmsh cannot read, and `text` is not
} GeoScript;

// Reads a script in any encoding. `arena` owns the result.
Status geo_script_read(Arena *arena, const char *path, InputLocation named_at, Report *report,
                       GeoScript *script);
// Finds the script of the source's built-in geometry.
Status geo_script_of_model(Arena *arena, const MeshSource *source, Report *report,
                           GeoScript *script);

// The length of the comment, string, name, run of digits or single character that starts here.
size_t geo_token_length(const char *at);
// Whether the token that starts here is `text`.
bool geo_token_is(const char *at, const char *text);
// Whether a name starts here.
bool geo_token_is_name(const char *at);
// The start of the next token after this one that is neither white space nor a comment.
const char *geo_next_token(const char *at);
