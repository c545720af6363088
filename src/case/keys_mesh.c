// [constants], [mesh] and [geometry].
#include "base/assets.h"
#include "base/text.h"
#include "base/units.h"
#include "case/entry.h"
#include "case/reader.h"
#include "formula/tokens.h"

#include <string.h>

static Status check_name(const CaseReader *reader, const IniEntry *entry) {
    const Token token = token_at(entry->key);
    if (token.kind == TOKEN_NAME && !entry->key[token.length] && token.length <= LONGEST_NAME)
        return STATUS_OK;
    return REFUSE(reader->report, entry->origin,
                  "'%.80s' cannot be a name in [%s]; use up to %d letters, digits and _, with a "
                  "letter first",
                  entry->key, reader->section->title, LONGEST_NAME);
}

// The dimension of a value's unit, or DIMENSION_NONE if no key has that dimension.
static Dimension dimension_of(CaseReader *reader, const IniEntry *entry) {
    const char *text = value_unit(&reader->scope, entry->value);
    Unit unit;
    const bool exact = unit_parse(text, &unit);
    for (Dimension dimension = DIMENSION_NONE; dimension <= DIMENSION_ANGLE; dimension++)
        if (exact ? unit_measures(unit, dimension) : unit_parse_any_case(text, dimension, &unit))
            return dimension;
    return DIMENSION_NONE;
}

static Status define_constant(CaseReader *reader, const IniEntry *entry) {
    FormulaScope *scope = &reader->scope;
    TRY(check_name(reader, entry));
    if (formula_knows(scope, entry->key))
        return REFUSE(reader->report, entry->origin,
                      "formulas have a meaning for '%s' already; choose another name", entry->key);
    if (scope->constant_count > MOST_CONSTANTS)
        return REFUSE(reader->report, entry->origin, "the case is over the limit of %d constants",
                      MOST_CONSTANTS);
    const Key key = {
        .name = entry->key, .type = KEY_NUMBER, .dimension = dimension_of(reader, entry)};
    if (key.dimension == DIMENSION_LENGTH || key.dimension == DIMENSION_VELOCITY)
        return REFUSE(reader->report, entry->origin,
                      "constants.%s would be taken to cm, but x, y and z are in the mesh's unit; "
                      "give a bare number",
                      entry->key);
    FormulaConstant constant = {.name = entry->key, .converted = key.dimension != DIMENSION_NONE};
    TRY(reader_take(reader, &key, entry, &constant.value));
    PUSH(reader->arena, scope->constants, scope->constant_count, constant);
    return STATUS_OK;
}

// Returns a flag for each constant, which is set when its reading begins.
static void *open_constants(CaseReader *reader) {
    return NEW(reader->arena, bool, reader->section->entry_count);
}

static bool is_written_before(const IniEntry *a, const IniEntry *b) {
    return a->precedence != b->precedence ? a->precedence < b->precedence
                                          : a->origin.line < b->origin.line;
}

// A constant that overrides an earlier one takes its place in the list, but may use constants that
// were written after that place. Those are read first. The limit bounds the depth of the recursion.
// NOLINTNEXTLINE(misc-no-recursion)
static Status read_constant(CaseReader *reader, const IniEntry *entry, void *target) {
    const IniSection *section = reader->section;
    bool *begun = (bool *)target + (entry - section->entries);
    if (*begun)
        return STATUS_OK;
    *begun = true;
    const bool may_look_ahead =
        section->entry_count <= MOST_CONSTANTS && strlen(entry->value) <= LONGEST_FORMULA;
    for (Token token = token_at(entry->value);
         may_look_ahead && token.kind != TOKEN_END && token.kind != TOKEN_STRAY;
         token = token_after(token)) {
        if (token.kind != TOKEN_NAME)
            continue;
        char *name = arena_format(reader->arena, "%.*s", token.length, token.start);
        const IniEntry *used = ini_entry(section, name);
        arena_release(name);
        if (used && (used < entry || is_written_before(used, entry)))
            TRY(read_constant(reader, used, target));
    }
    return define_constant(reader, entry);
}

const Section section_constants = {
    .kind = "constants",
    .presence = SECTION_OPTIONAL,
    .help = "Defines constants as `NAME = number`, for use in any formula. A constant may use "
            "`level` and the constants above it. If it has a unit, it is converted to the units of "
            "a bare number. Lengths and velocities must be bare numbers, because x, y and z are in "
            "the unit of the mesh.",
    .open = open_constants,
    .read_any = read_constant,
};

