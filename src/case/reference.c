#include "case/reference.h"

#include "base/text.h"
#include "base/units.h"
#include "case/hints.h"

#include <string.h>

typedef struct {
    Arena *arena;
    ReferenceStyle style;
    FILE *out;
} ReferencePage;

// Markdown is written as it is. For a terminal, the text is wrapped and loses its backticks.
static void paragraph(const ReferencePage *page, int indent, const char *text) {
    if (page->style == STYLE_MARKDOWN)
        fprintf(page->out, "%s\n", text);
    else
        text_wrap(page->out, indent, text);
}

static void heading(const ReferencePage *page, const char *marks, const char *title) {
    fputc('\n', page->out);
    paragraph(page, 0,
              page->style == STYLE_MARKDOWN ? arena_format(page->arena, "%s %s\n", marks, title)
                                            : title);
}

static const char *describe_number(Arena *arena, const Key *key) {
    const char *unit =
        key->dimension == DIMENSION_NONE ? "a number" : dimension_unit(key->dimension);
    return key->range == RANGE_ANY
               ? unit
               : arena_format(arena, "%s, %s", unit, range_description(key->range));
}

static const char *describe_type(Arena *arena, const Key *key) {
    static const char *const plain[] = {
        [KEY_SWITCH] = "true or false",
        [KEY_DIRECTION] = "three numbers",
        [KEY_POINT] = "a point",
        [KEY_NAMES] = "a list",
        [KEY_TEXT] = "a name",
        [KEY_PATH] = "a path",
        [KEY_LENGTH_UNIT] = "a unit of length",
    };
    const char *const *choices = key_choices(arena, key);
    if (choices)
        return text_join(arena, choices, text_count(choices));
    if (key->type == KEY_COUNT)
        return arena_format(arena, "%d to %d", key->least, key->most);
    return key->type == KEY_NUMBER || key->type == KEY_FIELD ? describe_number(arena, key)
                                                             : plain[key->type];
}

static const char *describe_value(Arena *arena, const Key *key) {
    const char *type = describe_type(arena, key);
    return key->varies
               ? arena_format(arena, "%s; may use %s", type, formula_variables(arena, key->varies))
               : type;
}

// The sentences that say when a key or a section cannot act, each with a space before it.
static const char *describe_need(Arena *arena, const char *subject, KeyRequirement need) {
    const Case no_case = {0};
    KeyCondition chain[NEED_COUNT];
    int count = 0;
    for (; need != NEEDS_NOTHING; need = chain[count++].prerequisite)
        chain[count] = condition_of(&no_case, NULL, need);
    // The prerequisites come first. Conditions that start with "with" share one sentence.
    const char *text = "";
    for (int i = count - 1; i >= 0; i--) {
        const char *when = chain[i].when_unmet;
        const bool again =
            i + 1 < count && strcmp(chain[i].consequence, chain[i + 1].consequence) == 0;
        if (again && strncmp(when, "with", 4) == 0 &&
            strncmp(chain[i + 1].when_unmet, "with", 4) == 0)
            text = arena_format(arena, "%.*s, or %s.", (int)strlen(text) - 1, text, when);
        else
            text = arena_format(arena, "%s %s %s%s %s.", text, subject, again ? "also " : "",
                                chain[i].consequence, when);
    }
    return text;
}

static const char *describe_key(Arena *arena, const Key *key) {
    const char *alias =
        key->alias
            ? arena_format(
                  arena, " The older name `%s` is also accepted, and is the one in `summary.json`.",
                  key->alias)
            : "";
    return arena_format(arena, "%s%s%s", key->help, describe_need(arena, "It", key->needs), alias);
}

static void write_key(const ReferencePage *page, const Key *key) {
    Arena *arena = page->arena;
    const char *meaning = describe_key(arena, key), *value = describe_value(arena, key);
    const char *default_text = key->default_text ? key->default_text : "";
    if (page->style == STYLE_MARKDOWN) {
        fprintf(page->out, "| `%s` | %s | %s | %s |\n", key->name, meaning, value,
                key->required ? "required" : default_text);
        return;
    }
    const char *joint = key->required ? " (required)" : *default_text ? " = " : "";
    paragraph(page, 2, arena_format(arena, "%s%s%s", key->name, joint, default_text));
    paragraph(page, 6, arena_format(arena, "%s [%s]", meaning, value));
}

