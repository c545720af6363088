// Open addressing with linear probing. The table is kept at most half full, so a search ends after
// a few slots.
#include "base/name_index.h"

#include "base/text.h"

// FNV-1a. Setting bit 5 of each byte makes the two cases of a letter alike.
static size_t hash(const char *name) {
    uint64_t sum = 0xcbf29ce484222325;
    for (; *name; name++)
        sum = (sum ^ ((unsigned char)*name | 0x20U)) * 0x100000001b3;
    return (size_t)(sum ^ sum >> 32);
}

// The slot that has the name, or else the free one where it belongs.
static NameSlot *find_slot(const NameIndex *index, const char *name) {
    size_t at = hash(name) % index->capacity;
    while (index->slots[at].name && !text_same(index->slots[at].name, name))
        at = (at + 1) % index->capacity;
    return &index->slots[at];
}

static void grow(NameIndex *index) {
    const NameIndex old = *index;
    index->capacity = old.capacity ? 2 * old.capacity : 32;
    index->slots = NEW(index->arena, NameSlot, index->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *find_slot(index, old.slots[i].name) = old.slots[i];
    arena_release(old.slots);
}

NameIndex name_index_create(Arena *arena, const char *const *names, int count) {
    NameIndex index = {.arena = arena};
    for (int i = 0; i < count; i++)
        name_index_add(&index, names[i], i);
    return index;
}

int name_index_add(NameIndex *index, const char *name, int position) {
    if (2 * index->count >= index->capacity)
        grow(index);
    NameSlot *slot = find_slot(index, name);
    if (!slot->name) {
        *slot = (NameSlot){name, position};
        index->count++;
    }
    return slot->position;
}

int name_index_find(const NameIndex *index, const char *name) {
    const NameSlot *slot = index->capacity ? find_slot(index, name) : NULL;
    return slot && slot->name ? slot->position : NO_INDEX;
}
