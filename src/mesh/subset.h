// A mesh made of some of the nodes and cells of another, in a new order.
#pragma once

#include "mesh/mesh.h"

typedef struct {
    Index count;
    Index *items;     // the old number of each that is taken
    Index *positions; // the new number of each old one, or NO_INDEX
} Selection;

// Room for `total` items, with none taken.
Selection selection_create(Arena *arena, Index total);
void selection_clear(Selection *selection);

// Takes an item, unless it is taken already.
static inline void selection_take(Selection *selection, Index item) {
    if (selection->positions[item] != NO_INDEX)
        return;
    selection->positions[item] = selection->count;
    selection->items[selection->count++] = item;
}

// The values of the items that are taken. NULL gives NULL.
void *selection_gather(Arena *arena, const Selection *selection, const void *values, size_t size);

// The nodes must include those of the cells. A surface keeps the simplices whose nodes are all
// taken. The result shares no memory with `mesh`.
Mesh mesh_subset(Arena *arena, const Mesh *mesh, const Selection *nodes, const Selection *elements);
