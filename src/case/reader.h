// Reads the sections of a case as the table of keys describes them.
#pragma once

#include "case/keys.h"

// Refuses a title that names no section.
Status reader_check_title(const CaseReader *reader, const IniSection *given);
// Reads the section, or all sections of a named kind, into the Case.
Status reader_read(CaseReader *reader, const Section *section);
// Warns of each setting that cannot act, and drops the defaults that cannot from the resolved
// settings. Call it when the whole case has been read.
void reader_finish(CaseReader *reader);

// The rest is for the functions in the table of keys, and refers to the section being read.

bool reader_has(const CaseReader *reader, const char *key);
// Where the key was given, or else where the section was.
InputLocation reader_origin(const CaseReader *reader, const char *key);
// Refuses the section unless it has one of the keys.
Status reader_require_any(const CaseReader *reader, const char *const *keys);
// Checks the keys `period` and `count`. A period without a count repeats to the end of the run.
Status reader_pacing(const CaseReader *reader, double duration, double period, int *count);
// Reads an entry into the struct `target` as `key` describes, and adds it to the resolved settings.
Status reader_take(CaseReader *reader, const Key *key, const IniEntry *entry, void *target);

// Appends an item for a named section to an array of the Case, and gives its address.
#define APPEND(reader, array, count)                                                               \
    ((array) = arena_reserve((reader)->arena, array, (size_t)(count) + 1, sizeof(*(array))),       \
     &(array)[(count)++])
