// A file that keeps a costly result from one run to the next, under the checksum of all that it
// depends on. Both functions are collective.
#pragma once

#include "base/checksum.h"
#include "output/array_file.h"

typedef struct {
    ArrayFileFormat format;
    const char *contents, *key; // for messages: "lead fields", and the key that names the file
    const char *path;
    Checksum inputs;
} CacheFile;

typedef enum { CACHE_FRESH, CACHE_ABSENT, CACHE_DAMAGED, CACHE_STALE } CacheFileStatus;

// A fresh file stays open until the arena is destroyed. Refuses a file that must not be replaced:
// one of another kind, or of a later format.
Status cache_file_open(Arena *arena, const Comm *comm, const CacheFile *cache, Report *report,
                       ArrayFile **file, CacheFileStatus *file_status);
// A run does not need the file, so a failure is only a warning. `names` is text to keep, or NULL.
bool cache_file_write(Arena *arena, const Comm *comm, const CacheFile *cache, const char *names,
                      const CheckpointState *arrays, Report *report);
