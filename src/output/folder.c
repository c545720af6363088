#include "output/folder.h"

#include "base/text.h"
#include "output/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct OutputFolder {
    Arena *arena, *draft_arena;
    const char *path, *lock_path;
    const char *const *results;
    const char **made; // the folders on the way that did not exist, outermost first
    AtomicFile **staged;
    int made_count, staged_count;
    int lock; // a descriptor, or -1
    FolderMode mode;
    bool held_results, committed;
};

static void close_folder(void *handle) {
    const OutputFolder *folder = handle;
    if (folder->lock >= 0) {
        unlink(folder->lock_path);
        close(folder->lock);
    }
    for (int i = folder->made_count - 1; i >= 0; i--)
        rmdir(folder->made[i]); // which leaves a folder that holds anything
}

static Status unwritable(const OutputFolder *folder, Report *report) {
    return REFUSE(report, IN_FILE(folder->path),
                  "cannot write to this output folder: %s; choose another with --output",
                  strerror(errno));
}

static Status make_folders(OutputFolder *folder, Report *report) {
    const size_t length = strlen(folder->path);
    for (size_t end = 1; end <= length; end++) {
        if (end < length && folder->path[end] != '/')
            continue;
        const char *prefix = arena_format(folder->arena, "%.*s", (int)end, folder->path);
        if (access(prefix, F_OK) == 0)
            continue;
        if (mkdir(prefix, 0777) == 0)
            PUSH(folder->arena, folder->made, folder->made_count, prefix);
        else if (errno != EEXIST)
            return unwritable(folder, report);
    }
    return STATUS_OK;
}

static bool still_named(int descriptor, const char *path) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

// The system drops the lock when its process dies, so a killed run never blocks the next.
static Status take_lock(OutputFolder *folder, Report *report) {
    const int lock = open(folder->lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (lock < 0)
        return unwritable(folder, report);
    // Some cluster file systems have no locks, and answer with another error.
    const bool taken = flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (taken || !still_named(lock, folder->lock_path)) {
        close(lock);
        return REFUSE(report, IN_FILE(folder->path),
                      "another run is writing to this folder; wait for it, or choose another "
                      "with --output");
    }
    folder->lock = lock;
    return STATUS_OK;
}

static Status look_for_results(OutputFolder *folder, Report *report) {
    for (const char *const *name = folder->results; *name; name++) {
        const char *path = folder_file(folder->arena, folder, *name);
        struct stat entry;
        if (lstat(path, &entry) != 0)
            continue;
        if (S_ISDIR(entry.st_mode))
            return REFUSE(report, IN_FILE(path),
                          "this is a folder, where a result must go; move it, or choose another "
                          "output folder with --output");
        if (folder->mode == FOLDER_KEEP)
            return REFUSE(report, IN_FILE(folder->path),
                          "this folder already holds results (%s); %sreplace them with "
                          "--overwrite, or choose another folder with --output",
                          *name,
                          folder_holds(folder, "checkpoint.nc") ? "go on with --resume, " : "");
        folder->held_results = true;
    }
    return STATUS_OK;
}

Status folder_open(Arena *arena, const char *path, FolderMode mode, const char *const *results,
                   Report *report, OutputFolder **folder) {
    size_t length = strlen(path);
    if (length == 0)
        return REFUSE(report, NOWHERE, "the output folder has no name; give one with --output");
    while (length > 1 && path[length - 1] == '/')
        length--;
    OutputFolder *made = NEW(arena, OutputFolder, 1);
    *made = (OutputFolder){.arena = arena, .results = results, .lock = -1, .mode = mode};
    made->path = arena_format(arena, "%.*s", (int)length, path);
    made->lock_path = folder_file(arena, made, ".ecgsim.lock");
    made->draft_arena = arena_create(arena);
    arena_defer(arena, close_folder, made);
    TRY(make_folders(made, report));
    TRY(take_lock(made, report));
    TRY(look_for_results(made, report));
    for (const char *const *name = results; *name; name++)
        unlink(atomic_file_temporary_path(
            arena, folder_file(arena, made, *name))); // what a killed run left
    *folder = made;
    return STATUS_OK;
}

char *folder_default_path(Arena *arena, const char *input) {
    return arena_format(arena, "%s.out", path_stem(arena, input));
}

const char *folder_path(const OutputFolder *folder) {
    return folder->path;
}

char *folder_file(Arena *arena, const OutputFolder *folder, const char *name) {
    return arena_format(arena, "%s/%s", folder->path, name);
}

bool folder_holds(const OutputFolder *folder, const char *name) {
    return access(folder_file(folder->draft_arena, folder, name), F_OK) == 0;
}

FolderMode folder_mode(const OutputFolder *folder) {
    return folder->mode;
}

bool folder_holds_earlier_results(const OutputFolder *folder) {
    return folder->mode == FOLDER_OVERWRITE && folder->held_results && !folder->committed;
}

void folder_start_over(OutputFolder *folder) {
    folder->mode = FOLDER_OVERWRITE;
}

static Status add_draft(OutputFolder *folder, const char *name, Report *report,
                        AtomicFile **temporary) {
    Arena *arena = folder->draft_arena;
    TRY(atomic_file_open(arena, folder_file(arena, folder, name), report, temporary));
    folder->staged =
        arena_reserve(arena, folder->staged, folder->staged_count + 1, sizeof(AtomicFile *));
    folder->staged[folder->staged_count++] = *temporary;
    return STATUS_OK;
}

Status folder_stage(OutputFolder *folder, const char *name, Report *report, FILE **stream) {
    AtomicFile *temporary = NULL;
    TRY(add_draft(folder, name, report, &temporary));
    *stream = temporary->stream;
    return STATUS_OK;
}

Status folder_stage_path(OutputFolder *folder, const char *name, Report *report,
                         const char **path) {
    AtomicFile *temporary = NULL;
    TRY(add_draft(folder, name, report, &temporary));
    *path = temporary->path;
    return STATUS_OK;
}

static void remove_unreplaced(const OutputFolder *folder) {
    for (const char *const *name = folder->results; *name; name++) {
        const char *path = folder_file(folder->draft_arena, folder, *name);
        bool replaced = false;
        for (int i = 0; i < folder->staged_count; i++)
            replaced |= strcmp(folder->staged[i]->target, path) == 0;
        if (!replaced)
            unlink(path);
    }
}

static Status publish_drafts(OutputFolder *folder, Report *report) {
    for (int i = 0; i < folder->staged_count; i++)
        TRY(atomic_file_close(folder->staged[i], report));
    if (folder_holds_earlier_results(folder))
        remove_unreplaced(folder);
    folder->committed = true;
    for (int i = 0; i < folder->staged_count; i++)
        TRY(atomic_file_commit(folder->staged[i], report));
    return STATUS_OK;
}

Status folder_commit(OutputFolder *folder, Report *report) {
    const Status status = publish_drafts(folder, report);
    folder_discard_staged(folder);
    return status;
}

void folder_discard_staged(OutputFolder *folder) {
    arena_destroy(folder->draft_arena);
    folder->draft_arena = arena_create(folder->arena);
    folder->staged = NULL;
    folder->staged_count = 0;
}
