#include "workflow/sweep/column.h"

#include "base/decimal.h"
#include "base/text.h"
#include "base/units.h"
#include "formula/tokens.h"

#include <string.h>

// The section that a setting such as "stimulus.apex.start" belongs to, or NULL.
static const Section *find_section(Arena *arena, const char *setting) {
    const char *dot = strchr(setting, '.');
    const char *kind = arena_format(arena, "%.*s", dot ? (int)(dot - setting) : 0, setting);
    for (const Section *const *section = sections; dot && *section; section++)
        if (text_same((*section)->kind, kind) &&
            ((*section)->presence == SECTION_NAMED) == (strchr(dot + 1, '.') != NULL))
            return *section;
    return NULL;
}

// The cell model may differ from row to row, so the keys of all models count.
static const Key *find_key(Arena *arena, const Section *section, const char *name) {
    const Key *key = key_find(section->keys, name);
    for (const CellModel *const *model = cell_models; section->model_keys && *model && !key;
         model++)
        key = key_find(section->model_keys(arena, *model), name);
    return key;
}

// "cell.Tau Close" is cell.tau_close. The name of a section may have spaces, but no key has.
static const char *with_underscores(Arena *arena, const char *setting) {
    char *name = arena_format(arena, "%s", setting);
    for (char *space = strrchr(name, '.'); (space = strchr(space, ' '));)
        *space = '_';
    return name;
}

static SettingColumn parse_heading(Arena *arena, const char *text, const Section **section) {
    const ColumnHeading heading = heading_split(arena, text, unit_is_known);
    SettingColumn column = {.setting = heading.name, .unit = heading.unit, .type = KEY_NUMBER};
    *section = find_section(arena, heading.name);
    if (!*section)
        return column;
    // An ending such as _ms may be part of the key, or of a name that the user chose.
    const bool may_be_whole = !heading.bracketed && text[strlen(heading.name)] == '_';
    if (may_be_whole &&
        ((*section)->read_any || find_key(arena, *section, strrchr(text, '.') + 1))) {
        column.setting = text;
        column.unit = "";
    }
    const char *joined = with_underscores(arena, column.setting);
    if (find_key(arena, *section, strrchr(joined, '.') + 1))
        column.setting = joined;
    column.key = find_key(arena, *section, strrchr(column.setting, '.') + 1);
    if (column.key)
        column.type = column.key->type;
    else if (strcmp((*section)->kind, "probes") == 0)
        column.type = KEY_POINT;
    return column;
}

bool setting_is_heading(Arena *arena, const char *heading) {
    const Section *section = NULL;
    if (!find_section(arena, heading))
        return false;
    const SettingColumn column = parse_heading(arena, heading, &section);
    return section && (column.key || section->read_any);
}

SettingColumn setting_column(Arena *arena, const Table *table, int index) {
    const Section *section = NULL;
    SettingColumn column = parse_heading(arena, table->names[index], &section);
    column.index = index;
    return column;
}

bool setting_is_numeric(const SettingColumn *column) {
    return column->type == KEY_NUMBER || column->type == KEY_COUNT || column->type == KEY_FIELD ||
           column->type == KEY_LENGTH_UNIT;
}

const char *setting_nearest_key(Arena *arena, const char *word) {
    const char **names = NULL;
    int count = 0;
    for (const Section *const *section = sections; *section; section++) {
        for (const Key *key = (*section)->keys; key && key->name; key++)
            PUSH(arena, names, count, key->name);
        for (const CellModel *const *model = cell_models; (*section)->model_keys && *model; model++)
            for (const Key *key = (*section)->model_keys(arena, *model); key->name; key++)
                PUSH(arena, names, count, key->name);
    }
    return text_nearest(word, names, count);
}

// Within brackets a comma separates the arguments of a function. Elsewhere in a formula it can only
// be part of a number. One that may group thousands is left for the case's reader to refuse.
static const char *with_decimal_points(Arena *arena, const char *text, bool decimal_comma) {
    char *plain = NEW(arena, char, strlen(text) + 1), *out = plain;
    int depth = 0;
    for (Token token = token_at(text); token.kind != TOKEN_END; token = token_at(text)) {
        const size_t length = token.kind == TOKEN_NUMBER ? decimal_length(token.start) : 0;
        double number = 0;
        const DecimalMark mark = decimal_read(token.start, length, &number);
        const bool has_comma =
            mark == DECIMAL_COMMA || (mark == DECIMAL_COMMA_OR_THOUSANDS && decimal_comma);
        depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
        const char *end = token.start + (has_comma && depth == 0 ? length : (size_t)token.length);
        for (; text < end; text++)
            if (!has_comma || depth > 0 || text < token.start || !strchr(".,' ", *text))
                *out++ = *text;
            else if (*text == ',')
                *out++ = '.';
    }
    return plain;
}

static bool uses_converted_constant(const FormulaScope *scope, const char *text) {
    for (Token token = token_at(text); token.kind != TOKEN_END; token = token_after(token))
        for (int i = 0; token.kind == TOKEN_NAME && i < scope->constant_count; i++) {
            const FormulaConstant *constant = &scope->constants[i];
            if (constant->converted && strlen(constant->name) == (size_t)token.length &&
                text_starts_with(token.start, constant->name))
                return true;
        }
    return false;
}

// A formula under the program's own unit needs none. It keeps its text, and so the fingerprint by
// which stored runs are recognised. Bare lengths are in the mesh's unit, so they always need it.
static bool unit_changes_nothing(const SettingColumn *column) {
    Unit unit;
    return unit_parse(column->unit, &unit) && unit.factor == 1 &&
           !unit_measures(unit, DIMENSION_LENGTH) &&
           (!column->key || unit_measures(unit, column->key->dimension));
}

// A value has a unit of its own if one follows it, or if it uses a constant that was given one.
static const char *with_unit(FormulaScope *scope, const char *value, const SettingColumn *column) {
    double number = 0;
    const bool is_bare = text_to_number(value, &number) ||
                         (column->type != KEY_LENGTH_UNIT && !*value_unit(scope, value) &&
                          !uses_converted_constant(scope, value) && !unit_changes_nothing(column));
    return is_bare ? arena_format(scope->arena, "%s %s", value, column->unit) : value;
}

// As in a case file, a unit after the last coordinate holds for the others.
static const char *point_with_unit(FormulaScope *scope, const char *text,
                                   const SettingColumn *column) {
    Arena *arena = scope->arena;
    int count = 0;
    char **items = ini_split(arena, text, &count);
    const size_t length = strlen(text);
    if (count == 1 && text[0] == '(' && text[length - 1] == ')' && strchr(text, ','))
        items = ini_split(arena, arena_format(arena, "%.*s", (int)length - 2, text + 1), &count);
    if (*value_unit(scope, items[count - 1]))
        return text;
    return arena_format(arena, "%s %s", text_join(arena, (const char *const *)items, count),
                        column->unit);
}

const char *setting_value(FormulaScope *scope, const Table *table, Index row,
                          const SettingColumn *column) {
    const char *value = table_text(table, row, column->index);
    if (*value && *column->unit && column->type == KEY_POINT)
        return point_with_unit(scope, value, column);
    if (!*value || !setting_is_numeric(column))
        return value;
    if (strchr(value, ','))
        value = with_decimal_points(scope->arena, value, table->decimal_comma);
    return *column->unit ? with_unit(scope, value, column) : value;
}
