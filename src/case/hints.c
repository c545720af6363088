// An unknown key may be misspelt, may stand in the wrong section, or may ask for something that the
// section expresses in another way. Many names, such as `model` and `duration`, mean different
// things in different sections, so a line is sent to another section only if it would keep its
// meaning there.
#include "case/hints.h"

#include "base/text.h"

#include <string.h>

typedef struct {
    const char *const *sections; // as section_label writes them; NULL for all
    const char *const *keys;
    const char *advice;
} NameHint;

#define PLACES "where", "regions", "region"
#define TIMES "start", "delay", "duration", "end", "period", "count"

static const char include_advice[] =
    "write include = FILE at the top of the file, above the first section";

static const NameHint hints[] = {
    {NULL, WORDS("include"), include_advice},
    {NULL, WORDS("remove"), "write it below the line include = FILE, above the first section"},
    {WORDS("[cell.NAME]", "[tissue.NAME]"), WORDS("model"),
     "the heart has one cell model, which is set in [cell]; [cell.NAME] changes its parameters in "
     "a part of the heart"},
    {WORDS("[cell]"), WORDS(PLACES),
     "[cell] applies to the whole heart; for a part of it, add a section [cell.NAME]"},
    {WORDS("[heart]"), WORDS("where"), "the heart is the part of the mesh that 'regions' lists"},
    {WORDS("[tissue.NAME]", "[cell.NAME]"), WORDS("sigma"),
     "the heart's conductivities are set in [heart], where they may be formulas of x, y and z"},
    {WORDS("[torso.NAME]"), WORDS("where"),
     "a tissue of the torso is placed with 'regions'; its 'sigma' may be a formula of x, y and z"},
    {WORDS("[torso.NAME]"),
     WORDS("sigma_i", "sigma_e", "sigma_i_along", "sigma_i_across", "sigma_e_along",
           "sigma_e_across", "sigma_along", "sigma_across"),
     "a tissue of the torso has one isotropic conductivity, 'sigma'"},
    {WORDS("[stimulus.NAME]"), WORDS("regions", "region", "surface", "point"),
     "a stimulus is placed with 'where', a formula such as x < 2"},
    {WORDS("[stimulus.NAME]"), WORDS("delay", "end"),
     "a stimulus is timed with 'start' and 'duration'"},
    {WORDS("[stimulus.NAME]"),
     WORDS("potential", "vm", "flux_i", "flux_e", "membrane", "extracellular"),
     "a stimulus is a current through the membrane, whose size is 'strength'; for an electrode, "
     "add a section [boundary.NAME]"},
    {WORDS("[boundary.NAME]"), WORDS(PLACES),
     "a boundary condition is placed with 'surface' or 'point'"},
    {WORDS("[boundary.NAME]", "[source]"), WORDS(TIMES),
     "write the timing into the value as a formula of t, such as t > 1 && t <= 3 ? 100 : 0"},
    {WORDS("[initial]", "[source]", "[exact]", "[fibres]", "[activation]"), WORDS(PLACES),
     "this section applies everywhere; write the place into a value as a formula, such as x < 2 ? "
     "1 : 0"},
    {WORDS("[root.NAME]"), WORDS(PLACES, "point", "surface"),
     "a root is placed with 'wall', 'height' and 'angle'"},
    {WORDS("[root.NAME]"), WORDS("start"), "a root fires 'delay' after conduction.start"},
    {WORDS("[output]"), WORDS("step", "period", "interval"),
     "the time between outputs is 'ecg_interval', 'field_interval' or 'checkpoint_interval'"},
    {WORDS("[output]"), WORDS("file"), "the results go into the folder that 'directory' names"},
    {WORDS("[time]"), WORDS("start", "duration"), "a run starts at t = 0, and lasts until 'end'"},
};

// Whoever writes one of these words in another section most likely means something else by it.
static const char *const everyday_words[] = {
    "angle",  "base",    "block",    "delay",         "direction", "end",      "epi",  "extent",
    "height", "kind",    "linear",   "point",         "potential", "profile",  "rule", "sigma",
    "step",   "surface", "system",   "thickness",     "unit",      "velocity", "wall", "variant",
    "flux",   "mass",    "membrane", "extracellular", "reaction",  NULL};

static bool is_among(const char *const *words, const char *word) {
    while (words && *words && !text_same(*words, word))
        words++;
    return words && *words;
}

const char *hint_for_section(Arena *arena, const char *kind) {
    if (text_same(kind, "include"))
        return include_advice;
    const char **kinds = NULL;
    int count = 0;
    for (const Section *const *section = sections; *section; section++)
        if (count == 0 || strcmp(kinds[count - 1], (*section)->kind) != 0)
            PUSH(arena, kinds, count, (*section)->kind);
    return text_suggest(arena, kind, kinds, count);
}

// The one section in which the entry would mean what it says, or NULL. A key with a list of choices
// is recognised by its value, and any other by a name that only one section has.
static const Section *home_of(Arena *arena, const IniEntry *entry) {
    const Section *home = NULL;
    int owners = 0;
    for (const Section *const *section = sections; *section; section++) {
        const Key *key = key_find((*section)->keys, entry->key);
        if (!key)
            continue;
        if (is_among(key_choices(arena, key), entry->value) && !text_same(entry->value, "none"))
            return *section;
        home = *section;
        owners++;
    }
    return owners == 1 && !is_among(everyday_words, entry->key) ? home : NULL;
}

// In a named section, such as [torso.NAME], `model` is meant for that part of the body alone.
static bool keeps_meaning(const Section *from, const char *name) {
    return from->presence != SECTION_NAMED || !text_same(name, "model");
}

// A named section describes a part of the body, so its author must learn that moving the line
// changes the whole heart.
static const char *advise_moving(Arena *arena, const Section *from, const Section *home,
                                 const char *name) {
    const char *label = section_label(arena, home);
    if (from->presence != SECTION_NAMED || strcmp(home->kind, "heart") != 0)
        return arena_format(arena, "it belongs in %s", label);
    return arena_format(arena, "only %s has this key, which applies to the whole heart%s", label,
                        key_find(home->keys, name)->varies ? " and may be a formula of x, y and z"
                                                           : "");
}

static bool is_cell_parameter(const CellModel *model, const char *name) {
    for (int i = 0; model && i < model->parameter_count; i++)
        if (text_same(model->parameters[i].name, name))
            return true;
    return false;
}

const char *hint_for_key(Arena *arena, const Section *section, const CellModel *model,
                         const IniEntry *entry) {
    const char *label = section_label(arena, section);
    for (const NameHint *hint = hints; hint < hints + LENGTH(hints); hint++)
        if ((!hint->sections || is_among(hint->sections, label)) &&
            is_among(hint->keys, entry->key))
            return hint->advice;
    const Key *const lists[] = {
        section->keys, section->model_keys && model ? section->model_keys(arena, model) : NULL};
    const char **names = NULL;
    int count = 0;
    for (int i = 0; i < LENGTH(lists); i++)
        for (const Key *key = lists[i]; key && key->name; key++)
            PUSH(arena, names, count, key->name);
    if (!text_nearest(entry->key, names, count)) {
        const Section *home = home_of(arena, entry);
        if (home && keeps_meaning(section, entry->key))
            return advise_moving(arena, section, home, entry->key);
        if (strcmp(section->kind, "tissue") == 0 && is_cell_parameter(model, entry->key))
            return "the cells' parameters in a part of the heart are set in a section [cell.NAME]";
    }
    return text_suggest(arena, entry->key, names, count);
}
