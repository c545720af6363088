#include "base/index_heap.h"

#include "base/assert.h"

IndexHeap index_heap_create(Arena *arena, const double *keys, Index index_count) {
    const IndexHeap queue = {keys, NEW(arena, Index, index_count), NEW(arena, Index, index_count),
                             0};
    for (Index index = 0; index < index_count; index++)
        queue.positions[index] = NO_INDEX;
    return queue;
}

static void put(IndexHeap *queue, Index position, Index index) {
    queue->heap[position] = index;
    queue->positions[index] = position;
}

static double key_at(const IndexHeap *queue, Index position) {
    return queue->keys[queue->heap[position]];
}

void index_heap_push(IndexHeap *queue, Index index) {
    Index position = queue->positions[index] == NO_INDEX ? queue->count++ : queue->positions[index];
    for (; position > 0 && key_at(queue, (position - 1) / 2) > queue->keys[index];
         position = (position - 1) / 2)
        put(queue, position, queue->heap[(position - 1) / 2]);
    put(queue, position, index);
}

double index_heap_least(const IndexHeap *queue) {
    return queue->count > 0 ? key_at(queue, 0) : INFINITY;
}

Index index_heap_pop(IndexHeap *queue) {
    ASSERT(queue->count > 0);
    const Index first = queue->heap[0], last = queue->heap[--queue->count];
    Index position = 0;
    while (position < queue->count / 2) {
        Index child = 2 * position + 1;
        child += child + 1 < queue->count && key_at(queue, child + 1) < key_at(queue, child);
        if (key_at(queue, child) >= queue->keys[last])
            break;
        put(queue, position, queue->heap[child]);
        position = child;
    }
    put(queue, position, last);
    queue->positions[first] = NO_INDEX;
    return first;
}
