// The sections and keys of a case file as text, before they are given a meaning.
#pragma once

#include "case/case.h"

// The limits of a case. Each applies to all of its files together.
enum {
    LARGEST_CASE = 1 << 22, // bytes
    MOST_INI_ITEMS = 20000, // sections and keys
    DEEPEST_INCLUDE = 16,
    MOST_INCLUDES = 100,
};

// Returns the second name of a key in the section with this title, or NULL if it has none.
typedef const char *IniOtherName(const char *title, const char *key);

typedef struct {
    const char *key, *value; // the value is without its comment and its quotes
    InputLocation origin;
    int precedence;     // rises from each file or override to the next one that overrides it
    const char *source; // the line as written, with the comments above it; NULL for an override
} IniEntry;

typedef struct {
    const char *title;       // "stimulus.left"
    const char *kind, *name; // "stimulus" and "left"; the name may be NULL
    InputLocation origin;
    const char *source; // as for an entry
    IniOtherName *other_name;
    IniEntry *entries;
    int entry_count;
} IniSection;

typedef struct {
    Arena *arena;
    IniOtherName *other_name; // or NULL
    IniSection *sections;
    int section_count;
    const char **files; // the paths of the case file and then of all included files
    int file_count;
    int item_count; // the sections and keys that have been read, including overridden ones
    int precedence; // the highest so far
} Ini;

// One file on its own.
typedef struct {
    IniEntry *directives; // the `include` and `remove` lines above the first section
    int directive_count;
    Ini ini;
} IniFile;

// Parses one file, without those that it includes. The result lives in the arena.
Status ini_parse(Arena *arena, const CaseText *text, IniOtherName *other_name, Report *report,
                 IniFile *file);

// These two return NULL if there is no match. They ignore letter case, but an entry that matches
// exactly is preferred. A key is found under either of its names.
IniSection *ini_section(const Ini *ini, const char *title);
IniEntry *ini_entry(const IniSection *section, const char *key);
// The entry that a line with this key would set again, or NULL. Unlike ini_entry, it tells r from R
// among constants and geometry parameters.
IniEntry *ini_same_key(const IniSection *section, const char *key);
IniSection *ini_add_section(Ini *ini, const char *title, InputLocation origin);
void ini_remove_entry(IniSection *section, IniEntry *entry);

// Resolves a path that is written in `file`. Backslashes count as slashes, as on Windows.
char *ini_path_beside(Arena *arena, const char *file, const char *written);
// The same for a path that was written at `origin`. If that is in none of the case's files, as for
// --set, the path is relative to the case file.
char *ini_path(const Ini *ini, InputLocation origin, const char *written);

// Trims the text in place, and removes quotes that enclose all of it.
char *ini_unquote(char *text);
// Splits at the commas that are outside brackets and quotes, and unquotes each item.
char **ini_split(Arena *arena, const char *text, int *count);
