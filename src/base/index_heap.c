#include "base/index_heap.h"

IndexHeap index_heap_create(Arena *arena, const double *times, Index node_count) {
    const IndexHeap queue = {times, NEW(arena, Index, node_count), NEW(arena, Index, node_count),
                             0};
    for (Index node = 0; node < node_count; node++)
        queue.places[node] = NO_INDEX;
    return queue;
}

static void put(IndexHeap *queue, Index place, Index node) {
    queue->heap[place] = node;
    queue->places[node] = place;
}

static double time_at(const IndexHeap *queue, Index place) {
    return queue->times[queue->heap[place]];
}

void index_heap_push(IndexHeap *queue, Index node) {
    Index place = queue->places[node] == NO_INDEX ? queue->count++ : queue->places[node];
    for (; place > 0 && time_at(queue, (place - 1) / 2) > queue->times[node];
         place = (place - 1) / 2)
        put(queue, place, queue->heap[(place - 1) / 2]);
    put(queue, place, node);
}

double index_heap_least(const IndexHeap *queue) {
    return queue->count > 0 ? time_at(queue, 0) : INFINITY;
}

Index index_heap_pop(IndexHeap *queue) {
    const Index first = queue->heap[0], last = queue->heap[--queue->count];
    Index place = 0;
    while (place < queue->count / 2) {
        Index child = 2 * place + 1;
        child += child + 1 < queue->count && time_at(queue, child + 1) < time_at(queue, child);
        if (time_at(queue, child) >= queue->times[last])
            break;
        put(queue, place, queue->heap[child]);
        place = child;
    }
    put(queue, place, last);
    queue->places[first] = NO_INDEX;
    return first;
}
