// A hash table from names to their positions in a list. Letter case plays no part.
// Start with `NameIndex index = {.arena = arena}`.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *name; // NULL in a free slot
    int position;
} NameSlot;

typedef struct {
    Arena *arena; // owns the slots; the names stay the caller's, and must outlive the index
    NameSlot *slots;
    size_t capacity, count;
} NameIndex;

// The index of a whole list. A name that repeats keeps its first position.
NameIndex name_index_create(Arena *arena, const char *const *names, int count);
// Adds a name unless it is there already. Returns the position that the index then has for it.
int name_index_add(NameIndex *index, const char *name, int position);
// NO_INDEX if the name is not there.
int name_index_find(const NameIndex *index, const char *name);
