// Reads a case file and the files that it includes. Only rank 0 opens them, so they need not be
// visible from the other nodes. Every rank parses their text, and so follows the same includes.
#include "base/text.h"
#include "case/ini.h"

#include <string.h>
#include <sys/stat.h>

typedef struct {
    Arena *arena;
    const Comm *comm;
    Report *report;
    const char *chain[DEEPEST_INCLUDE + 1]; // the case file, and each include down to the present
    int include_count;
    size_t bytes;
} FileLoader;

// Different paths, and links, may lead to one file.
static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static Status refuse_cycle(const FileLoader *loader, int depth, InputLocation named_at) {
    for (int first = 0; first < depth; first++) {
        if (!is_same_file(loader->chain[first], loader->chain[depth]))
            continue;
        const char *cycle = loader->chain[first];
        for (int i = first + 1; i <= depth; i++)
            cycle = arena_format(loader->arena, "%s -> %s", cycle, loader->chain[i]);
        return REFUSE(loader->report, named_at,
                      "the includes form a cycle (%.1000s); remove one of them", cycle);
    }
    return STATUS_OK;
}

static Status read_on_root(FileLoader *loader, int depth, InputLocation named_at, char **content) {
    TRY(refuse_cycle(loader, depth, named_at));
    TRY(text_read(loader->arena, loader->chain[depth], named_at, LARGEST_CASE, loader->report,
                  content));
    loader->bytes += strlen(*content);
    if (depth > 0 && loader->bytes > LARGEST_CASE)
        return REFUSE(loader->report, named_at,
                      "with this include, the case is over the limit of %d MiB",
                      LARGEST_CASE >> 20);
    return STATUS_OK;
}

static Status read_file(FileLoader *loader, int depth, InputLocation named_at, CaseText *text) {
    const Comm *comm = loader->comm;
    char *content = NULL;
    TRY(comm_agree(comm, loader->report,
                   comm->rank == 0 ? read_on_root(loader, depth, named_at, &content) : STATUS_OK));
    size_t size = content ? strlen(content) : 0;
    comm_broadcast(comm, 0, &size, sizeof size);
    if (!content)
        content = NEW(loader->arena, char, size + 1);
    comm_broadcast(comm, 0, content, size);
    *text = (CaseText){.path = loader->chain[depth], .text = content};
    return STATUS_OK;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is limited
static Status read_with_includes(FileLoader *loader, int depth, InputLocation named_at,
                                 CaseText *text) {
    TRY(read_file(loader, depth, named_at, text));
    // A syntax error is left for case_parse to report. The includes above it are still read.
    Report silent = {.arena = loader->arena};
    IniFile file;
    ini_parse(loader->arena, text, NULL, &silent, &file);
    for (const IniEntry *line = file.directives; line < file.directives + file.directive_count;
         line++) {
        if (!text_same(line->key, "include"))
            continue;
        if (depth == DEEPEST_INCLUDE)
            return REFUSE(
                loader->report, line->origin,
                "the includes are nested deeper than the limit of %d; merge some of the files",
                DEEPEST_INCLUDE);
        if (++loader->include_count > MOST_INCLUDES)
            return REFUSE(loader->report, line->origin,
                          "the case is over the limit of %d includes; merge some of the files",
                          MOST_INCLUDES);
        loader->chain[depth + 1] = ini_path_beside(loader->arena, text->path, line->value);
        CaseText included;
        TRY(read_with_includes(loader, depth + 1, line->origin, &included));
        PUSH(loader->arena, text->includes, text->include_count, included);
    }
    return STATUS_OK;
}

Status case_read(Arena *arena, const Comm *comm, const char *path, Report *report, CaseText *text) {
    FileLoader loader = {.arena = arena, .comm = comm, .report = report};
    loader.chain[0] = arena_format(arena, "%s", path);
    CaseText whole;
    TRY(read_with_includes(&loader, 0, NOWHERE, &whole));
    *text = whole;
    return STATUS_OK;
}
