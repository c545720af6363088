#include "output/cache.h"

#include "output/draft.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const char *in_hex(Arena *arena, Checksum checksum) {
    return arena_format(arena, "%016" PRIx64, checksum);
}

static Status check_replaceable(const Cache *cache, const Store *file, StoreFinding finding,
                                Report *report) {
    const char *foreign =
        arena_format(file->arena, "it holds no %s that a run has kept", cache->contents);
    const char *cause = finding == STORE_FOREIGN               ? foreign
                        : finding == STORE_LATER               ? "a newer ecgsim wrote it"
                        : file->error && file->error != ENOENT ? nc_strerror(file->error)
                                                               : NULL;
    if (cause)
        return REFUSE(report, IN_FILE(cache->path),
                      "this file cannot keep the %s: %s; give %s another name", cache->contents,
                      cause, cache->key);
    return STATUS_OK;
}

Status cache_open(Arena *arena, const Comm *comm, const Cache *cache, Report *report, Store **file,
                  CacheFinding *finding) {
    const StoreFinding found = store_open(arena, comm, cache->path, cache->format, file);
    TRY(comm_agree(comm, report, check_replaceable(cache, *file, found, report)));
    if (found != STORE_WHOLE)
        *finding = found == STORE_DAMAGED ? CACHE_DAMAGED : CACHE_ABSENT;
    else if (comm_any(comm, strcmp(store_text(*file, "inputs"), in_hex(arena, cache->inputs)) == 0))
        *finding = CACHE_FRESH;
    else
        *finding = CACHE_STALE;
    return STATUS_OK;
}

// Runs may share the file, so each has a draft of its own.
static Status write_file(Arena *arena, const Comm *comm, const Cache *cache, const char *names,
                         const State *arrays, Report *report) {
    Draft *draft = NULL;
    const char *own = arena_format(arena, "%s.%ld", cache->path, (long)getpid());
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? draft_open(arena, own, report, &draft) : STATUS_OK));
    Store *file = store_create(arena, comm, draft ? draft->path : cache->path, cache->format);
    store_put_text(file, "inputs", in_hex(arena, cache->inputs));
    if (names)
        store_put_text(file, "names", names);
    store_define_state(file, arrays);
    store_finish(file, arrays);
    if (file->error)
        return FAIL(report, "cannot write %s: %s; free some space", cache->path,
                    nc_strerror(file->error));
    if (!draft)
        return STATUS_OK;
    draft->target = cache->path;
    return draft_publish(draft, report);
}

bool cache_write(Arena *arena, const Comm *comm, const Cache *cache, const char *names,
                 const State *arrays, Report *report) {
    Report attempt = {.arena = arena_create(arena)};
    const Status status = write_file(attempt.arena, comm, cache, names, arrays, &attempt);
    if (status != STATUS_OK)
        report_warning(report, NOWHERE, "this run has not kept the %s: %s", cache->contents,
                       attempt.error);
    arena_destroy(attempt.arena);
    return status == STATUS_OK;
}