static void write_keys(const ReferencePage *page, const Key *keys) {
    if (keys && page->style == STYLE_MARKDOWN)
        fputs("\n| key | meaning | value | default |\n|---|---|---|---|\n", page->out);
    for (const Key *key = keys; key && key->name; key++)
        write_key(page, key);
}

static void write_model(const ReferencePage *page, const Section *section, const CellModel *model) {
    Arena *arena = page->arena;
    heading(page, "####", arena_format(arena, "`model = %s`", model->name));
    const char *states =
        model->state_count ? arena_format(arena, " `[initial]` can set its states: %s.",
                                          text_join(arena, model->state_names, model->state_count))
                           : "";
    paragraph(page, 2, arena_format(arena, "%s%s", model->help, states));
    write_keys(page, section->model_keys(arena, model));
}

static const char *title_of(Arena *arena, const Section *section) {
    return arena_format(arena, "`%s`", section_label(arena, section));
}

static void write_section(const ReferencePage *page, const Section *section) {
    heading(page, "###", title_of(page->arena, section));
    paragraph(page, 2,
              arena_format(page->arena, "%s%s", section->help,
                           describe_need(page->arena, "The section", section->needs)));
    write_keys(page, section->keys);
    if (section->keys && section->keys[0].type == KEY_CELL_MODEL)
        for (const CellModel *const *model = cell_models; *model; model++)
            write_model(page, section, *model);
}

static void write_syntax(const ReferencePage *page) {
    static const char *const points[] = {

        "- A case file consists of `[section]` titles and `key = value` lines. `#` or `;` starts a "
        "comment, except within quotes. A line that ends in `\\` continues on the next line.",
        "- A section of the form `[kind.NAME]` may appear any number of times, each time with "
        "another name. The description of each kind says what happens where two of them overlap.",
        "- Upper and lower case are the same, except in units, in paths, and in two constants "
        "whose names differ in nothing else.",
        "- Regions and surfaces are given as comma-separated lists of their names or tag numbers "
        "in the mesh.",
        "- A path is relative to the case file in which it is written. A path in `--set` is "
        "relative to the case file on the command line.",
        "- `--set section.key=value` replaces or adds a key, and removes the keys that cannot be "
        "given together with it. `--set section.key=` removes a key, and `--set section=` removes "
        "a section.",
        "- A setting that cannot act with the chosen model, scheme or solver causes a warning that "
        "names its file and line.",
    };
    heading(page, "##", "The file");
    for (int i = 0; i < LENGTH(points); i++)
        paragraph(page, 0, points[i]);
}

static void write_includes(const ReferencePage *page) {
    const char *const points[] = {
        "- `include = FILE`, above the first section, starts the case from another case file. The "
        "lines that follow override it: a key replaces the included key of the same name, and "
        "removes those that cannot be given together with it, as `--set` does. New keys and "
        "sections are added after the included ones.",
        "- A file may have several `include` lines, of which the later override the earlier, and "
        "an included file may include others.",
        "- `remove = NAME, NAME`, below an `include` and above the first section, drops included "
        "sections and keys, as in `remove = conduction, torso.lungs, heart.velocity_along`.",
        "- How a case is divided into files changes nothing in its results or its checkpoints.",
        arena_format(page->arena,
                     "- Includes may be nested %d deep, and a case may have %d of them in all. A "
                     "file must not include itself, directly or through others. The limits on the "
                     "size of a case apply to all of its files together.",
                     DEEPEST_INCLUDE, MOST_INCLUDES),
    };
    heading(page, "##", "Including another case");
    for (int i = 0; i < LENGTH(points); i++)
        paragraph(page, 0, points[i]);
}

