#include "base/text.h"
#include "case/keys.h"

#include <string.h>

extern const Section section_constants, section_mesh, section_geometry, section_time,
    section_anatomy, section_heart, section_fibres, section_cell, section_cell_patch,
    section_tissue, section_torso, section_stimulus, section_conduction, section_root,
    section_activation, section_initial, section_boundary, section_source, section_exact,
    section_space, section_scheme, section_solver, section_leads, section_probes, section_output,
    section_study, section_series;

const Section *const sections[] = {
    &section_constants,  &section_mesh,   &section_geometry,   &section_time,
    &section_anatomy,    &section_heart,  &section_fibres,     &section_cell,
    &section_cell_patch, &section_tissue, &section_torso,      &section_stimulus,
    &section_conduction, &section_root,   &section_activation, &section_initial,
    &section_boundary,   &section_source, &section_exact,      &section_space,
    &section_scheme,     &section_solver, &section_leads,      &section_probes,
    &section_output,     &section_study,  &section_series,     NULL,
};

Status case_read(Arena *arena, const Comm *comm, const char *path, Report *report, CaseText *text) {
    char *content = NULL;
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? text_read(arena, path, NOWHERE, LARGEST_CASE, report, &content)
                                   : STATUS_OK));
    size_t size = content ? strlen(content) : 0;
    comm_broadcast(comm, 0, &size, sizeof size);
    if (!content)
        content = NEW(arena, char, size + 1);
    comm_broadcast(comm, 0, content, size);
    *text = (CaseText){arena_format(arena, "%s", path), content};
    return STATUS_OK;
}

// In a study's series an empty value removes the key, as it does in an override.
static Status check_section(const Reader *reader, const IniSection *section) {
    TRY(reader_check_title(reader, section));
    if (section->name && strcmp(section->kind, "study") == 0)
        return STATUS_OK;
    for (int i = 0; i < section->entry_count; i++)
        if (!*section->entries[i].value)
            return REFUSE(reader->report, section->entries[i].origin,
                          "%s.%s has no value; give one, or remove the line", section->title,
                          section->entries[i].key);
    return STATUS_OK;
}

// A constant that only the series of a study use is not known to be idle.
static void warn_of_unused_constants(const Reader *reader) {
    for (int i = 0; i < reader->scope.constant_count && reader->parsed->study.levels == 0; i++) {
        const Constant *constant = &reader->scope.constants[i];
        if (!constant->used)
            report_warning(reader->report, case_origin(reader->parsed, "constants", constant->name),
                           "no formula uses the constant %s", constant->name);
    }
}

Status case_parse(Arena *arena, const CaseText *text, const Override *overrides, int override_count,
                  int level, Report *report, Case *parsed) {
    *parsed = (Case){.path = text->path};
    Reader reader = {.arena = arena, .report = report, .parsed = parsed};
    reader.scope = (Scope){.arena = arena, .report = report};
    PUSH(arena, reader.scope.constants, reader.scope.constant_count,
         ((Constant){.name = "level", .value = level, .used = true}));
    TRY(ini_parse(arena, text, report, &reader.ini));
    for (int i = 0; i < override_count; i++)
        TRY(ini_override(&reader.ini, &overrides[i], i + 1, report));
    if (reader.ini.section_count == 0)
        return REFUSE(report, IN_FILE(text->path),
                      "the case file is empty; 'ecgsim new' offers templates to start from");
    for (int i = 0; i < reader.ini.section_count; i++)
        TRY(check_section(&reader, &reader.ini.sections[i]));
    for (const Section *const *section = sections; *section; section++)
        TRY(reader_read(&reader, *section));
    if (!reader.scope.has_units)
        parsed->mesh_scale_origin = NOWHERE;
    TRY(case_check_whole(parsed, report));
    reader_finish(&reader);
    warn_of_unused_constants(&reader);
    return STATUS_OK;
}

// A default has the origin of its section.
Origin case_origin(const Case *parsed, const char *section, const char *key) {
    Origin nearest = IN_FILE(parsed->path);
    for (int i = parsed->resolved_count - 1; i >= 0; i--) {
        const ResolvedSetting *setting = &parsed->resolved[i];
        if (strcmp(setting->section, section) != 0)
            continue;
        if (key && strcmp(setting->key, key) == 0)
            return setting->origin;
        if (setting->origin.line > 0 && (nearest.line == 0 || setting->origin.line < nearest.line))
            nearest = setting->origin;
    }
    return nearest;
}
