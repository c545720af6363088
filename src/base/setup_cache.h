// Keeps the results of set-up from one simulation to the next. Each result is stored under a
// checksum of everything that it depends on, and is used again only if that checksum is the same.
// A cache serves one simulation at a time, and must outlive it.
//
// A result is a struct that begins with a CacheEntry. It must not point into the simulation or its
// case. The usual sequence is
//
//     CacheEntry *entry = setup_cache_get(cache, "fibres", key, sizeof(CachedFibres), report);
//     if (!entry->filled)
//         entry->status = lay_fibres(entry->arena, ..., &entry->report, (CachedFibres *)entry);
//     TRY(setup_cache_use(entry, report));
#pragma once

#include "base/checksum.h"
#include "base/comm.h"

typedef struct CacheEntry {
    Arena *arena;  // owns the entry and its result
    bool filled;   // false if the caller has to compute the result
    Status status; // of that computation
    Report report; // collects its warnings and its error
    // The rest belongs to the cache.
    const char *name;
    Checksum key;
    bool in_use;
    struct CacheEntry *next;
} CacheEntry;

typedef struct SetupCache SetupCache;

SetupCache *setup_cache_create(Arena *arena, const Comm *comm);
const Comm *setup_cache_comm(const SetupCache *cache);
// Called once for each simulation. It frees the entries that the previous one did not use.
void setup_cache_begin_simulation(SetupCache *cache);
// Returns the entry with this name and key if every rank has it, and otherwise a zeroed one of
// `size` bytes. A new entry replaces those of its name from earlier simulations, so that the old
// and the new result are never in memory together. The key may differ between ranks. Collective.
CacheEntry *setup_cache_get(SetupCache *cache, const char *name, Checksum key, size_t size,
                            const Report *report);
// Repeats the entry's warnings and its error in `report`, and returns its status. An entry whose
// computation failed is never returned again.
Status setup_cache_use(CacheEntry *entry, Report *report);
