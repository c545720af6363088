#include "output/atomic_file.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static Status cannot_write(const AtomicFile *temporary, int cause, Report *report) {
    const bool full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    return FAIL(report, "cannot write %s: %s; %s", temporary->target, strerror(cause),
                full ? "free some space, or write to another disk"
                     : "check that its folder exists and may be written");
}

static void discard(void *handle) {
    const AtomicFile *temporary = handle;
    if (temporary->stream)
        fclose(temporary->stream);
    if (!temporary->committed)
        unlink(temporary->path);
}

char *atomic_file_temporary_path(Arena *arena, const char *target) {
    return arena_format(arena, "%s.part", target);
}

char *atomic_file_target(Arena *arena, const char *path) {
    const bool is_temporary = strcmp(path_extension(path), "part") == 0;
    return arena_format(arena, "%.*s", (int)(strlen(path) - (is_temporary ? strlen(".part") : 0)),
                        path);
}

Status atomic_file_open(Arena *arena, const char *target, Report *report, AtomicFile **temporary) {
    AtomicFile *made = NEW(arena, AtomicFile, 1);
    *made = (AtomicFile){.target = arena_format(arena, "%s", target),
                         .path = atomic_file_temporary_path(arena, target)};
    // Always a new file, so that a link of this name is never written through.
    unlink(made->path);
    made->stream = fopen(made->path, "wbx");
    if (!made->stream)
        return cannot_write(made, errno, report);
    fcntl(fileno(made->stream), F_SETFD, FD_CLOEXEC);
    arena_defer(arena, discard, made);
    *temporary = made;
    return STATUS_OK;
}

Status atomic_file_close(AtomicFile *temporary, Report *report) {
    FILE *stream = temporary->stream;
    if (!stream)
        return STATUS_OK;
    temporary->stream = NULL;
    int cause = 0;
    if (fflush(stream) != 0 || (fsync(fileno(stream)) != 0 && errno != EINVAL))
        cause = errno;
    else if (ferror(stream))
        cause = ENOSPC; // an earlier write failed, and its errno is long gone
    if (fclose(stream) != 0 && !cause)
        cause = errno;
    return cause ? cannot_write(temporary, cause, report) : STATUS_OK;
}

Status atomic_file_commit(AtomicFile *temporary, Report *report) {
    TRY(atomic_file_close(temporary, report));
    if (rename(temporary->path, temporary->target) != 0)
        return cannot_write(temporary, errno, report);
    temporary->committed = true;
    return STATUS_OK;
}
