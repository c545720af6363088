#include "output/cache_file.h"

#include "output/atomic_file.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const char *in_hex(Arena *arena, Checksum checksum) {
    return arena_format(arena, "%016" PRIx64, checksum);
}

static Status check_replaceable(const CacheFile *cache, const ArrayFile *file,
                                ArrayFileStatus file_status, Report *report) {
    const char *foreign =
        arena_format(file->arena, "it holds no %s that a run has kept", cache->contents);
    const char *cause = file_status == ARRAY_FILE_FOREIGN      ? foreign
                        : file_status == ARRAY_FILE_NEWER      ? "a newer ecgsim wrote it"
                        : file->error && file->error != ENOENT ? nc_strerror(file->error)
                                                               : NULL;
    if (cause)
        return REFUSE(report, IN_FILE(cache->path),
                      "this file cannot keep the %s: %s; give %s another name", cache->contents,
                      cause, cache->key);
    return STATUS_OK;
}

Status cache_file_open(Arena *arena, const Comm *comm, const CacheFile *cache, Report *report,
                       ArrayFile **file, CacheFileStatus *file_status) {
    const ArrayFileStatus found = array_file_open(arena, comm, cache->path, cache->format, file);
    TRY(comm_agree(comm, report, check_replaceable(cache, *file, found, report)));
    if (found != ARRAY_FILE_OPEN)
        *file_status = found == ARRAY_FILE_DAMAGED ? CACHE_DAMAGED : CACHE_ABSENT;
    else if (comm_any(comm,
                      strcmp(array_file_text(*file, "inputs"), in_hex(arena, cache->inputs)) == 0))
        *file_status = CACHE_FRESH;
    else
        *file_status = CACHE_STALE;
    return STATUS_OK;
}

// Runs may share the file, so each has a temporary file of its own.
static Status write_file(Arena *arena, const Comm *comm, const CacheFile *cache, const char *names,
                         const CheckpointState *arrays, Report *report) {
    AtomicFile *temporary = NULL;
    const char *own = arena_format(arena, "%s.%ld", cache->path, (long)getpid());
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? atomic_file_open(arena, own, report, &temporary) : STATUS_OK));
    ArrayFile *file =
        array_file_create(arena, comm, temporary ? temporary->path : cache->path, cache->format);
    array_file_put_text(file, "inputs", in_hex(arena, cache->inputs));
    if (names)
        array_file_put_text(file, "names", names);
    array_file_define(file, arrays);
    array_file_finish(file, arrays);
    if (file->error)
        return FAIL(report, "cannot write %s: %s; free some space", cache->path,
                    nc_strerror(file->error));
    if (!temporary)
        return STATUS_OK;
    temporary->target = cache->path;
    return atomic_file_commit(temporary, report);
}

bool cache_file_write(Arena *arena, const Comm *comm, const CacheFile *cache, const char *names,
                      const CheckpointState *arrays, Report *report) {
    Report attempt = {.arena = arena_create(arena)};
    const Status status = write_file(attempt.arena, comm, cache, names, arrays, &attempt);
    if (status != STATUS_OK)
        report_warning(report, NOWHERE, "this run has not kept the %s: %s", cache->contents,
                       attempt.error);
    arena_destroy(attempt.arena);
    return status == STATUS_OK;
}
