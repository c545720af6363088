// Lead fields that are kept from one run to the next, under the checksum of all that they depend
// on. Both functions are collective.
#pragma once

#include "base/checksum.h"
#include "base/comm.h"
#include "base/state.h"

// Fills the fields if the file has them; a missing, stale or damaged one has not. Refuses a file
// that must not be replaced: one of another kind, or of a later format.
Status lead_file_read(Arena *arena, const Comm *comm, const char *path, Checksum checksum,
                      const State *fields, Report *report, bool *found);
// A run does not need the file, so a failure is only a warning.
void lead_file_write(Arena *arena, const Comm *comm, const char *path, Checksum checksum,
                     const State *fields, Report *report);
