// Turns the text of a case into a Case: it merges the files and the overrides, reads each section
// by the table of keys, and then checks the case as a whole.
#include "case/combinations.h"
#include "case/ini_merge.h"
#include "case/reader.h"

#include <string.h>

// In a study's series an empty value removes the key, as it does in an override.
static Status check_section(const CaseReader *reader, const IniSection *section) {
    TRY(reader_check_title(reader, section));
    if (section->name && strcmp(section->kind, "study") == 0)
        return STATUS_OK;
    for (int i = 0; i < section->entry_count; i++)
        if (!*section->entries[i].value)
            return REFUSE(
                reader->report, section->entries[i].origin,
                "%s.%s has no value; give one, or remove the line%s", section->title,
                section->entries[i].key,
                reader->ini.file_count > 1
                    ? " (a line 'remove = section.key' below the include drops an included key)"
                    : "");
    return STATUS_OK;
}

// In a study, a constant may be used only by a series, whose formulas have not been read yet.
static void warn_of_unused_constants(const CaseReader *reader) {
    for (int i = 0; i < reader->scope.constant_count && reader->parsed->study.levels == 0; i++) {
        const FormulaConstant *constant = &reader->scope.constants[i];
        if (!constant->used)
            report_warning(reader->report, case_origin(reader->parsed, "constants", constant->name),
                           "no formula uses the constant %s", constant->name);
    }
}

Status case_parse(Arena *arena, const CaseText *text, const SettingOverride *overrides,
                  int override_count, int level, Report *report, Case *parsed) {
    *parsed = (Case){.path = text->path};
    CaseReader reader = {.arena = arena, .report = report, .parsed = parsed};
    reader.scope = (FormulaScope){.arena = arena, .report = report};
    PUSH(arena, reader.scope.constants, reader.scope.constant_count,
         ((FormulaConstant){.name = "level", .value = level, .used = true}));
    reader.ini = (Ini){.arena = arena, .other_name = key_other_name};
    TRY(ini_load(&reader.ini, text, report));
    for (int i = 0; i < override_count; i++)
        TRY(ini_override(&reader.ini, &overrides[i], report));
    if (reader.ini.section_count == 0)
        return REFUSE(report, IN_FILE(text->path),
                      "the case file is empty; 'ecgsim new' offers templates to start from");
    for (int i = 0; i < reader.ini.section_count; i++)
        TRY(check_section(&reader, &reader.ini.sections[i]));
    for (const Section *const *section = sections; *section; section++)
        TRY(reader_read(&reader, *section));
    if (!reader.scope.has_units)
        parsed->mesh_scale_origin = NOWHERE;
    if (!case_meets(parsed, NEEDS_CACHEABLE_MESH))
        parsed->mesh_cache_file = NULL;
    TRY(case_check_combinations(parsed, report));
    reader_finish(&reader);
    warn_of_unused_constants(&reader);
    return STATUS_OK;
}

// A default has the origin of its section.
InputLocation case_origin(const Case *parsed, const char *section, const char *key) {
    const Key *row = key ? key_find_in(section, key) : NULL;
    const char *stored = row ? key_stored_name(row) : key;
    InputLocation nearest = IN_FILE(parsed->path);
    for (int i = parsed->resolved_count - 1; i >= 0; i--) {
        const ResolvedSetting *setting = &parsed->resolved[i];
        if (strcmp(setting->section, section) != 0)
            continue;
        if (stored && strcmp(setting->key, stored) == 0)
            return setting->origin;
        if (setting->origin.line > 0 && (nearest.line == 0 || setting->origin.line < nearest.line))
            nearest = setting->origin;
    }
    return nearest;
}
