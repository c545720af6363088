// The table of sections and keys. It drives the reading and checking of a case, the help and the
// reference page, so a new setting is one member of a struct and one line in a keys_*.c.
#pragma once

#include "case/ini.h"
#include "case/value.h"

enum { LARGEST_CASE = 1 << 22, MOST_CONSTANTS = 1000 };

// Each with the type of the member that it fills.
typedef enum {
    KEY_NUMBER,      // double
    KEY_COUNT,       // int
    KEY_SWITCH,      // bool
    KEY_CHOICE,      // an enum
    KEY_FIELD,       // Field
    KEY_DIRECTION,   // Field[3]
    KEY_POINT,       // PointOption
    KEY_NAMES,       // Names
    KEY_TEXT,        // const char *
    KEY_PATH,        // const char *
    KEY_LENGTH_UNIT, // double
    KEY_CELL_MODEL,  // none: it sets the model of the Case
} KeyType;

// Why a setting has no effect, as in "with coupling = full"; NULL where it has one.
typedef const char *Idle(const Case *parsed);

typedef struct {
    const char *name;
    KeyType type;
    Dimension dimension;
    Range range;
    Varies varies;
    int least, most;            // of a count
    const char *const *choices; // in the order of the enum
    size_t offset;              // the macros below end with this, so that the help can follow them
    const char *help;
    const char *standard; // the default, as a user would write it
    // Picks the default, or NULL, from the keys above. `standard` then only describes it.
    const char *(*choose)(const Case *parsed);
    bool required; // unless it is idle
    Idle *idle;
    const char *const *rivals; // keys that cannot be given with it; an override displaces them
} Key;

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

// The compiler checks that the member has the type that the key fills.
// NOLINTBEGIN(bugprone-macro-parentheses): types and members cannot stand in brackets
#define KEY_OF(key, key_type, Member, Struct, member)                                              \
    .name = (key), .type = (key_type),                                                             \
    .offset = _Generic(((Struct *)0)->member, Member                                               \
                       : offsetof(Struct, member))
// NOLINTEND(bugprone-macro-parentheses)
#define NUMBER(key, Struct, member, of, in)                                                        \
    .dimension = DIMENSION_##of, .range = RANGE_##in,                                              \
    KEY_OF(key, KEY_NUMBER, double, Struct, member)
#define COUNT(key, Struct, member, from, to)                                                       \
    .least = (from), .most = (to), KEY_OF(key, KEY_COUNT, int, Struct, member)
#define SWITCH(key, Struct, member) KEY_OF(key, KEY_SWITCH, bool, Struct, member)
#define CHOICE(key, Struct, member, ...)                                                           \
    .choices = WORDS(__VA_ARGS__), KEY_OF(key, KEY_CHOICE, unsigned, Struct, member)
#define FIELD(key, Struct, member, of, in, with)                                                   \
    .dimension = DIMENSION_##of, .range = RANGE_##in, .varies = (with),                            \
    KEY_OF(key, KEY_FIELD, Field, Struct, member)
#define DIRECTION(key, Struct, member)                                                             \
    .varies = VARIES_IN_HEART, KEY_OF(key, KEY_DIRECTION, Field *, Struct, member)
#define POINT(key, Struct, member) KEY_OF(key, KEY_POINT, PointOption, Struct, member)
#define NAMES(key, Struct, member) KEY_OF(key, KEY_NAMES, Names, Struct, member)
#define TEXT(key, Struct, member) KEY_OF(key, KEY_TEXT, const char *, Struct, member)
#define PATH(key, Struct, member) KEY_OF(key, KEY_PATH, const char *, Struct, member)

typedef struct Section Section;

// The reading of one case.
typedef struct {
    Arena *arena;
    Report *report;
    Case *parsed;
    Scope scope;
    Ini ini;
    IniSection *section; // the one in hand; empty if the case lacks it
    bool section_given;
    struct Use *uses; // the settings so far, whose effect only the whole case shows
    int use_count;
} Reader;

typedef enum {
    SECTION_REQUIRED, // unless it is idle
    SECTION_STANDARD, // its defaults hold if it is absent
    SECTION_OPTIONAL, // if it is absent, its struct gets the defaults but nothing is required
    SECTION_NAMED,    // [kind.NAME], any number of times
} Presence;

struct Section {
    const char *kind;
    Presence presence;
    const char *help;
    const Key *keys; // ends in an empty one, or NULL
    // Gives the struct that the keys fill. NULL stands for the Case itself.
    void *(*open)(Reader *reader);
    // Gives the keys that a cell model adds.
    const Key *(*model_keys)(Arena *arena, const CellModel *model);
    // Reads an entry of a section whose keys the user names.
    Status (*read_any)(Reader *reader, const IniEntry *entry, void *target);
    // Checks the keys against each other, and derives what follows from them.
    Status (*close)(Reader *reader, void *target);
    Idle *idle;
};

// In the order of reading: a section sees what those before it have filled in. Ends in NULL.
extern const Section *const sections[];
// What to write in place of an unknown kind of section.
const char *section_suggest(Arena *arena, const char *kind);

// For `open` and `close`. These speak of the section in hand.
bool reader_has(const Reader *reader, const char *key);
// Where the key was given, else where the section was.
Origin reader_origin(const Reader *reader, const char *key);
// Refuses the section unless it has one of the keys.
Status reader_require_any(const Reader *reader, const char *const *keys);
// Checks `period` and `count`. A period with no count goes on to the end of the run.
Status reader_pacing(const Reader *reader, double duration, double period, int *count);
// Appends an item for a named section to an array of the Case, and gives its address.
#define APPEND(reader, array, count)                                                               \
    ((array) = arena_reserve((reader)->arena, array, (size_t)(count) + 1, sizeof(*(array))),       \
     &(array)[(count)++])

// Reads an entry as `key` says into the struct `target`, and lists it among the resolved settings.
Status reader_take(Reader *reader, const Key *key, const IniEntry *entry, void *target);
Status reader_read(Reader *reader, const Section *section);
// Refuses a title that names no section.
Status reader_check_title(const Reader *reader, const IniSection *given);
// Warns of settings that have no effect, and drops such defaults from the resolved ones.
void reader_finish(Reader *reader);

// The words that a key offers, or NULL.
const char *const *key_choices(Arena *arena, const Key *key);

// Common reasons for a setting to have no effect.
Idle without_cells, without_propagation, without_torso, without_theta;
// What no single section can check.
Status case_check_whole(const Case *parsed, Report *report);
