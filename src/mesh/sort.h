// Sorting and grouping in linear time. `arena` owns every array that these functions give.
#pragma once

#include "mesh/mesh.h"

// A list of items for each key, stored as compressed rows. The list of a key runs from
// items[start[key]] to items[start[key + 1] - 1], in rising order.
typedef struct {
    Index *start, *items;
} IndexLists;

// Each of `count` items has `width` keys below `key_count`, and goes into the list of each. A key
// of NO_INDEX is skipped.
IndexLists index_lists_create(Arena *arena, const Index *keys, Index count, int width,
                              Index key_count);
void index_lists_release(IndexLists buckets);

// The permutation that sorts the keys, by a stable radix sort.
Index *sort_by_key(Arena *arena, const uint64_t *keys, Index count);
// The permutation that sorts the points along a Hilbert curve, which keeps near points near in
// memory.
Index *sort_along_hilbert_curve(Arena *arena, const Vec3 *points, Index count);

// Disjoint sets (union-find). Each item starts in a set of its own.
Index *disjoint_sets_create(Arena *arena, Index count);
// The lowest item of the set, which represents it.
Index disjoint_sets_find(Index *sets, Index item);
void disjoint_sets_join(Index *sets, Index a, Index b);
