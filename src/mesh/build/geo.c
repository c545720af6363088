#include "mesh/build/geo.h"

#include "mesh/build/geo_parameters.h"
#include "mesh/build/geo_run.h"
#include "mesh/build/geo_size.h"
#include "mesh/read/gmsh/model.h"

#include <string.h>

// Where the user gave the first parameter that an error mentions.
static InputLocation origin_to_blame(const MeshSource *source, const char *error) {
    for (int p = 0; p < source->parameter_count; p++)
        if (strstr(error, source->parameters[p].name))
            return source->parameters[p].origin;
    return source->parameter_count ? source->parameters[0].origin : source->origin;
}

// A script raises an error of its own when it rejects a parameter.
static Status check_raised_error(GmshSession *session, const GeoScript *script,
                                 const MeshSource *source, Report *report) {
    const char *error = gmsh_find_in_log(session, "Error: ");
    if (!error)
        return STATUS_OK;
    error += strlen("Error: ");
    return REFUSE(report, origin_to_blame(source, error), "%s: %s", script->path, error);
}

static Status generate(GmshSession *session, const GeoScript *script, Report *report) {
    static const char TASK[] = "Gmsh cannot mesh this geometry";
    static const char REMEDY[] = "look for surfaces that cross or touch, or try smaller elements";
    static const char WARNING[] = "Warning: ";
    const char *of_script = gmsh_find_in_log(session, WARNING);
    if (of_script)
        report_warning(report, IN_FILE(script->path), "%s", of_script + strlen(WARNING));
    gmsh_generate(3);
    TRY(gmsh_check(session, TASK, REMEDY));
    // Gmsh only warns of an entity that it has left empty.
    const char *hole = gmsh_find_in_log(session, "Warning: No elements in");
    return hole ? REFUSE(report, IN_FILE(script->path), "%s: %s; %s", TASK, hole + strlen(WARNING),
                         REMEDY)
                : STATUS_OK;
}

// The thorax limits each of its parameters itself, and takes seconds to define.
static bool needs_size_check(const MeshSource *source) {
    return source->file || (source->parameter_count > 0 && strcmp(source->model, "thorax") != 0);
}

Status geo_build(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    Arena *arena = arena_create(scratch);
    GeoScript script;
    const char *preamble;
    GmshSession *session;
    TRY(source->file ? geo_script_read(arena, source->file, source->origin, report, &script)
                     : geo_script_of_model(arena, source, report, &script));
    TRY(geo_parameter_preamble(arena, &script, source, report, &preamble));
    if (needs_size_check(source))
        TRY(geo_check_size(arena, &script, preamble, report));
    TRY(gmsh_open(arena, script.path, report, &session));
    TRY(geo_run(arena, session, &script, preamble, NULL, report));
    TRY(check_raised_error(session, &script, source, report));
    TRY(generate(session, &script, report));
    TRY(gmsh_import_model(arena, GROUPS_ALONE, script.path, report, builder));
    arena_destroy(arena);
    return STATUS_OK;
}