static void write_values(const ReferencePage *page) {
    const char *const points[] = {

        "- Any number may be written as a formula, and may be followed by a unit, as in `3.0 "
        "mS/cm` or `50 * z / 3 mV`.",
        "- A bare number, which has no unit, is taken in cm, ms, mV, mA, S, mF and degrees. These "
        "units are consistent with each other, so a dimensionless problem needs no units at all.",
        "- The units are m, s, V, A, S, F, Ohm and Hz, with the prefixes p, n, u or µ, m, c, d and "
        "k (and M and G for Ohm), as well as deg, rad and %. They combine as in `S/m`, `uF/cm2`, "
        "`µF/cm²`, `1/mm`, `kOhm cm^2` and `mS cm-1`, and may be spelled out, as in `50 "
        "microvolts` or `0.6 metres per second`.",
        "- The coordinates `x`, `y` and `z`, and all points, are in the unit of the mesh. The time "
        "`t` is in ms. With `[anatomy]`, formulas may also use `depth` (0 at the endocardium, 1 at "
        "the epicardium), `height` (0 at the apex, 1 at the base) and `side` (0 in the left "
        "ventricle, 1 in the right).",
        arena_format(
            page->arena,
            "- Formulas may use `+ - * / ^`, `< <= > >= == !=`, `&&` or `and`, `||` or `or`, `a ? "
            "b : c`, `pi`, and the functions %s. `log` is the natural logarithm.",
            formula_functions(page->arena)),
        arena_format(page->arena,
                     "- A case may have %d MiB of text, %d sections and keys, and %d constants. A "
                     "formula may have %d characters and %d levels of brackets.",
                     LARGEST_CASE >> 20, MOST_INI_ITEMS, MOST_CONSTANTS, LONGEST_FORMULA,
                     DEEPEST_FORMULA),
    };
    heading(page, "##", "Values");
    for (int i = 0; i < LENGTH(points); i++)
        paragraph(page, 0, points[i]);
}

static void write_tables(const ReferencePage *page) {
    heading(page, "##", "CSV files");
    paragraph(page, 0,
              "Case files and tables may be encoded in UTF-8, UTF-16 or Windows-1252, with any "
              "kind of line ending. The fields of a table may be separated by commas, semicolons, "
              "tabs, bars or spaces, and its numbers may have decimal commas. Columns are found by "
              "their names, in any order and in upper or lower case. A unit may stand in a "
              "heading, as in `x (mm)` or `dep_s`, in a row under the header, or beside a number. "
              "Lines above the header, empty rows, and comment lines that start with `#` are "
              "skipped. A table may have up to 1 GiB and 16384 columns.");
}

void reference_write(Arena *arena, ReferenceStyle style, FILE *out) {
    const ReferencePage page = {arena, style, out};
    if (style == STYLE_MARKDOWN)
        fputs("# The case file\n\n`ecgsim keys SECTION` prints one section of this page, and "
              "`ecgsim keys --markdown` generates the whole page.\n",
              out);
    write_syntax(&page);
    write_includes(&page);
    write_values(&page);
    write_tables(&page);
    heading(&page, "##",
            style == STYLE_MARKDOWN ? "Sections"
                                    : "Sections ('ecgsim keys SECTION' gives the keys)");
    const char **titles = NULL;
    int count = 0;
    for (const Section *const *section = sections; *section; section++)
        PUSH(arena, titles, count, title_of(arena, *section));
    paragraph(&page, 2, text_join(arena, titles, count));
    for (int i = 0; i < count && style == STYLE_MARKDOWN; i++)
        write_section(&page, sections[i]);
}

Status reference_write_section(Arena *arena, const char *kind, ReferenceStyle style, FILE *out,
                               Report *report) {
    bool found = false;
    for (const Section *const *section = sections; *section; section++)
        if (text_same((*section)->kind, kind)) {
            write_section(&(ReferencePage){arena, style, out}, *section);
            found = true;
        }
    return found ? STATUS_OK
                 : REFUSE(report, NOWHERE, "unknown section [%s]; %s", kind,
                          hint_for_section(arena, kind));
}
