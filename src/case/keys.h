// The table of sections and keys. It drives the reading and checking of a case, the help and the
// reference page, so a new setting is one member of a struct and one row in a keys_*.c file.
#pragma once

#include "case/choices.h"
#include "case/conditions.h"
#include "case/ini.h"
#include "case/value.h"

enum { MOST_CONSTANTS = 1000 };

// The comments give the type of the member that the key fills.
typedef enum {
    KEY_NUMBER,      // double
    KEY_COUNT,       // int
    KEY_SWITCH,      // bool
    KEY_CHOICE,      // an enum
    KEY_FIELD,       // Field
    KEY_DIRECTION,   // Field[3]
    KEY_POINT,       // PointOption
    KEY_NAMES,       // NameList
    KEY_TEXT,        // const char *
    KEY_PATH,        // const char *
    KEY_LENGTH_UNIT, // double
    KEY_CELL_MODEL,  // none: it sets the cell model of the Case
} KeyType;

typedef struct {
    const char *name;
    KeyType type;
    Dimension dimension;
    Range range;
    Dependence varies;
    int least, most;            // the range of a count
    const char *const *choices; // a list from case/choices.h
    size_t offset; // The macros below end with this member, so that a row continues with the help.
    const char *help;         // whole sentences, of which the first says what the key is
    const char *default_text; // as a user would write it, or NULL
    // Chooses the default, or NULL, from the keys that were read before. If this function is set,
    // `default_text` only describes the default.
    const char *(*choose_default)(const Case *parsed);
    bool required; // wherever its need is met
    KeyRequirement needs;
    // The keys that cannot be given together with this one. An override displaces them.
    const char *const *excludes;
    // The name that the key had in an earlier release. It is accepted wherever `name` is, and it is
    // the one in stored files: checkpoints, summary.json and the fingerprints of a sweep.
    const char *alias;
} Key;

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

// The compiler checks that the member has the type that the key fills.
// NOLINTBEGIN(bugprone-macro-parentheses): types and members cannot stand in brackets
#define KEY_OF(key, key_type, SweepMember, Struct, member)                                         \
    .name = (key), .type = (key_type),                                                             \
    .offset = _Generic(((Struct *)0)->member, SweepMember                                          \
                       : offsetof(Struct, member))
// NOLINTEND(bugprone-macro-parentheses)
#define NUMBER(key, Struct, member, of, in)                                                        \
    .dimension = DIMENSION_##of, .range = RANGE_##in,                                              \
    KEY_OF(key, KEY_NUMBER, double, Struct, member)
#define COUNT(key, Struct, member, from, to)                                                       \
    .least = (from), .most = (to), KEY_OF(key, KEY_COUNT, int, Struct, member)
#define SWITCH(key, Struct, member) KEY_OF(key, KEY_SWITCH, bool, Struct, member)
#define CHOICE(key, Struct, member, names)                                                         \
    .choices = (names), KEY_OF(key, KEY_CHOICE, unsigned, Struct, member)
#define FIELD(key, Struct, member, of, in, with)                                                   \
    .dimension = DIMENSION_##of, .range = RANGE_##in, .varies = (with),                            \
    KEY_OF(key, KEY_FIELD, Field, Struct, member)
#define DIRECTION(key, Struct, member)                                                             \
    .varies = VARIES_IN_HEART, KEY_OF(key, KEY_DIRECTION, Field *, Struct, member)
#define POINT(key, Struct, member) KEY_OF(key, KEY_POINT, PointOption, Struct, member)
#define NAMES(key, Struct, member) KEY_OF(key, KEY_NAMES, NameList, Struct, member)
#define TEXT(key, Struct, member) KEY_OF(key, KEY_TEXT, const char *, Struct, member)
#define PATH(key, Struct, member) KEY_OF(key, KEY_PATH, const char *, Struct, member)

// The state of reading one case. case/reader.h has its functions.
typedef struct {
    Arena *arena;
    Report *report;
    Case *parsed;
    FormulaScope scope;
    Ini ini;
    IniSection *section; // the one being read; it is empty if the case lacks it
    bool section_given;
    struct PendingCheck *checks; // of the needs so far, which only the whole case can decide
    int check_count;
} CaseReader;

typedef enum {
    SECTION_REQUIRED,      // wherever its need is met
    SECTION_WITH_DEFAULTS, // if it is absent, its defaults apply
    SECTION_OPTIONAL,      // if it is absent, the feature is off, and no key of it is required
    SECTION_NAMED,         // [kind.NAME], any number of times
} SectionPresence;

typedef struct {
    const char *kind;
    SectionPresence presence;
    const char *help;
    const Key *keys; // ends in an empty row, or is NULL
    // Returns the struct that the keys fill. Without this function, they fill the Case itself.
    void *(*open)(CaseReader *reader);
    // Returns the keys that a cell model adds.
    const Key *(*model_keys)(Arena *arena, const CellModel *model);
    // Reads one entry of a section whose keys the user names.
    Status (*read_any)(CaseReader *reader, const IniEntry *entry, void *target);
    // Checks the keys against each other, and derives what follows from them.
    Status (*close)(CaseReader *reader, void *target);
    KeyRequirement needs;
} Section;

// All sections, ending in NULL. They are read in this order, so each can use those before it.
extern const Section *const sections[];

// The row with this name or alias, or NULL. `keys` may be NULL.
const Key *key_find(const Key *keys, const char *name);
// The same among the fixed keys of the section with this title, such as "stimulus.apex".
const Key *key_find_in(const char *title, const char *name);
// The name of the key in stored files and in the resolved settings.
const char *key_stored_name(const Key *key);
// The alias for a key's name, and the name for its alias. It is NULL for a key that has no alias.
const char *key_other_name(const char *title, const char *name);
// The words that a key accepts, ending in NULL. It is NULL for a key that takes no words.
const char *const *key_choices(Arena *arena, const Key *key);

// "[time]" or "[stimulus.NAME]".
const char *section_label(Arena *arena, const Section *section);
