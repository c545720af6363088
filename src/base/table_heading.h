// The heading of a table's column: a name, and perhaps a unit.
#pragma once

#include "base/arena.h"
#include "base/quantity.h"

typedef struct {
    const char *name;
    const char *unit; // "" if there is none
    bool bracketed;   // a unit in brackets may be unknown; any other has passed the caller's test
} ColumnHeading;

// Understands "x (mm)", "x [mm]", "x_mm", "x/mm", "x mm", "x, mm" and "x in mm".
ColumnHeading heading_split(Arena *arena, const char *text, bool (*is_unit)(const char *text));
// A field from a row of units without its brackets and quotes. It is "" for "-", "1" and the like.
const char *heading_plain_unit(Arena *arena, const char *text);
// Whether the heading announces remarks for people, as "notes" does.
bool heading_is_note(const char *text);

// A column that a reader looks for.
typedef struct {
    const char *heading;      // the usual one, such as "dep_ms"
    const char *const *names; // those that it may have before a unit, best first; ends in NULL
    Dimension dimension;      // DIMENSION_NONE for a column of text
} ColumnSpec;

// How well a heading fits a ColumnSpec, from worst to best.
typedef enum {
    MATCH_NONE,
    MATCH_UNKNOWN_SUFFIX, // "x_old", which is probably another column
    MATCH_WRONG_UNIT,     // "x (furlongs)"
    MATCH_NAME,           // "dep"
    MATCH_NAME_AND_UNIT,  // "dep (s)"
    MATCH_USUAL,          // "dep_ms"
} HeadingMatch;

HeadingMatch heading_match(Arena *arena, const char *text, const ColumnSpec *spec);

// What a reader expects of a header, which tells the header from the lines above it.
typedef struct {
    const ColumnSpec *columns;
    int column_count;
    // Recognises the headings of a table that has no fixed columns; or NULL.
    bool (*is_heading)(Arena *arena, const char *text);
} TableSchema;
