// `ecgsim new` writes one of the examples as a case file, together with the files that it names.
#include "base/assets.h"
#include "base/text.h"
#include "case/template.h"
#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#define FOLDER "examples/"

// Returns "convergence_1d/time" for examples/convergence_1d/time.ini, and NULL for an asset that is
// not a case file.
static const char *template_name(Arena *arena, const Asset *asset) {
    if (strncmp(asset->path, FOLDER, strlen(FOLDER)) != 0 ||
        strcmp(path_extension(asset->path), "ini") != 0)
        return NULL;
    const char *name = asset->path + strlen(FOLDER);
    return arena_format(arena, "%.*s", (int)(strlen(name) - strlen(".ini")), name);
}

// The opening comment up to the first full stop that ends a line or comes before a capital.
static const char *first_sentence(Arena *arena, const char *text) {
    char *sentence = NEW(arena, char, strlen(text) + 1), *end = sentence;
    for (text += strspn(text, "# "); *text && (*text != '\n' || text[1] == '#'); text++) {
        if (text[0] == '\n')
            text++; // skips the #; the space after it separates the words
        else
            *end++ = *text;
        if (text[0] == '.' && (text[1] == '\n' || (text[1] == ' ' && isupper((uint8_t)text[2]))))
            break;
    }
    return sentence;
}

static void list_templates(Arena *arena) {
    int count;
    const Asset *assets = asset_list(&count);
    puts("These are the templates for 'ecgsim new TEMPLATE CASE.ini'. Start with 'normal'.\n");
    for (int i = 0; i < count; i++) {
        const char *name = template_name(arena, &assets[i]);
        if (!name)
            continue;
        printf("  %s\n", name);
        text_wrap(stdout, 6, first_sentence(arena, assets[i].text));
    }
}

static Status find_template(const CommandInvocation *call, const char *wanted,
                            const Asset **found) {
    int asset_count, count = 0;
    const Asset *assets = asset_list(&asset_count);
    const char **names = NULL;
    for (int i = 0; i < asset_count; i++) {
        const char *name = template_name(call->arena, &assets[i]);
        *found = &assets[i];
        if (name && (text_same(wanted, name) || text_same(wanted, assets[i].path + strlen(FOLDER))))
            return STATUS_OK;
        if (name)
            PUSH(call->arena, names, count, name);
    }
    return REFUSE(call->report, NOWHERE, "there is no template '%s'; %s", wanted,
                  text_suggest(call->arena, wanted, names, count));
}

// If a word in the asset `in` is the relative path of a geometry or a table, returns that asset.
static const Asset *named_asset(Arena *arena, const Asset *in, const char *word) {
    char *folder = path_beside(arena, in->path, "");
    for (; strncmp(word, "../", 3) == 0 && *folder; word += 3) {
        folder[strlen(folder) - 1] = '\0';
        folder = path_beside(arena, folder, "");
    }
    const Asset *asset = asset_find(arena_format(arena, "%s%s", folder, word));
    return asset && !template_name(arena, asset) ? asset : NULL;
}

typedef struct {
    const Asset *asset;
    const char *path, *text;
    bool is_there; // the file exists already, with the same text
} NewFile;

typedef struct {
    Arena *arena;
    NewFile *files; // the case file is first
    int count;
} NewFiles;

// Adds an asset to the files to write beside the case file, and returns its file name.
static const char *add_companion(NewFiles *list, const Asset *asset) {
    const char *name = strrchr(asset->path, '/') + 1;
    for (int i = 0; i < list->count; i++)
        if (list->files[i].asset == asset)
            return name;
    const NewFile file = {.asset = asset,
                          .path = path_beside(list->arena, list->files[0].path, name)};
    PUSH(list->arena, list->files, list->count, file);
    return name;
}

// Adds every file that the text of an asset names to the list. Returns the text with the folders
// removed from those names, since all the files are written to one folder.
static const char *collect_companions(NewFiles *list, const Asset *asset, const char *original) {
    char *text = NEW(list->arena, char, strlen(original) + 1), *end = text;
    for (const char *rest = original; *rest;) {
        const int length = (int)strcspn(rest, " \t\n,=\"'`");
        const char *word = arena_format(list->arena, "%.*s", length ? length : 1, rest);
        const Asset *named = strchr(word, '.') ? named_asset(list->arena, asset, word) : NULL;
        end = stpcpy(end, named ? add_companion(list, named) : word);
        rest += strlen(word);
    }
    return text;
}

static bool holds_text(const CommandInvocation *call, const NewFile *file) {
    Report silent = {.arena = call->arena};
    Bytes bytes;
    return file_read(call->arena, file->path, NOWHERE, strlen(file->text), &silent, &bytes) ==
               STATUS_OK &&
           strcmp(bytes.data, file->text) == 0;
}

static Status write_new(const NewFile *file, Report *report) {
    FILE *stream = fopen(file->path, "wx");
    if (!stream)
        return REFUSE(report, IN_FILE(file->path),
                      "cannot create this file: %s; choose another path", strerror(errno));
    const bool written = fputs(file->text, stream) >= 0;
    if (fclose(stream) == 0 && written) {
        report_note(report, "wrote %s", file->path);
        return STATUS_OK;
    }
    const int cause = errno;
    remove(file->path);
    return FAIL(report, "cannot write %s: %s", file->path, strerror(cause));
}

static Status write_template(const CommandInvocation *call, const Asset *asset, const char *path) {
    const char *case_text;
    TRY(template_text(call->arena, asset, call->report, &case_text));
    NewFiles list = {.arena = call->arena};
    PUSH(list.arena, list.files, list.count, ((NewFile){.asset = asset, .path = path}));
    for (int i = 0; i < list.count; i++) {
        const Asset *source = list.files[i].asset;
        // This call may add files, and so move the array.
        const char *text = collect_companions(&list, source, i == 0 ? case_text : source->text);
        NewFile *file = &list.files[i];
        file->text = text;
        file->is_there = i > 0 && holds_text(call, file);
        if (!file->is_there && access(file->path, F_OK) == 0)
            return REFUSE(call->report, IN_FILE(file->path),
                          "this file exists, and is left as it is; %s",
                          i == 0 ? "choose another name" : "put the case in another folder");
    }
    for (int i = 0; i < list.count; i++)
        if (!list.files[i].is_there)
            TRY(write_new(&list.files[i], call->report));
    return STATUS_OK;
}

static Status run(const CommandInvocation *call) {
    if (call->operand_count == 0) {
        list_templates(call->arena);
        return STATUS_OK;
    }
    const Asset *asset;
    TRY(find_template(call, call->operands[0], &asset));
    return write_template(
        call, asset, call->operand_count > 1 ? call->operands[1] : strrchr(asset->path, '/') + 1);
}

const Command command_new = {
    .name = "new",
    .operands = "[TEMPLATE [CASE.ini]]",
    .max_operands = 2,
    .summary = "Write a new case file from a commented template.",
    .description = "Writes one of the examples to CASE.ini, as a single case file that includes no "
                   "other. Any geometry or table that the case needs is written beside it. No "
                   "existing file is replaced. Without arguments, the command lists the templates.",
    .run = run,
};
