// A file that is written under a temporary name, and is renamed to its target only when it is
// complete. A kill or a full disk then leaves the earlier file as it was, and a viewer that has the
// earlier file open can go on reading it. Nothing here is collective.
#pragma once

#include "base/report.h"

typedef struct {
    const char *target, *path; // the temporary path is the target's with ".part"
    FILE *stream;              // open for writing; errors show when it is closed
    bool committed;
} AtomicFile;

char *atomic_file_temporary_path(Arena *arena, const char *target);
// The name that the user knows a file by, whether the path is its own or its temporary one.
char *atomic_file_target(Arena *arena, const char *path);
// A file that has not been committed is removed when the arena is destroyed.
Status atomic_file_open(Arena *arena, const char *target, Report *report, AtomicFile **temporary);
// Closes the stream, and waits until all of the file is on the disk.
Status atomic_file_close(AtomicFile *temporary, Report *report);
// Closes the file, if that is still to do, and gives it its target's name.
Status atomic_file_commit(AtomicFile *temporary, Report *report);
