#include "mesh/read/companion.h"

#include <string.h>
#include <unistd.h>

static char *with_extension(Arena *arena, const char *path, const char *extension) {
    const size_t kept = strlen(path) - strlen(path_extension(path));
    return arena_format(arena, "%.*s%s", (int)kept, path, extension);
}

const char *companion_find(Arena *arena, const char *path, const char *extension) {
    if (text_same(path_extension(path), extension))
        return path;
    char *other = with_extension(arena, path, extension);
    if (access(other, F_OK) == 0)
        return other;
    for (char *c = other + strlen(other) - strlen(extension); *c; c++)
        *c = (char)(*c - 'a' + 'A');
    return access(other, F_OK) == 0 ? other : NULL;
}

Status companion_open(Arena *arena, const MeshSource *source, const char *extension, Report *report,
                      Scanner *scanner, bool *binary) {
    const bool named_is_there = access(source->file, F_OK) == 0;
    const char *path = companion_find(arena, source->file, extension);
    if (!path && named_is_there)
        return REFUSE(report, source->origin,
                      "'%s' is only one part of a mesh, and '%s' is missing; put the two side by "
                      "side",
                      source->file, with_extension(arena, source->file, extension));
    return scan_open_rows(arena, path ? path : source->file, source->origin, report, scanner,
                          binary);
}
