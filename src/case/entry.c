#include "case/entry.h"

#include "base/text.h"
#include "base/units.h"

#include <string.h>

// The text of one entry, with all that is needed to convert it.
typedef struct {
    CaseReader *reader;
    const Key *key;
    QuantitySpec quantity;
    const char *text;
    ResolvedSetting *resolved;
} EntryValue;

static Status refuse(const EntryValue *value, const char *cause) {
    return REFUSE(value->reader->report, value->quantity.origin, "%s: '%.80s' %s",
                  value->quantity.name, value->text, cause);
}

static Status read_field(const EntryValue *value, Field *field) {
    TRY(value_parse(&value->reader->scope, &value->quantity, value->text, field));
    field->given = value->resolved->given;
    if (field->formula)
        return STATUS_OK;
    const char *const *choices = value->key->choices;
    if (choices && (field->factor != rint(field->factor) || field->factor >= text_count(choices)))
        return refuse(value,
                      arena_format(value->reader->arena, "is not one of %s",
                                   text_join(value->reader->arena, choices, text_count(choices))));
    value->resolved->is_number = !choices;
    value->resolved->number = field->factor;
    value->resolved->unit = dimension_unit(value->key->dimension);
    return STATUS_OK;
}

static Status read_number(const EntryValue *value, double *number) {
    Field field;
    TRY(read_field(value, &field));
    *number = field.factor;
    return STATUS_OK;
}

static Status read_count(const EntryValue *value, int *count) {
    double number;
    TRY(read_number(value, &number));
    const double whole = rint(number);
    if (fabs(number - whole) > 1e-9 || whole < value->key->least || whole > value->key->most)
        return refuse(value, arena_format(value->reader->arena,
                                          "is out of range; give a whole number from %d to %d",
                                          value->key->least, value->key->most));
    *count = (int)whole;
    return STATUS_OK;
}

static Status read_switch(const EntryValue *value, bool *on) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (int i = 0; i < LENGTH(words); i++)
        if (text_same(value->text, words[i])) {
            *on = i % 2;
            return STATUS_OK;
        }
    return refuse(value, "is neither true nor false; give one of the two");
}

// Spaces and hyphens count as underscores, so that "Gauss-Seidel" is gauss_seidel.
static Status read_choice(const EntryValue *value, unsigned *choice) {
    Arena *arena = value->reader->arena;
    const char *const *choices = key_choices(arena, value->key);
    char *word = arena_format(arena, "%s", value->text);
    for (char *gap = word; (gap = strpbrk(gap, " -"));)
        *gap = '_';
    for (*choice = 0; choices[*choice]; ++*choice)
        if (text_same(word, choices[*choice])) {
            value->resolved->text = choices[*choice];
            return STATUS_OK;
        }
    const int count = text_count(choices);
    const char *nearest = text_nearest(word, choices, count);
    return refuse(value, arena_format(arena, "is not offered; %s%s%schoose from %s",
                                      nearest ? "did you mean '" : "", nearest ? nearest : "",
                                      nearest ? "'? Else " : "", text_join(arena, choices, count)));
}

static Status read_cell_model(const EntryValue *value) {
    unsigned choice;
    TRY(read_choice(value, &choice));
    value->reader->parsed->cell.model = cell_models[choice];
    return STATUS_OK;
}

static Status split_components(const EntryValue *value, char ***items, int *count) {
    *items = ini_split(value->reader->arena, value->text, count);
    char *only = (*items)[0];
    const size_t length = strlen(only);
    if (*count == 1 && length > 2 && only[0] == '(' && only[length - 1] == ')') {
        int inner_count;
        only = arena_format(value->reader->arena, "%.*s", (int)length - 2, only + 1);
        char **inner = ini_split(value->reader->arena, only, &inner_count);
        if (inner_count > 1) // "(1, 2, 3)"
            *items = inner, *count = inner_count;
    }
    if (*count > 3)
        return refuse(value, "has more than three parts; write x, y, z, with points for decimals");
    return STATUS_OK;
}

static Status read_direction(const EntryValue *value, Field direction[3]) {
    char **items;
    int count;
    TRY(split_components(value, &items, &count));
    bool zero = true;
    for (int i = 0; i < 3; i++) {
        TRY(value_parse(&value->reader->scope, &value->quantity, i < count ? items[i] : "0",
                        &direction[i]));
        direction[i].given = value->resolved->given;
        zero = zero && direction[i].factor == 0;
    }
    return zero ? refuse(value, "points nowhere; give a direction such as 1, 0, 0") : STATUS_OK;
}

