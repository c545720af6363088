// The advice that goes with the refusal of an unknown section or key.
#pragma once

#include "case/keys.h"

// What to write in place of an unknown kind of section.
const char *hint_for_section(Arena *arena, const char *kind);
// What to write in place of an entry that `section` does not know. `model` is the case's cell
// model if it has been read, or else NULL.
const char *hint_for_key(Arena *arena, const Section *section, const CellModel *model,
                         const IniEntry *entry);
