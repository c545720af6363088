// A file that is written under a temporary name, and is renamed to its target only when it is
// complete. A kill or a full disk then leaves the earlier file as it was, and a viewer that has the
// earlier file open can go on reading it. Nothing here is collective.
#pragma once

#include "base/report.h"

typedef struct {
    const char *target, *path; // the draft's own path is the target's with ".part"
    FILE *stream;              // open for writing; errors show when the draft is finished
    bool published;
} Draft;

char *draft_path(Arena *arena, const char *target);
// The name that the user knows a file by, whether the path is its own or its draft's.
char *draft_target(Arena *arena, const char *path);
// A draft that has not been published is removed when the arena goes.
Status draft_open(Arena *arena, const char *target, Report *report, Draft **draft);
// Closes the stream, and waits until all of the file is on the disk.
Status draft_finish(Draft *draft, Report *report);
// Finishes the draft, if that is still to do, and gives it its target's name.
Status draft_publish(Draft *draft, Report *report);
