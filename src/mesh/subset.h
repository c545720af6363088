// A submesh: some of the nodes and elements of a mesh, in a new order. `arena` owns all results.
#pragma once

#include "mesh/mesh.h"

// An ordered subset of the numbers from 0 to a total, with the map in each direction.
typedef struct {
    Index count;
    Index *items;     // for each new number, the old one
    Index *positions; // for each old number, the new one or NO_INDEX
} Selection;

// An empty selection from `total` items.
Selection selection_create(Arena *arena, Index total);
void selection_clear(Selection *selection);

// Appends an item, unless it is selected already.
static inline void selection_take(Selection *selection, Index item) {
    if (selection->positions[item] != NO_INDEX)
        return;
    selection->positions[item] = selection->count;
    selection->items[selection->count++] = item;
}

// Copies the selected ones of `values`, which have `size` bytes each. NULL gives NULL.
void *selection_gather(Arena *arena, const Selection *selection, const void *values, size_t size);

// The selected nodes must include those of the selected elements. A surface keeps the simplices
// whose nodes are all selected. The result shares no memory with `mesh`.
Mesh mesh_subset(Arena *arena, const Mesh *mesh, const Selection *nodes, const Selection *elements);
