#include "base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

// The header before each block. Blocks are separate allocations, so that they can be released
// early and the address sanitizer sees their ends.
typedef struct MemoryBlock {
    struct MemoryBlock *previous, *next;
    void *allocation;
    size_t bytes;
} MemoryBlock;

typedef struct DeferredRelease {
    struct DeferredRelease *next;
    void (*release)(void *handle);
    void *handle;
} DeferredRelease;

struct Arena {
    MemoryBlock blocks; // the head of a ring
    DeferredRelease *deferred;
    Arena *parent, *first_child, *next_sibling;
    jmp_buf *handler;
};

_Noreturn void arena_exhausted(Arena *arena) {
    for (; arena; arena = arena->parent)
        if (arena->handler)
            longjmp(*arena->handler, 1);
    fputs("ecgsim: out of memory\n", stderr);
    abort();
}

void arena_on_exhaustion(Arena *arena, jmp_buf *handler) {
    arena->handler = handler;
}

Arena *arena_create(Arena *parent) {
    Arena *arena = calloc(1, sizeof(Arena));
    if (!arena && !parent)
        return NULL;
    if (!arena)
        arena_exhausted(parent);
    arena->blocks.previous = arena->blocks.next = &arena->blocks;
    arena->parent = parent;
    if (parent) {
        arena->next_sibling = parent->first_child;
        parent->first_child = arena;
    }
    return arena;
}

static void free_tree(Arena *arena) {
    for (Arena *child = arena->first_child, *next; child; child = next) {
        next = child->next_sibling;
        free_tree(child);
    }
    for (const DeferredRelease *item = arena->deferred; item; item = item->next)
        item->release(item->handle);
    for (MemoryBlock *block = arena->blocks.next, *next; block != &arena->blocks; block = next) {
        next = block->next;
        free(block->allocation);
    }
    free(arena);
}

void arena_destroy(Arena *arena) {
    if (!arena)
        return;
    if (arena->parent) {
        Arena **link = &arena->parent->first_child;
        while (*link != arena)
            link = &(*link)->next_sibling;
        *link = arena->next_sibling;
    }
    free_tree(arena);
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size)
        arena_exhausted(arena);
    char *allocation = calloc(1, count * size + sizeof(MemoryBlock) + ALIGNMENT);
    if (!allocation)
        arena_exhausted(arena);
    char *data = allocation + sizeof(MemoryBlock);
    data += ALIGNMENT - (uintptr_t)data % ALIGNMENT;
    MemoryBlock *block = (MemoryBlock *)data - 1;
    *block = (MemoryBlock){&arena->blocks, arena->blocks.next, allocation, count * size};
    block->next->previous = block;
    arena->blocks.next = block;
    return data;
}

void *arena_copy(Arena *arena, const void *source, size_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    if (count)
        memcpy(copy, source, count * size);
    return copy;
}

void *arena_reserve(Arena *arena, void *block, size_t count, size_t size) {
    const size_t capacity = block ? ((MemoryBlock *)block - 1)->bytes : 0;
    if (block && count <= capacity / size)
        return block;
    void *larger = arena_allocate(arena, count + count / 2 + 4, size);
    if (block)
        memcpy(larger, block, capacity);
    arena_release(block);
    return larger;
}

void arena_release(void *block) {
    if (!block)
        return;
    MemoryBlock *header = (MemoryBlock *)block - 1;
    header->previous->next = header->next;
    header->next->previous = header->previous;
    free(header->allocation);
}

void arena_defer(Arena *arena, void (*release)(void *handle), void *handle) {
    DeferredRelease *item = NEW(arena, DeferredRelease, 1);
    *item = (DeferredRelease){arena->deferred, release, handle};
    arena->deferred = item;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = NEW(arena, char, length + 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}
