#include "mesh/build/geo.h"
#include "base/assets.h"
#include "mesh/build/geo_parameters.h"
#include "mesh/read/gmsh/model.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_SCRIPT = 1 << 28 };

static const char FOLDER[] = "geometry/";

static Status find_model(Arena *arena, const MeshSource *source, Report *report,
                         GeoScript *script) {
    const Asset *asset = asset_find(arena_format(arena, "%s%s.geo", FOLDER, source->model));
    if (asset) {
        *script = (GeoScript){arena_format(arena, "model %s", source->model), asset->text, true};
        return STATUS_OK;
    }
    return REFUSE(report, source->origin, "there is no model '%s'; %s", source->model,
                  asset_suggest(arena, FOLDER, source->model));
}

// A user's script is included from where it lies, so that it finds the files that it names.
static Status find_file(Arena *arena, const MeshSource *source, Report *report, GeoScript *script,
                        const char **body) {
    Bytes bytes;
    TRY(file_read(arena, source->file, source->origin, LARGEST_SCRIPT, report, &bytes));
    if (strlen(bytes.data) != bytes.size || strncmp(bytes.data, "\xef\xbb\xbf", 3) == 0)
        return REFUSE(report, IN_FILE(source->file),
                      "Gmsh reads a script only as plain text; save it as UTF-8 without a "
                      "byte-order mark");
    *script = (GeoScript){source->file, bytes.data, false};
    char *folder = realpath(path_beside(arena, source->file, "."), NULL);
    arena_defer(arena, free, folder);
    const char *slash = strrchr(source->file, '/');
    const char *path =
        arena_format(arena, "%s/%s", folder ? folder : ".", slash ? slash + 1 : source->file);
    if (strpbrk(path, "\"\\\n"))
        return REFUSE(report, source->origin,
                      "Gmsh cannot take the path %s; rename it without quotes and backslashes",
                      path);
    *body = arena_format(arena, "Include \"%s\";", path);
    return STATUS_OK;
}

// The first of the user's parameters that an error names.
static Origin blamed(const MeshSource *source, const char *error) {
    for (int p = 0; p < source->parameter_count; p++)
        if (strstr(error, source->parameters[p].name))
            return source->parameters[p].origin;
    return source->parameter_count ? source->parameters[0].origin : source->origin;
}

// Gmsh's errors read "'FILE', line N : cause", but those that a script raises are bare.
static Status check_script(Arena *arena, GmshSession *session, const GeoScript *script,
                           const MeshSource *source, Report *report) {
    const char *error = gmsh_find_in_log(session, "Error: ");
    if (!error)
        return STATUS_OK;
    error += strlen("Error: ");
    const char *place = *error == '\'' ? strstr(error, "', line ") : NULL;
    const char *cause = place ? strstr(place, ": ") : NULL;
    if (!cause)
        return REFUSE(report, blamed(source, error), "%s: %s", script->path, error);
    const char *file = arena_format(arena, "%.*s", (int)(place - error - 1), error + 1);
    const Origin origin = {strncmp(file, "/proc/", 6) == 0 ? script->path : file,
                           (int)strtol(place + strlen("', line "), NULL, 10)};
    return REFUSE(report, origin, "%s; correct the script, or its parameters", cause + 2);
}

static Status run_script(Arena *arena, GmshSession *session, const char *preamble,
                         const char *body) {
    char *text = arena_format(arena, "%s%s\n", preamble, body);
    return gmsh_read(session, &(Bytes){text, strlen(text)}, 1);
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
    // Gmsh only warns of a part that it has left empty.
    const char *hole = gmsh_find_in_log(session, "Warning: No elements in");
    return hole ? REFUSE(report, IN_FILE(script->path), "%s: %s; %s", TASK, hole + strlen(WARNING),
                         REMEDY)
                : STATUS_OK;
}

Status geo_build(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    Arena *arena = arena_create(scratch);
    GeoScript script;
    const char *preamble, *body = NULL;
    GmshSession *session;
    TRY(source->file ? find_file(arena, source, report, &script, &body)
                     : find_model(arena, source, report, &script));
    TRY(geo_parameter_preamble(arena, &script, source, report, &preamble));
    TRY(gmsh_open(arena, script.path, report, &session));
    TRY(run_script(arena, session, preamble, body ? body : script.text));
    TRY(check_script(arena, session, &script, source, report));
    TRY(generate(session, &script, report));
    TRY(gmsh_import_model(arena, GROUPS_ALONE, script.path, report, builder));
    arena_destroy(arena);
    return STATUS_OK;
}
