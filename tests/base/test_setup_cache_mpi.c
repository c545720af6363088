#include "base/setup_cache.h"
#include "support/check.h"

typedef struct {
    CacheEntry entry;
    int *freed; // counts the destructions of such entries
} Counted;

static void count_destruction(void *counted) {
    ++*((Counted *)counted)->freed;
}

// Returns whether the cache had the entry.
static bool fetch(const Bench *bench, SetupCache *cache, const char *name, Checksum key,
                  int *freed) {
    CacheEntry *entry = setup_cache_get(cache, name, key, sizeof(Counted), bench->report);
    const bool found = entry->filled;
    if (!found) {
        ((Counted *)entry)->freed = freed;
        arena_defer(entry->arena, count_destruction, entry);
    }
    assert_ok(bench, setup_cache_use(entry, bench->report));
    return found;
}

static void an_entry_is_used_only_if_every_rank_has_its_key(void **state) {
    const Bench *bench = *state;
    int *freed = NEW(bench->arena, int, 1);
    Arena *arena = arena_create(bench->arena);
    SetupCache *cache = setup_cache_create(arena, &bench->comm);
    const Checksum own = bench->comm.rank;
    assert_false(fetch(bench, cache, "a", own, freed));
    assert_true(fetch(bench, cache, "a", own, freed));
    assert_false(fetch(bench, cache, "b", own, freed));
    const bool last = bench->comm.rank == bench->comm.size - 1;
    assert_false(fetch(bench, cache, "a", last ? 99 : own, freed));
    assert_int_equal(*freed, 0); // the simulation may still be using the first
    arena_destroy(arena);
    assert_int_equal(*freed, 3);
}

static void stale_and_idle_entries_are_freed(void **state) {
    const Bench *bench = *state;
    int *freed = NEW(bench->arena, int, 2);
    Arena *arena = arena_create(bench->arena);
    SetupCache *cache = setup_cache_create(arena, &bench->comm);
    fetch(bench, cache, "replaced", 1, &freed[0]);
    fetch(bench, cache, "idle", 1, &freed[1]);
    setup_cache_begin_simulation(cache);
    assert_false(fetch(bench, cache, "replaced", 2, &freed[0]));
    assert_true(freed[0] == 1 && freed[1] == 0);
    setup_cache_begin_simulation(cache);
    assert_true(freed[0] == 1 && freed[1] == 1);
    assert_true(fetch(bench, cache, "replaced", 2, &freed[0]));
    arena_destroy(arena);
}

static void warnings_are_repeated_and_failures_are_not_kept(void **state) {
    const Bench *bench = *state;
    SetupCache *cache = setup_cache_create(bench->arena, &bench->comm);
    CacheEntry *entry = setup_cache_get(cache, "a", 1, sizeof(CacheEntry), bench->report);
    entry->status = REFUSE(&entry->report, NOWHERE, "bad input");
    assert_refused(bench, setup_cache_use(entry, bench->report), "bad input");
    entry = setup_cache_get(cache, "a", 1, sizeof(CacheEntry), bench->report);
    assert_false(entry->filled);
    report_warning(&entry->report, (InputLocation){"case.ini", 3}, "take care");
    assert_ok(bench, setup_cache_use(entry, bench->report));
    Report later = {.arena = bench->arena};
    entry = setup_cache_get(cache, "a", 1, sizeof(CacheEntry), &later);
    assert_true(entry->filled && setup_cache_use(entry, &later) == STATUS_OK);
    assert_int_equal(later.warning_count, 1);
    assert_string_equal(later.warnings ? later.warnings[0] : "", "case.ini:3: take care");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_entry_is_used_only_if_every_rank_has_its_key),
        TEST(stale_and_idle_entries_are_freed),
        TEST(warnings_are_repeated_and_failures_are_not_kept),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
