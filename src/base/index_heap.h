// Nodes in the order of their times: a binary heap.
#pragma once

#include "base/arena.h"

typedef struct {
    const double *times;
    Index *heap, *places; // the place of each node in the heap, or NO_INDEX
    Index count;
} IndexHeap;

IndexHeap index_heap_create(Arena *arena, const double *times, Index node_count);
// Adds the node; or, if it is there, moves it up after its time has fallen.
void index_heap_push(IndexHeap *queue, Index node);
// INFINITY if the queue is empty.
double index_heap_least(const IndexHeap *queue);
Index index_heap_pop(IndexHeap *queue);
