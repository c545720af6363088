// A column of a sweep's table: the setting that its heading names, and how its fields become values
// of that setting. Unlike a case file, a table may have decimal commas and a unit in its heading,
// and what those mean depends on the type of the key: "2,3" is a number or a list of two regions.
// No call is collective.
#pragma once

#include "base/table.h"
#include "case/keys.h"

typedef struct {
    int index;           // in the table
    const char *setting; // "cell.tau_close"
    const char *unit;    // of the values that have none of their own; or ""
    KeyType type;
    const Key *key; // NULL for a name of the user's own, as in [constants], or for an unknown one
} SettingColumn;

// Whether a heading names a setting. This tells the header from the lines above it.
bool setting_is_heading(Arena *arena, const char *heading);
// Takes "cell.tau_close", "cell.tau_close [ms]", "cell.tau_close_ms" and the like.
SettingColumn setting_column(Arena *arena, const Table *table, int index);
// Whether the values are numbers or formulas, as opposed to lists, points or words.
bool setting_is_numeric(const SettingColumn *column);
// The name of a key that `word` may be meant for, in any section; or NULL.
const char *setting_nearest_key(Arena *arena, const char *word);
// A field as it would be written in a case file. The scope has the names of the case's constants.
const char *setting_value(FormulaScope *scope, const Table *table, Index row,
                          const SettingColumn *column);
