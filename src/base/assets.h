// The files of geometry/, leads/ and examples/, compiled into the program so that it works from
// any folder and on any node.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *path; // as in the repository: "leads/standard12.csv"
    const char *text;
} Asset;

// The asset with this path, or NULL.
const Asset *asset_find(const char *path);
// All assets, sorted by path.
const Asset *asset_list(int *count);
// The advice of text_suggest for a name that no asset in `folder` (such as "leads/") has.
char *asset_suggest(Arena *arena, const char *folder, const char *name);
