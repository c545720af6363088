#include "mesh/load.h"

#include "base/text.h"
#include "mesh/build/geo.h"
#include "mesh/read/readers.h"
#include "mesh/refine.h"

#include <string.h>

typedef Status Reader(Arena *scratch, const MeshSource *source, Report *report,
                      MeshBuilder *builder);

static const struct {
    const char *extension;
    Reader *read;
} formats[] = {
    // clang-format off
    {"msh", msh_read},
    {"geo", geo_build},
    {"pts", carp_read},
    {"elem", carp_read},
    {"lon", carp_read},
    {"node", tetgen_read},
    {"ele", tetgen_read},
    {"face", tetgen_read},
    {"vtk", vtk_read},
    {"vtu", vtk_read},
    {"pvtu", vtk_read},
    // clang-format on
};

static Reader *reader_of(const char *path) {
    for (int i = 0; i < LENGTH(formats); i++)
        if (text_same(path_extension(path), formats[i].extension))
            return formats[i].read;
    return NULL;
}

static Status refuse_format(Arena *arena, const MeshSource *source, Report *report) {
    const char *endings[LENGTH(formats)];
    for (int i = 0; i < LENGTH(formats); i++)
        endings[i] = arena_format(arena, ".%s", formats[i].extension);
    return REFUSE(report, source->origin,
                  "'%s' is not in a known mesh format; name a file that ends in one of %s%s",
                  source->file, text_join(arena, endings, LENGTH(formats)),
                  text_same(path_extension(source->file), "stl")
                      ? ", or fill the surface with `ecgsim mesh --heart`"
                      : "");
}

// The readers of Gmsh's files convert names to UTF-8. The file is read again to see how it spells
// them, which is needed only if a name has a letter beyond ASCII.
static Status find_encoding_of_names(Arena *scratch, const MeshSource *source, Report *report,
                                     Mesh *mesh) {
    for (int k = 0; k < mesh->region_count + mesh->surface_count; k++) {
        const char *name = k < mesh->region_count ? mesh->regions[k].name
                                                  : mesh->surfaces[k - mesh->region_count].name;
        const char *encoded = text_in_windows_1252(scratch, name);
        if (strcmp(name, encoded) == 0)
            continue;
        Bytes bytes;
        TRY(file_read(scratch, source->file, source->origin, SIZE_MAX - 1, report, &bytes));
        mesh->names_in_windows_1252 = strstr(bytes.data, encoded) && !strstr(bytes.data, name);
        break;
    }
    return STATUS_OK;
}

static Status read_mesh(Arena *arena, Arena *scratch, const MeshSource *source, Report *report,
                        Mesh *mesh) {
    Reader *read = source->file ? reader_of(source->file) : geo_build;
    if (!read)
        return refuse_format(scratch, source, report);
    if (read != geo_build && source->parameter_count > 0)
        return REFUSE(report, source->parameters[0].origin,
                      "%s is a finished mesh, and only a .geo or a model takes parameters; remove "
                      "[geometry]",
                      source->file);
    if (source->region_array && read != vtk_read && read != tetgen_read)
        report_warning(report, source->origin,
                       "region_array is not used, since this format has its own regions");
    const char *path = source->file ? source->file : arena_format(arena, "model %s", source->model);
    MeshBuilder *builder = builder_create(scratch, path, report);
    TRY(read(scratch, source, report, builder));
    TRY(builder_finish(arena, builder, source->fibre_file, source->fibre_origin, mesh));
    if (source->file && (read == msh_read || read == geo_build))
        TRY(find_encoding_of_names(scratch, source, report, mesh));
    return STATUS_OK;
}

Status mesh_load(Arena *arena, const MeshSource *source, Report *report, Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    const Status status = read_mesh(arena, scratch, source, report, mesh);
    arena_destroy(scratch);
    TRY(status);
    return mesh_refine(arena, mesh, source->refine, source->origin, report);
}
