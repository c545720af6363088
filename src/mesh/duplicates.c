// The rows go into a hash table with linear probing, by a hash that ignores the order of the nodes.
#include "mesh/duplicates.h"

#include "mesh/simplex.h"

static uint64_t hash_of_row(const NodeRows *rows, Index row) {
    uint64_t sum = rows->labels ? rows->labels[row] : 0;
    for (Index i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        const uint64_t mixed = ((uint64_t)rows->nodes[i] + 1) * 0x9e3779b97f4a7c15;
        sum += (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9;
    }
    return sum ^ sum >> 32;
}

static bool rows_match(const NodeRows *rows, Index a, Index b) {
    const Index *of_a = rows->nodes + rows->starts[a], *of_b = rows->nodes + rows->starts[b];
    const int length = rows->starts[a + 1] - rows->starts[a];
    bool match = length == rows->starts[b + 1] - rows->starts[b] &&
                 (!rows->labels || rows->labels[a] == rows->labels[b]);
    for (int k = 0; k < length && match; k++)
        match = simplex_has(of_a, length, of_b[k]) && simplex_has(of_b, length, of_a[k]);
    return match;
}

bool *duplicates_find(Arena *arena, const NodeRows *rows) {
    size_t size = 1;
    while (size <= 2 * (size_t)rows->count)
        size *= 2;
    Index *slots = NEW(arena, Index, size); // a row plus 1, or 0 if the slot is empty
    bool *duplicate = NEW(arena, bool, rows->count);
    for (Index row = 0; row < rows->count; row++) {
        size_t slot = hash_of_row(rows, row) & (size - 1);
        while (slots[slot] && !rows_match(rows, slots[slot] - 1, row))
            slot = (slot + 1) & (size - 1);
        duplicate[row] = slots[slot] != 0;
        slots[slot] = row + 1;
    }
    arena_release(slots);
    return duplicate;
}

Surface surface_without_duplicates(Arena *arena, const Surface *surface) {
    Index *starts = NEW(arena, Index, surface->count + 1);
    for (Index i = 0; i <= surface->count; i++)
        starts[i] = i * surface->corners;
    bool *duplicate =
        duplicates_find(arena, &(NodeRows){surface->count, starts, surface->nodes, NULL});
    Surface distinct = *surface;
    distinct.nodes = NEW(arena, Index, starts[surface->count]);
    Index kept = 0;
    for (Index i = 0; i < starts[surface->count]; i++)
        if (!duplicate[i / surface->corners])
            distinct.nodes[kept++] = surface->nodes[i];
    distinct.count = kept / surface->corners;
    arena_release(starts);
    arena_release(duplicate);
    return distinct;
}
