#include "base/setup_cache.h"

#include "base/assert.h"

#include <string.h>

// Every rank has entries of the same names, in the same order.
struct SetupCache {
    Arena *arena;
    Comm comm;
    CacheEntry *first;
};

SetupCache *setup_cache_create(Arena *arena, const Comm *comm) {
    SetupCache *cache = NEW(arena, SetupCache, 1);
    *cache = (SetupCache){.arena = arena_create(arena), .comm = *comm};
    return cache;
}

const Comm *setup_cache_comm(const SetupCache *cache) {
    return &cache->comm;
}

// A NULL name stands for all names.
static void free_unused(SetupCache *cache, const char *name) {
    for (CacheEntry **link = &cache->first; *link;) {
        CacheEntry *entry = *link;
        if (entry->in_use || (name && strcmp(entry->name, name) != 0)) {
            link = &entry->next;
        } else {
            *link = entry->next;
            arena_destroy(entry->arena);
        }
    }
}

void setup_cache_begin_simulation(SetupCache *cache) {
    free_unused(cache, NULL);
    for (CacheEntry *entry = cache->first; entry; entry = entry->next)
        entry->in_use = false;
}

static CacheEntry *find(const SetupCache *cache, const char *name, Checksum key) {
    for (CacheEntry *entry = cache->first; entry; entry = entry->next)
        if (strcmp(entry->name, name) == 0 &&
            !comm_any(&cache->comm, !entry->filled || entry->key != key))
            return entry;
    return NULL;
}

CacheEntry *setup_cache_get(SetupCache *cache, const char *name, Checksum key, size_t size,
                            const Report *report) {
    ASSERT(size >= sizeof(CacheEntry));
    CacheEntry *entry = find(cache, name, key);
    if (!entry) {
        free_unused(cache, name);
        Arena *arena = arena_create(cache->arena);
        entry = arena_allocate(arena, 1, size);
        *entry = (CacheEntry){.arena = arena,
                              .report = {.arena = arena, .notes = report->notes},
                              .name = arena_format(arena, "%s", name),
                              .key = key,
                              .next = cache->first};
        cache->first = entry;
    }
    entry->in_use = true;
    return entry;
}

Status setup_cache_use(CacheEntry *entry, Report *report) {
    for (int k = 0; k < entry->report.warning_count; k++)
        report_warning(report, NOWHERE, "%s", entry->report.warnings[k]);
    if (entry->status != STATUS_OK)
        report_error(report, NOWHERE, "%s", entry->report.error);
    entry->filled = entry->status == STATUS_OK;
    return entry->status;
}
