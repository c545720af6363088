// A priority queue of the indices 0 to index_count - 1, ordered by their keys: a binary min-heap.
#pragma once

#include "base/arena.h"

typedef struct {
    const double *keys;
    Index *heap, *positions; // the position of each index in the heap, or NO_INDEX
    Index count;
} IndexHeap;

// An empty queue in the arena. It reads the keys from the array of the caller, which must outlive
// it.
IndexHeap index_heap_create(Arena *arena, const double *keys, Index index_count);
// Adds the index. If it is in the queue already, moves it up after its key has fallen.
void index_heap_push(IndexHeap *queue, Index index);
// The least key, or INFINITY if the queue is empty.
double index_heap_least(const IndexHeap *queue);
// Removes and returns the index with the least key. The queue must not be empty.
Index index_heap_pop(IndexHeap *queue);
