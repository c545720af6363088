// [constants], [mesh] and [geometry].
#include "base/assets.h"
#include "base/text.h"
#include "base/units.h"
#include "case/entry.h"
#include "formula/tokens.h"

#include <string.h>

static Status check_name(const Reader *reader, const IniEntry *entry) {
    const Token token = token_at(entry->key);
    if (token.kind == TOKEN_NAME && !entry->key[token.length] && token.length <= LONGEST_NAME)
        return STATUS_OK;
    return REFUSE(reader->report, entry->origin,
                  "'%.80s' cannot be a name in [%s]; use up to %d letters, digits and _, with a "
                  "letter first",
                  entry->key, reader->section->title, LONGEST_NAME);
}

// The dimension that a value's unit has, if it is one that some key has.
static Dimension dimension_of(Reader *reader, const IniEntry *entry) {
    const char *text = value_unit(&reader->scope, entry->value);
    Unit unit;
    const bool exact = unit_parse(text, &unit);
    for (Dimension dimension = DIMENSION_NONE; dimension <= DIMENSION_ANGLE; dimension++)
        if (exact ? unit_measures(unit, dimension) : unit_parse_any_case(text, dimension, &unit))
            return dimension;
    return DIMENSION_NONE;
}

static Status read_constant(Reader *reader, const IniEntry *entry, void *target) {
    (void)target;
    Scope *scope = &reader->scope;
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
    Constant constant = {.name = entry->key, .converted = key.dimension != DIMENSION_NONE};
    TRY(reader_take(reader, &key, entry, &constant.value));
    PUSH(reader->arena, scope->constants, scope->constant_count, constant);
    return STATUS_OK;
}

const Section section_constants = {
    .kind = "constants",
    .presence = SECTION_OPTIONAL,
    .help = "Any `NAME = number`, for use in every formula. A constant may use `level` and the "
            "constants "
            "above it. One with a unit is taken to the units of a bare number; lengths and "
            "velocities take "
            "none, since points are in the mesh's unit.",
    .read_any = read_constant,
};

static const char *unit_of_model(const Case *parsed) {
    return parsed->mesh.model ? "mm" : NULL;
}

static const char *with_model(const Case *parsed) {
    return parsed->mesh.model ? "with mesh.model" : NULL;
}

// A user's script may read other files, so nothing could tell that its mesh is stale.
static const char *without_cache(const Case *parsed) {
    return !parsed->mesh.model       ? "with mesh.file"
           : parsed->mesh.fibre_file ? "with fibres.file"
                                     : NULL;
}

static const Key mesh_keys[] = {
    {PATH("file", Case, mesh.file), "a mesh, or a `.geo` script that Gmsh meshes",
     .rivals = WORDS("model")},
    {TEXT("model", Case, mesh.model), "one of the program's own geometries, such as `thorax`"},
    {KEY_OF("unit", KEY_LENGTH_UNIT, double, Case, mesh_scale),
     "the unit of the mesh's coordinates; required with `file`", "mm with a model", unit_of_model},
    {COUNT("refine", Case, mesh.refine, 0, MOST_REFINEMENTS), "how often every edge is halved",
     "0"},
    {TEXT("region_array", Case, mesh.region_array),
     "the array on the cells of a VTK file that holds the regions", .idle = with_model},
    {PATH("cache_file", Case, mesh_cache_file),
     "where the mesh of a `model` is kept from one run to the next", .idle = without_cache},
    {0},
};

// Which keys a case needs depends on its model, so a wrong name cannot wait for the mesher.
static Status check_model(const Reader *reader, MeshSource *mesh) {
    mesh->model = text_lower(arena_format(reader->arena, "%s", mesh->model));
    if (asset_find(arena_format(reader->arena, "geometry/%s.geo", mesh->model)))
        return STATUS_OK;
    return REFUSE(reader->report, mesh->origin, "there is no model '%.80s'; %s", mesh->model,
                  asset_suggest(reader->arena, "geometry/", mesh->model));
}

static Status close_mesh(Reader *reader, void *target) {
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
    .help = "The body: one `file` or one `model`.",
    .keys = mesh_keys,
    .close = close_mesh,
};

static Status read_parameter(Reader *reader, const IniEntry *entry, void *target) {
    Case *parsed = target;
    TRY(check_name(reader, entry));
    const Key key = {
        .name = entry->key, .type = KEY_NUMBER, .dimension = dimension_of(reader, entry)};
    GeometryParameter parameter = {.name = entry->key, .origin = entry->origin};
    TRY(reader_take(reader, &key, entry, &parameter.value));
    if (key.dimension != DIMENSION_NONE && key.dimension != DIMENSION_ANGLE) {
        const Quantity quantity = entry_quantity(reader, entry);
        TRY(entry_mesh_length(reader, &quantity, entry->value, &parameter.value));
    }
    PUSH(reader->arena, parsed->mesh.parameters, parsed->mesh.parameter_count, parameter);
    return STATUS_OK;
}

const Section section_geometry = {
    .kind = "geometry",
    .presence = SECTION_OPTIONAL,
    .help = "Any `NAME = number`, handed to the `.geo` script or the model as a parameter. A "
            "length with a "
            "unit is taken to the mesh's unit, and an angle to degrees.",
    .read_any = read_parameter,
};
