#include "case/keys.h"

#include "base/text.h"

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

const Key *key_find(const Key *keys, const char *name) {
    for (const Key *key = keys; key && key->name; key++)
        if (text_same(key->name, name) || (key->alias && text_same(key->alias, name)))
            return key;
    return NULL;
}

const Key *key_find_in(const char *title, const char *name) {
    const size_t length = strcspn(title, ".");
    const bool named = title[length] == '.';
    for (const Section *const *section = sections; *section; section++)
        if (strncmp((*section)->kind, title, length) == 0 && !(*section)->kind[length] &&
            named == ((*section)->presence == SECTION_NAMED))
            return key_find((*section)->keys, name);
    return NULL;
}

const char *key_stored_name(const Key *key) {
    return key->alias ? key->alias : key->name;
}

const char *key_other_name(const char *title, const char *name) {
    const Key *key = key_find_in(title, name);
    if (!key || !key->alias)
        return NULL;
    return text_same(name, key->name) ? key->alias : key->name;
}

const char *const *key_choices(Arena *arena, const Key *key) {
    if (key->type != KEY_CELL_MODEL)
        return key->choices;
    const char **names = NULL;
    int count = 0;
    for (const CellModel *const *model = cell_models; *model; model++)
        PUSH(arena, names, count, (*model)->name);
    PUSH(arena, names, count, NULL);
    return names;
}

const char *section_label(Arena *arena, const Section *section) {
    return arena_format(arena, "[%s%s]", section->kind,
                        section->presence == SECTION_NAMED ? ".NAME" : "");
}
