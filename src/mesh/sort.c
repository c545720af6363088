#include "mesh/sort.h"

#include "base/assert.h"

#include <string.h>

enum { DIGIT_BITS = 12, DIGITS = 1 << DIGIT_BITS, CURVE_BITS = 16 };

IndexLists index_lists_create(Arena *arena, const Index *keys, Index count, int width,
                              Index key_count) {
    // A key is counted at start[key + 2]. After the sums, start[key + 1] is where its list begins,
    // and filling the list moves that on to where the next one begins.
    Index *start = NEW(arena, Index, key_count + 2);
    for (Index i = 0; i < count * width; i++)
        if (keys[i] != NO_INDEX) {
            ASSERT(keys[i] >= 0 && keys[i] < key_count);
            start[keys[i] + 2]++;
        }
    for (Index key = 0; key < key_count; key++)
        start[key + 2] += start[key + 1];
    Index *items = NEW(arena, Index, start[key_count + 1]);
    for (Index item = 0; item < count; item++)
        for (int k = 0; k < width; k++)
            if (keys[item * width + k] != NO_INDEX)
                items[start[keys[item * width + k] + 1]++] = item;
    return (IndexLists){start, items};
}

void index_lists_release(IndexLists buckets) {
    arena_release(buckets.start);
    arena_release(buckets.items);
}

Index *sort_by_key(Arena *arena, const uint64_t *keys, Index count) {
    Index *order = NEW(arena, Index, count), *next = NEW(arena, Index, count);
    uint64_t bits = 0;
    for (Index i = 0; i < count; i++) {
        order[i] = i;
        bits |= keys[i];
    }
    for (int shift = 0; shift < 64 && bits >> shift; shift += DIGIT_BITS) {
        Index start[DIGITS + 1] = {0};
        for (Index i = 0; i < count; i++)
            start[(keys[i] >> shift) % DIGITS + 1]++;
        for (int digit = 0; digit < DIGITS; digit++)
            start[digit + 1] += start[digit];
        for (Index i = 0; i < count; i++)
            next[start[(keys[order[i]] >> shift) % DIGITS]++] = order[i];
        memcpy(order, next, (size_t)count * sizeof(Index));
    }
    arena_release(next);
    return order;
}

// The distance along the Hilbert curve, after Skilling, "Programming the Hilbert curve", AIP Conf.
// Proc. 707 (2004). From the coarsest level down, the finer bits are turned and mirrored into the
// frame of the octant that holds the point. The octants are then read as a Gray code.
static uint64_t hilbert_key(uint32_t x[3]) {
    uint64_t key = 0;
    for (int level = CURVE_BITS - 1; level >= 0; level--) {
        const uint32_t finer = (1U << level) - 1;
        for (int k = 0; k < 3; k++) {
            const uint32_t bit = x[k] >> level & 1, mirrored = 0U - bit;
            const uint32_t swapped = (x[0] ^ x[k]) & finer & ~mirrored;
            x[k] ^= swapped;
            x[0] ^= swapped | (finer & mirrored);
            key = key << 1 | bit;
        }
    }
    for (int shift = 1; shift < 64; shift *= 2)
        key ^= key >> shift;
    return key;
}

Index *sort_along_hilbert_curve(Arena *arena, const Vec3 *points, Index count) {
    const Box box = box_around(points, count);
    const double side = box_longest_side(box);
    const bool on_line = box.low.x[1] == box.high.x[1] && box.low.x[2] == box.high.x[2];
    uint64_t *keys = NEW(arena, uint64_t, count);
    for (Index i = 0; i < count && side > 0; i++) {
        const Vec3 offset = vec3_sub(points[i], box.low);
        uint32_t x[3];
        for (int k = 0; k < 3; k++)
            x[k] = (uint32_t)(offset.x[k] / side * ((1 << CURVE_BITS) - 1));
        keys[i] = on_line ? (uint64_t)(offset.x[0] / side * UINT32_MAX) : hilbert_key(x);
    }
    Index *order = sort_by_key(arena, keys, count);
    arena_release(keys);
    return order;
}

Index *disjoint_sets_create(Arena *arena, Index count) {
    Index *sets = NEW(arena, Index, count);
    for (Index i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

Index disjoint_sets_find(Index *sets, Index item) {
    for (; sets[item] != item; item = sets[item])
        sets[item] = sets[sets[item]];
    return item;
}

void disjoint_sets_join(Index *sets, Index a, Index b) {
    a = disjoint_sets_find(sets, a);
    b = disjoint_sets_find(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}
