#include "case/template.h"

#include "base/text.h"
#include "case/ini_merge.h"
#include "case/keys.h"

#include <string.h>

// The length of the comment lines with which a text opens.
static size_t opening_length(const char *text) {
    const char *end = text;
    while (*end == '#' && strchr(end, '\n'))
        end = strchr(end, '\n') + 1;
    return (size_t)(end - text);
}

// Gathers an example and those that it includes, each without its opening comment.
// NOLINTNEXTLINE(misc-no-recursion): the depth is limited
static Status gather(Arena *arena, const Asset *example, int depth, Report *report,
                     CaseText *text) {
    *text =
        (CaseText){.path = example->path, .text = example->text + opening_length(example->text)};
    IniFile file;
    TRY(ini_parse(arena, text, key_other_name, report, &file));
    for (const IniEntry *line = file.directives; line < file.directives + file.directive_count;
         line++) {
        if (!text_same(line->key, "include"))
            continue;
        const Asset *asset = asset_find(path_beside(arena, example->path, line->value));
        if (!asset || depth == DEEPEST_INCLUDE)
            return FAIL(report, "the template %s cannot include %s", example->path, line->value);
        CaseText included;
        TRY(gather(arena, asset, depth + 1, report, &included));
        PUSH(arena, text->includes, text->include_count, included);
    }
    return STATUS_OK;
}

static int position_in_table(const IniSection *section) {
    int position = 0;
    while (sections[position] && strcmp(sections[position]->kind, section->kind) != 0)
        position++;
    return position;
}

// Moves a section up to follow the one that is closest before it in the table of keys, so that
// [root.NAME] follows [conduction]. Sections of one kind keep their order, and one that the
// table has after all the others stays last.
static void move_beside_relatives(Ini *ini, int index) {
    const IniSection section = ini->sections[index];
    int place = 0, closest = -1;
    bool is_last = true;
    for (int i = 0; i < index; i++) {
        const int position = position_in_table(&ini->sections[i]);
        is_last &= position <= position_in_table(&section);
        if (position >= closest && position <= position_in_table(&section)) {
            closest = position;
            place = i + 1;
        }
    }
    if (is_last)
        return;
    memmove(&ini->sections[place + 1], &ini->sections[place],
            (size_t)(index - place) * sizeof section);
    ini->sections[place] = section;
}

Status template_text(Arena *arena, const Asset *example, Report *report, const char **text) {
    CaseText files;
    TRY(gather(arena, example, 0, report, &files));
    *text = example->text;
    if (files.include_count == 0)
        return STATUS_OK;
    Ini ini = {.arena = arena, .other_name = key_other_name};
    TRY(ini_load(&ini, &files, report));
    const char *base = ini.section_count > 0 ? ini.sections[0].origin.file : NULL;
    for (int i = 0; i < ini.section_count; i++)
        if (ini.sections[i].origin.file != base)
            move_beside_relatives(&ini, i);
    *text = arena_format(arena, "%.*s", (int)opening_length(example->text), example->text);
    for (const IniSection *section = ini.sections; section < ini.sections + ini.section_count;
         section++) {
        *text =
            arena_format(arena, "%s\n%s", *text, section->source + strspn(section->source, "\n"));
        for (int i = 0; i < section->entry_count; i++)
            *text = arena_format(arena, "%s%s", *text, section->entries[i].source);
    }
    return STATUS_OK;
}
