// Region-based memory. Every allocation belongs to an arena and is freed when the arena is
// destroyed, so a function can return early on an error without cleaning up.
#pragma once

#include "base/types.h"

#include <setjmp.h>
#include <stdarg.h>

typedef struct Arena Arena;

// A child is destroyed with its parent at the latest, which suits it for scratch memory. Without a
// parent, the result is NULL if memory is exhausted.
Arena *arena_create(Arena *parent);
void arena_destroy(Arena *arena);

// Allocation does not return on failure: it jumps to the handler of the nearest arena that has
// one, which the program and each library call install. NULL removes the handler.
void arena_on_exhaustion(Arena *arena, jmp_buf *handler);
_Noreturn void arena_exhausted(Arena *arena);

// The memory is zeroed, and aligned for vector instructions.
void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *source, size_t count, size_t size)
    __attribute__((returns_nonnull));
// Makes room for `count` items in a block of this arena, or in NULL. The block may move.
void *arena_reserve(Arena *arena, void *block, size_t count, size_t size)
    __attribute__((returns_nonnull));
// Frees one block early. NULL is allowed.
void arena_release(void *block);

#define NEW(arena, Type, count) ((Type *)arena_allocate(arena, (size_t)(count), sizeof(Type)))
#define COPY(arena, Type, source, count)                                                           \
    ((Type *)arena_copy(arena, source, (size_t)(count), sizeof(Type)))
// Appends to a growing array that starts as NULL with a count of 0.
#define PUSH(arena, array, count, item)                                                            \
    do {                                                                                           \
        (array) = arena_reserve(arena, array, (size_t)(count) + 1, sizeof(*(array)));              \
        (array)[count] = (item);                                                                   \
        (count)++;                                                                                 \
    } while (0)

// Makes the arena call `release(handle)` when it is destroyed, before its memory is freed. The
// latest call comes first. This is for files and for the objects of outside libraries.
void arena_defer(Arena *arena, void (*release)(void *handle), void *handle);

char *arena_format(Arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));
char *arena_vformat(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0), returns_nonnull));
