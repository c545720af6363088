#include "case/ini_merge.h"

#include "base/text.h"

#include <string.h>

static void remove_section(Ini *ini, IniSection *section) {
    const IniSection *end = ini->sections + --ini->section_count;
    memmove(section, section + 1, (size_t)(end - section) * sizeof *section);
}

// Finds the dot between the section and the key. It is the last one, except in a study's series,
// whose keys contain dots themselves.
static char *find_separator(const Ini *ini, char *name) {
    for (char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.')) {
        *dot = '\0';
        const IniSection *section = ini_section(ini, name);
        *dot = '.';
        if (section && section->name && text_same(section->kind, "study"))
            return dot;
    }
    return strrchr(name, '.');
}

// Removes the section or the "section.key" of this name, and returns whether there was one. A named
// section goes with its last key.
static bool remove_named(Ini *ini, const char *name) {
    char *title = arena_format(ini->arena, "%s", name);
    IniSection *section = ini_section(ini, title);
    if (section) {
        remove_section(ini, section);
        return true;
    }
    char *dot = find_separator(ini, title);
    if (!dot)
        return false;
    *dot = '\0';
    section = ini_section(ini, title);
    IniEntry *entry = section ? ini_entry(section, dot + 1) : NULL;
    if (!entry)
        return false;
    ini_remove_entry(section, entry);
    if (section->name && section->entry_count == 0)
        remove_section(ini, section);
    return true;
}

static void set_entry(Ini *ini, IniSection *section, IniEntry *earlier, IniEntry entry) {
    entry.precedence = ini->precedence;
    // The first spelling stays, since the names of probes and constants appear in the results.
    if (earlier && text_same(earlier->key, entry.key))
        entry.key = earlier->key;
    if (earlier)
        *earlier = entry;
    else
        PUSH(ini->arena, section->entries, section->entry_count, entry);
}

static void merge_section(Ini *ini, const IniSection *later) {
    IniSection *section = ini_section(ini, later->title);
    if (!section) {
        section = ini_add_section(ini, later->title, later->origin);
        section->source = later->source;
    }
    for (const IniEntry *entry = later->entries; entry < later->entries + later->entry_count;
         entry++)
        set_entry(ini, section, ini_same_key(section, entry->key), *entry);
}

static Status remove_included(Ini *ini, const IniEntry *directive, Report *report) {
    int count;
    char **names = ini_split(ini->arena, directive->value, &count);
    for (int i = 0; i < count; i++)
        if (*names[i] && !remove_named(ini, names[i]))
            return REFUSE(report, directive->origin,
                          "the files included above have no '%.80s' to remove; name one of their "
                          "sections, or a key as section.key",
                          names[i]);
    return STATUS_OK;
}

// case_read has limited the depth of the recursion.
// NOLINTNEXTLINE(misc-no-recursion)
Status ini_load(Ini *ini, const CaseText *text, Report *report) {
    IniFile file;
    TRY(ini_parse(ini->arena, text, ini->other_name, report, &file));
    PUSH(ini->arena, ini->files, ini->file_count, text->path);
    ini->item_count += file.ini.item_count;
    if (ini->item_count > MOST_INI_ITEMS)
        return REFUSE(report, IN_FILE(text->path),
                      "with this file, the case is over the limit of %d sections and keys",
                      MOST_INI_ITEMS);
    int included = 0;
    for (const IniEntry *line = file.directives; line < file.directives + file.directive_count;
         line++) {
        if (text_same(line->key, "remove"))
            TRY(remove_included(ini, line, report));
        else if (included < text->include_count)
            TRY(ini_load(ini, &text->includes[included++], report));
        else
            return REFUSE(report, line->origin,
                          "only a case that is read from a file can include another");
    }
    ini->precedence++;
    for (int i = 0; i < file.ini.section_count; i++)
        merge_section(ini, &file.ini.sections[i]);
    return STATUS_OK;
}

// Two columns of a sweep, or two lines of a series, may set one key under its two names.
static bool is_second_name(const IniEntry *earlier, const char *key, InputLocation origin) {
    return earlier && !text_same(earlier->key, key) && origin.line > 0 && !earlier->source &&
           earlier->origin.file == origin.file;
}

Status ini_override(Ini *ini, const SettingOverride *override, Report *report) {
    const char *value = ini_unquote(arena_format(ini->arena, "%s", override->value));
    if (!*value && remove_named(ini, override->name))
        return STATUS_OK;
    char *title = arena_format(ini->arena, "%s", override->name), *dot = find_separator(ini, title);
    if (!dot || dot == title || !dot[1])
        return REFUSE(report, override->origin,
                      "'%s' is not the name of a setting; write section.key, as in time.step",
                      title);
    if (!*value) {
        report_warning(report, override->origin, "the case has no %s to remove", override->name);
        return STATUS_OK;
    }
    *dot = '\0';
    const IniEntry entry = {.key = dot + 1, .value = value, .origin = override->origin};
    IniSection *section = ini_section(ini, title);
    section = section ? section : ini_add_section(ini, title, override->origin);
    IniEntry *earlier = ini_entry(section, entry.key);
    if (is_second_name(earlier, entry.key, entry.origin))
        return REFUSE(report, entry.origin, "%s.%s and %s are two names of one key; remove one",
                      section->title, earlier->key, override->name);
    ini->precedence++;
    set_entry(ini, section, earlier, entry);
    return STATUS_OK;
}

Status override_parse(Arena *arena, const char *text, Report *report, SettingOverride *override) {
    char *name = arena_format(arena, "%s", text), *equals = strchr(name, '=');
    const InputLocation origin = IN_FILE(arena_format(arena, "--set %s", text));
    if (!equals)
        return REFUSE(report, origin, "there is no value; write --set section.key=value");
    *equals = '\0';
    *override = (SettingOverride){text_trim(name), text_trim(equals + 1), origin};
    return STATUS_OK;
}