static const char *unit_of_model(const Case *parsed) {
    return parsed->mesh.model ? "mm" : NULL;
}

static const Key mesh_keys[] = {
    {PATH("file", Case, mesh.file),
     "A mesh file, or a `.geo` script from which Gmsh makes the mesh.", .excludes = WORDS("model")},
    {TEXT("model", Case, mesh.model),
     "The name of a built-in geometry, such as `thorax` or `box`."},
    {KEY_OF("unit", KEY_LENGTH_UNIT, double, Case, mesh_scale),
     "The unit of the mesh's coordinates, such as `mm` or `cm`. It is required with `file`.",
     "mm with a model", unit_of_model},
    {COUNT("refine", Case, mesh.refine, 0, MAX_REFINEMENTS),
     "The number of uniform refinements. Each one halves every edge.", "0"},
    {TEXT("region_array", Case, mesh.region_array),
     "The name of the data array in a VTK file that gives the region of each element.",
     .needs = NEEDS_MESH_FILE},
    {PATH("cache_file", Case, mesh_cache_file),
     "A file in which the mesh of a built-in geometry is kept, so that later runs need not make it "
     "again.",
     .needs = NEEDS_CACHEABLE_MESH},
    {0},
};

// The keys that a case needs depend on its geometry. A wrong name is therefore refused here, before
// it can cause a misleading message about one of them.
static Status check_model(const CaseReader *reader, MeshSource *mesh) {
    mesh->model = text_lower(arena_format(reader->arena, "%s", mesh->model));
    if (asset_find(arena_format(reader->arena, "geometry/%s.geo", mesh->model)))
        return STATUS_OK;
    return REFUSE(reader->report, mesh->origin, "there is no model '%.80s'; %s", mesh->model,
                  asset_suggest(reader->arena, "geometry/", mesh->model));
}

static Status close_mesh(CaseReader *reader, void *target) {
    Case *parsed = target;
    MeshSource *mesh = &parsed->mesh;
    TRY(reader_require_any(reader, WORDS("file", "model")));
    mesh->origin = reader_origin(reader, mesh->file ? "file" : "model");
    parsed->mesh_scale_origin = reader_origin(reader, "unit");
    if (parsed->mesh_scale == 0)
        return REFUSE(reader->report, reader->section->origin,
                      "[mesh] lacks the key 'unit', which mesh files do not record; add one such "
                      "as unit = mm");
    if (mesh->model && fabs(parsed->mesh_scale - 0.1) > 1e-12)
        return REFUSE(reader->report, parsed->mesh_scale_origin,
                      "the program's own geometries are in mm; remove mesh.unit");
    return mesh->model ? check_model(reader, mesh) : STATUS_OK;
}

const Section section_mesh = {
    .kind = "mesh",
    .presence = SECTION_REQUIRED,
    .help = "Gives the mesh of the heart and the torso. Give either `file` or `model`.",
    .keys = mesh_keys,
    .close = close_mesh,
};

static Status read_parameter(CaseReader *reader, const IniEntry *entry, void *target) {
    Case *parsed = target;
    TRY(check_name(reader, entry));
    const Key key = {
        .name = entry->key, .type = KEY_NUMBER, .dimension = dimension_of(reader, entry)};
    GeometryParameter parameter = {.name = entry->key, .origin = entry->origin};
    TRY(reader_take(reader, &key, entry, &parameter.value));
    if (key.dimension != DIMENSION_NONE && key.dimension != DIMENSION_ANGLE) {
        const QuantitySpec quantity = entry_quantity(reader, entry);
        TRY(entry_mesh_length(reader, &quantity, entry->value, &parameter.value));
    }
    PUSH(reader->arena, parsed->mesh.parameters, parsed->mesh.parameter_count, parameter);
    return STATUS_OK;
}

const Section section_geometry = {
    .kind = "geometry",
    .presence = SECTION_OPTIONAL,
    .help = "Passes parameters, as `NAME = number`, to the `.geo` script or the built-in geometry. "
            "A length with a unit is converted to the unit of the mesh, and an angle to degrees.",
    .read_any = read_parameter,
};
