#include "case/reference.h"

#include "base/text.h"
#include "base/units.h"
#include "case/keys.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Style style;
    FILE *out;
} Page;

// Markdown as it is; for a terminal, without its backticks and wrapped.
static void paragraph(const Page *page, int indent, const char *text) {
    if (page->style == STYLE_MARKDOWN)
        fprintf(page->out, "%s\n", text);
    else
        text_wrap(page->out, indent, text);
}

static void heading(const Page *page, const char *marks, const char *title) {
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

static void write_key(const Page *page, const Key *key) {
    const char *value = describe_value(page->arena, key);
    const char *standard = key->required ? "required" : key->standard ? key->standard : "";
    if (page->style == STYLE_MARKDOWN) {
        fprintf(page->out, "| `%s` | %s | %s | %s |\n", key->name, key->help, value, standard);
        return;
    }
    paragraph(page, 2,
              arena_format(page->arena, "%s%s%s%s", key->name,
                           key->required ? " ("
                           : *standard   ? " = "
                                         : "",
                           standard, key->required ? ")" : ""));
    paragraph(page, 6, arena_format(page->arena, "%s [%s]", key->help, value));
}

static void write_keys(const Page *page, const Key *keys) {
    if (keys && page->style == STYLE_MARKDOWN)
        fputs("\n| key | meaning | value | default |\n|---|---|---|---|\n", page->out);
    for (const Key *key = keys; key && key->name; key++)
        write_key(page, key);
}

static void write_model(const Page *page, const Section *section, const CellModel *model) {
    heading(page, "####", arena_format(page->arena, "`model = %s`", model->name));
    const char *states = model->state_count
                             ? text_join(page->arena, model->state_names, model->state_count)
                             : "none";
    paragraph(page, 2,
              arena_format(page->arena, "In short: %s. Its states, for `[initial]`: %s.",
                           model->help, states));
    write_keys(page, section->model_keys(page->arena, model));
}

static const char *title_of(Arena *arena, const Section *section) {
    return arena_format(arena, "`[%s%s]`", section->kind,
                        section->presence == SECTION_NAMED ? ".NAME" : "");
}

static void write_section(const Page *page, const Section *section) {
    heading(page, "###", title_of(page->arena, section));
    paragraph(page, 2, section->help);
    write_keys(page, section->keys);
    if (section->keys && section->keys[0].type == KEY_CELL_MODEL)
        for (const CellModel *const *model = cell_models; *model; model++)
            write_model(page, section, *model);
}

static void write_syntax(const Page *page) {
    static const char *const points[] = {
        "- A case file has `[section]` titles and `key = value` lines. `#` or `;` starts a "
        "comment, "
        "except within quotes. A line that ends in `\\` goes on in the next.",
        "- `[kind.NAME]` sections may repeat under different names. Where two overlap, the later "
        "one wins.",
        "- Letter case matters only in units and paths, and between constants that differ in "
        "nothing else.",
        "- Regions and surfaces are lists of the mesh's names or tag numbers, parted by commas. "
        "Paths "
        "are relative to the case file, also in `--set`.",
        "- `--set section.key=value` replaces or adds a key, and displaces those that cannot go "
        "with "
        "it. `--set section.key=` removes a key, and `--set section=` a section.",
        "- A setting that has no effect with the chosen model or scheme gets a warning.",
    };
    heading(page, "##", "The file");
    for (int i = 0; i < LENGTH(points); i++)
        paragraph(page, 0, points[i]);
}

static void write_values(const Page *page) {
    const char *const points[] = {
        "- Every number may be a formula, followed by a unit: `3.0 mS/cm`, `50 * z / 3 mV`.",
        "- A bare number is in cm, ms, mV, mA, S, mF and degrees, which are consistent, so a "
        "problem "
        "without dimensions needs no units.",
        "- Units are m, s, V, A, S, F, Ohm and Hz with the prefixes p, n, u or µ, m, c, d and k "
        "(Ohm "
        "also M and G), and deg, rad and %: `S/m`, `uF/cm2`, `µF/cm²`, `1/mm`, `kOhm cm^2`, `mS "
        "cm-1`.",
        "- `x`, `y`, `z` and points are in the mesh's unit, and `t` is in ms. With `[anatomy]` "
        "there are "
        "also `depth` (0 at the endocardium, 1 at the epicardium), `height` (0 at the apex, 1 at "
        "the "
        "base) and `side` (0 in the left ventricle, 1 in the right).",
        arena_format(page->arena,
                     "- Formulas have `+ - * / ^`, `< <= > >= == !=`, `&&` or `and`, `||` or `or`, "
                     "`a ? b : c`, `pi`, and the functions %s. `log` is the natural logarithm.",
                     formula_functions(page->arena)),
        arena_format(
            page->arena,
            "- Limits: %d MiB and %d sections and keys in a file; %d constants; %d characters "
            "and %d levels of brackets in a formula.",
            LARGEST_CASE >> 20, MOST_INI_ITEMS, MOST_CONSTANTS, LONGEST_FORMULA, DEEPEST_FORMULA),
    };
    heading(page, "##", "Values");
    for (int i = 0; i < LENGTH(points); i++)
        paragraph(page, 0, points[i]);
}

static void write_tables(const Page *page) {
    heading(page, "##", "CSV files");
    paragraph(
        page, 0,
        "Case files and tables may be in UTF-8, UTF-16 or Windows-1252, with any line ends. A "
        "table's fields are parted by commas, semicolons, tabs or bars, and may have decimal "
        "commas. Columns are found by name, in any order and letter case. Empty rows, lines that "
        "start with `#`, and a title above the header are skipped. A table may have 1 GiB and "
        "16384 columns.");
}

void reference_write(Arena *arena, Style style, FILE *out) {
    const Page page = {arena, style, out};
    if (style == STYLE_MARKDOWN)
        fputs("# The case file\n\n`ecgsim keys SECTION` prints any part of this page, and `ecgsim "
              "keys "
              "--markdown` writes it.\n",
              out);
    write_syntax(&page);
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

Status reference_write_section(Arena *arena, const char *kind, Style style, FILE *out,
                               Report *report) {
    bool found = false;
    for (const Section *const *section = sections; *section; section++)
        if (text_same((*section)->kind, kind)) {
            write_section(&(Page){arena, style, out}, *section);
            found = true;
        }
    return found ? STATUS_OK
                 : REFUSE(report, NOWHERE, "unknown section [%s]; %s", kind,
                          section_suggest(arena, kind));
}
