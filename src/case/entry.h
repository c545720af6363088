// Converts the text of one entry to the type that its key asks for.
#pragma once

#include "case/keys.h"

// Fills `member`. If the value is a number, it is also stored in `resolved`.
Status entry_read(CaseReader *reader, const Key *key, const IniEntry *entry, void *member,
                  ResolvedSetting *resolved);
// Reads a length in the unit of the mesh. A bare number is taken to be in that unit already.
Status entry_mesh_length(CaseReader *reader, const QuantitySpec *quantity, const char *text,
                         double *length);
// The name "section.key" of an entry and where it was written, for messages about its value.
QuantitySpec entry_quantity(const CaseReader *reader, const IniEntry *entry);