Status entry_mesh_length(CaseReader *reader, const QuantitySpec *quantity, const char *text,
                         double *length) {
    QuantitySpec as_length = *quantity;
    as_length.dimension = DIMENSION_LENGTH;
    Field field;
    TRY(value_parse(&reader->scope, &as_length, text, &field));
    const char *unit = value_unit(&reader->scope, text);
    *length = field.factor / (*unit ? reader->parsed->mesh_scale : 1);
    return STATUS_OK;
}

// A unit after the last coordinate also applies to the coordinates that have none.
static Status read_point(const EntryValue *value, PointOption *point) {
    CaseReader *reader = value->reader;
    char **items;
    *point = (PointOption){.origin = value->quantity.origin};
    TRY(split_components(value, &items, &point->coordinates));
    const char *unit = value_unit(&reader->scope, items[point->coordinates - 1]);
    for (int i = 0; i < point->coordinates; i++) {
        const char *text = *value_unit(&reader->scope, items[i])
                               ? items[i]
                               : arena_format(reader->arena, "%s %s", items[i], unit);
        TRY(entry_mesh_length(reader, &value->quantity, text, &point->position.x[i]));
    }
    return STATUS_OK;
}

static Status read_names(const EntryValue *value, NameList *names) {
    Arena *arena = value->reader->arena;
    char *text = arena_format(arena, "%s", value->text);
    if (!text[strspn(text, "0123456789, \t")]) // tags need no commas between them
        for (char *gap = text; (gap = strpbrk(gap, " \t"));)
            *gap = ',';
    int count;
    char **items = ini_split(arena, text, &count);
    *names = (NameList){.origin = value->quantity.origin};
    for (int i = 0; i < count; i++)
        if (*items[i])
            PUSH(arena, names->names, names->count, items[i]);
    return names->count ? STATUS_OK : refuse(value, "names nothing; give names, parted by commas");
}

static Status read_path(const EntryValue *value, const char **path) {
    *path = ini_path(&value->reader->ini, value->quantity.origin, value->text);
    return STATUS_OK;
}

// Reads a unit such as "mm", or a length such as "0.25 mm" for a mesh made of voxels.
static Status read_length_unit(EntryValue *value, double *scale) {
    FormulaScope *scope = &value->reader->scope;
    value->quantity.dimension = DIMENSION_LENGTH;
    value->quantity.range = RANGE_POSITIVE;
    if (!strchr("0123456789.", value->text[0]))
        return value_unit_factor(scope, &value->quantity, value->text, scale);
    if (!*value_unit(scope, value->text))
        return refuse(value, "is no unit; give one such as mm or cm");
    Field field;
    TRY(value_parse(scope, &value->quantity, value->text, &field));
    *scale = field.factor;
    return STATUS_OK;
}

QuantitySpec entry_quantity(const CaseReader *reader, const IniEntry *entry) {
    return (QuantitySpec){
        .name = arena_format(reader->arena, "%s.%s", reader->section->title, entry->key),
        .origin = entry->origin};
}

Status entry_read(CaseReader *reader, const Key *key, const IniEntry *entry, void *member,
                  ResolvedSetting *resolved) {
    EntryValue value = {reader, key, entry_quantity(reader, entry), entry->value, resolved};
    value.quantity.dimension = key->dimension;
    value.quantity.range = key->range;
    value.quantity.varies = key->varies;
    value.quantity.choices = key->choices;
    switch (key->type) {
    case KEY_NUMBER:
        return read_number(&value, member);
    case KEY_COUNT:
        return read_count(&value, member);
    case KEY_SWITCH:
        return read_switch(&value, member);
    case KEY_CHOICE:
        return read_choice(&value, member);
    case KEY_FIELD:
        return read_field(&value, member);
    case KEY_DIRECTION:
        return read_direction(&value, member);
    case KEY_POINT:
        return read_point(&value, member);
    case KEY_NAMES:
        return read_names(&value, member);
    case KEY_PATH:
        return read_path(&value, member);
    case KEY_LENGTH_UNIT:
        return read_length_unit(&value, member);
    case KEY_CELL_MODEL:
        return read_cell_model(&value);
    case KEY_TEXT:
        break;
    }
    *(const char **)member = entry->value;
    return STATUS_OK;
}
