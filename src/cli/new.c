// `ecgsim new`: a case file from one of the examples, with the files that it names.
#include "base/assets.h"
#include "base/text.h"
#include "case/template.h"
#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#define FOLDER "examples/"

// "convergence_1d/time" for examples/convergence_1d/time.ini; NULL for an asset that is no case.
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
            text++; // to the #, after which a space follows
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
    puts("Templates for 'ecgsim new TEMPLATE CASE.ini'. Start with 'normal'.\n");
    for (int i = 0; i < count; i++) {
        const char *name = template_name(arena, &assets[i]);
        if (!name)
            continue;
        printf("  %s\n", name);
        text_wrap(stdout, 6, first_sentence(arena, assets[i].text));
    }
}

static Status find_template(const Invocation *call, const char *wanted, const Asset **found) {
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

// The asset that a word in another one names as a relative path, or NULL.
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
    bool is_there; // already, with this very text
} NewFile;

typedef struct {
    Arena *arena;
    NewFile *files; // the case file is first
    int count;
} Plan;

// Gives the name under which the asset will lie beside the case file.
static const char *plan_companion(Plan *plan, const Asset *asset) {
    const char *name = strrchr(asset->path, '/') + 1;
    for (int i = 0; i < plan->count; i++)
        if (plan->files[i].asset == asset)
            return name;
    const NewFile file = {.asset = asset,
                          .path = path_beside(plan->arena, plan->files[0].path, name)};
    PUSH(plan->arena, plan->files, plan->count, file);
    return name;
}

// The asset's text, in which each file that it names has joined the plan and lost its folder.
static const char *plan_text(Plan *plan, const Asset *asset, const char *original) {
    char *text = NEW(plan->arena, char, strlen(original) + 1), *end = text;
    for (const char *rest = original; *rest;) {
        const int length = (int)strcspn(rest, " \t\n,=\"'`");
        const char *word = arena_format(plan->arena, "%.*s", length ? length : 1, rest);
        const Asset *named = strchr(word, '.') ? named_asset(plan->arena, asset, word) : NULL;
        end = stpcpy(end, named ? plan_companion(plan, named) : word);
        rest += strlen(word);
    }
    return text;
}

static bool holds_text(const Invocation *call, const NewFile *file) {
    Report unheard = {.arena = call->arena};
    Bytes bytes;
    return file_read(call->arena, file->path, NOWHERE, strlen(file->text), &unheard, &bytes) ==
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

static Status write_template(const Invocation *call, const Asset *asset, const char *path) {
    const char *case_text;
    TRY(template_text(call->arena, asset, call->report, &case_text));
    Plan plan = {.arena = call->arena};
    PUSH(plan.arena, plan.files, plan.count, ((NewFile){.asset = asset, .path = path}));
    for (int i = 0; i < plan.count; i++) {
        const Asset *source = plan.files[i].asset;
        // This call may add files, and so move the array.
        const char *text = plan_text(&plan, source, i == 0 ? case_text : source->text);
        NewFile *file = &plan.files[i];
        file->text = text;
        file->is_there = i > 0 && holds_text(call, file);
        if (!file->is_there && access(file->path, F_OK) == 0)
            return REFUSE(call->report, IN_FILE(file->path),
                          "this file exists, and is left as it is; %s",
                          i == 0 ? "choose another name" : "put the case in another folder");
    }
    for (int i = 0; i < plan.count; i++)
        if (!plan.files[i].is_there)
            TRY(write_new(&plan.files[i], call->report));
    return STATUS_OK;
}

static Status run(const Invocation *call) {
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
    .summary = "start a case file from a commented template",
    .description =
        "Writes one of the examples as CASE.ini, with any geometry or table that it needs\n"
        "beside it. It replaces no file. With no arguments, it lists the templates.",
    .run = run,
};
