// The file in which lead fields are kept from one run to the next.
#pragma once

#include "base/comm.h"
#include "coupling/options.h"

// A file that is missing, stale or damaged has no fields. One that must not be replaced, because it
// is of another kind or a later format, is refused. A run does not need the file, so a failure to
// write it is only a warning. With `read_only` it is never written.
const LeadFieldStore *lead_file_store(Arena *arena, const Comm *comm, const char *path,
                                      bool read_only, Report *report);
