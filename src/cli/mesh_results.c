// What `ecgsim mesh` writes.
#include "cli/mesh.h"

#include "base/text.h"
#include "mesh/boundary.h"
#include "mesh/simplex.h"
#include "mesh/write/msh.h"
#include "mesh/write/stl.h"
#include "output/atomic_file.h"
#include "output/csv.h"
#include "output/exodus.h"

#include <string.h>
#include <unistd.h>

enum { LONGEST_PLAIN_NAME = 100 };

static const char *const usual_names[] = {"mesh.exo",       "mesh.msh", "mesh.lon",
                                          "electrodes.csv", "body.stl", NULL};

// Fibres and sheets for each element, zero outside the heart. Either is NULL if there are none.
typedef struct {
    const Vec3 *fibres, *sheets;
} ElementDirections;

static const Vec3 *axis_of_elements(Arena *arena, const MeshResults *results, Axis axis) {
    const LocalMesh *local_mesh = results->local_mesh;
    Vec3 *vectors = NEW(arena, Vec3, local_mesh->mesh.element_count);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART)
            vectors[element] = results->anatomy->frames[element].axes[axis];
    return vectors;
}

static ElementDirections directions_of(Arena *arena, const MeshResults *results) {
    if (!results->anatomy)
        return (ElementDirections){results->local_mesh->mesh.fibres,
                                   results->local_mesh->mesh.sheets};
    return (ElementDirections){axis_of_elements(arena, results, AXIS_ALONG),
                               axis_of_elements(arena, results, AXIS_ACROSS)};
}

// The coordinates are NaN outside the heart. Returns the number of fields.
static int ventricular_coordinates(Arena *arena, const MeshResults *results,
                                   NamedValues fields[3]) {
    if (!results->anatomy || !results->anatomy->ventricles)
        return 0;
    const Index count = results->local_mesh->mesh.node_count;
    double *depth = NEW(arena, double, count), *height = NEW(arena, double, count);
    double *side = NEW(arena, double, count);
    for (Index node = 0; node < count; node++) {
        const Coordinates place = results->local_mesh->in_heart[node]
                                      ? results->anatomy->coordinates.nodes[node]
                                      : (Coordinates){.depth = NAN, .height = NAN, .side = NAN};
        depth[node] = place.depth;
        height[node] = place.height;
        side[node] = place.side;
    }
    fields[0] = (NamedValues){"depth", depth};
    fields[1] = (NamedValues){"height", height};
    fields[2] = (NamedValues){"side", side};
    return 3;
}

static Status write_exodus(const CommandInvocation *call, OutputFolder *folder,
                           const MeshResults *results, ElementDirections directions) {
    const LocalMesh *local_mesh = results->local_mesh;
    const Mesh *mesh = &local_mesh->mesh;
    FieldMesh field_mesh = field_mesh_create(call->arena, local_mesh);
    double *quality = NEW(call->arena, double, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++)
        quality[element] =
            simplex_quality(mesh->nodes, mesh_element(mesh, element), mesh->dimension + 1);
    field_mesh.element_fields = &(NamedValues){"quality", quality};
    field_mesh.element_field_count = 1;
    if (directions.fibres)
        field_mesh_add_vectors(call->arena, &field_mesh, local_mesh, "fibre", directions.fibres);
    if (directions.sheets)
        field_mesh_add_vectors(call->arena, &field_mesh, local_mesh, "sheet", directions.sheets);
    NamedValues fields[3];
    const int field_count = ventricular_coordinates(call->arena, results, fields);
    const char *path;
    ExodusWriter *file;
    TRY(folder_stage_path(folder, "mesh.exo", call->report, &path));
    TRY(exodus_open(call->arena, &local_mesh->comm, path, &field_mesh, fields, field_count, -1,
                    call->report, &file));
    TRY(exodus_write(file, 0, call->report));
    return exodus_close(file, call->report);
}

// Writes CARP's .lon format, with a row for each element of mesh.msh.
static void write_fibres(FILE *stream, ElementDirections directions, Index count) {
    const Vec3 *const columns[] = {directions.fibres, directions.sheets};
    const int vectors = directions.sheets ? 2 : 1;
    fprintf(stream, "%d\n", vectors);
    for (Index element = 0; element < count; element++)
        for (int k = 0; k < 3 * vectors; k++)
            fprintf(stream, "%.9g%c", columns[k / 3][element].x[k % 3],
                    k + 1 < 3 * vectors ? ' ' : '\n');
}

static void write_electrodes(FILE *stream, const ElectrodeSet *set) {
    Csv csv = {.stream = stream};
    fputs("name,x,y,z\n", stream);
    for (int i = 0; i < set->count; i++) {
        csv_text(&csv, set->electrodes[i].name);
        for (int k = 0; k < 3; k++)
            csv_number(&csv, set->electrodes[i].position.x[k]);
        csv_end_row(&csv);
    }
}

static Mesh with_electrodes(Arena *arena, Mesh mesh, const ElectrodeSet *set) {
    mesh.landmarks = NEW(arena, Landmark, set->count);
    mesh.landmark_count = set->count;
    for (int i = 0; i < set->count; i++)
        mesh.landmarks[i] = (Landmark){set->electrodes[i].name, set->electrodes[i].position};
    return mesh;
}

// A region's name goes into the file name only if it is plain, and cannot be taken for a tag.
static const char *stl_name(Arena *arena, const Region *region) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    const size_t length = strlen(region->name);
    const bool plain = length > 0 && length < LONGEST_PLAIN_NAME && region->name[0] > '9' &&
                       strspn(region->name, PLAIN) == length;
    return plain ? arena_format(arena, "region_%s.stl", region->name)
                 : arena_format(arena, "region_%d.stl", region->tag);
}

static Status write_surfaces(const CommandInvocation *call, OutputFolder *folder,
                             const Mesh *mesh) {
    if (mesh->dimension != 3)
        return REFUSE(call->report, IN_FILE(mesh->path),
                      "a %dD mesh has no closed surfaces; leave --stl out", mesh->dimension);
    for (int i = -1; i < mesh->region_count; i++) {
        const Region *region = i < 0 ? NULL : &mesh->regions[i];
        if (region && region->count == 0)
            continue;
        FILE *stream;
        TRY(folder_stage(folder, region ? stl_name(call->arena, region) : "body.stl", call->report,
                         &stream));
        const Surface surface = mesh_boundary(call->arena, mesh, region);
        stl_write(stream, mesh->nodes, surface.nodes, surface.count);
    }
    return STATUS_OK;
}

static FolderMode folder_mode_of(const CommandInvocation *call) {
    return option_given(call, "--overwrite") ? FOLDER_OVERWRITE : FOLDER_KEEP;
}

static Status open_folder(const CommandInvocation *call, const MeshResults *results,
                          OutputFolder **folder) {
    const Mesh *mesh = &results->local_mesh->mesh;
    const int usual = text_count(usual_names);
    const char **names = NEW(call->arena, const char *, usual + mesh->region_count + 1);
    memcpy(names, usual_names, sizeof usual_names);
    for (int i = 0; i < mesh->region_count && option_given(call, "--stl"); i++)
        names[usual + i] = stl_name(call->arena, &mesh->regions[i]);
    // The default differs from the folder of the case's own run.
    const char *path = option_given(call, "--output")
                           ? option_text(call, "--output")
                           : arena_format(call->arena, "%s_mesh.out", results->stem);
    return folder_open(call->arena, path, folder_mode_of(call), names, call->report, folder);
}

static Status write_folder(const CommandInvocation *call, const MeshResults *results,
                           const Mesh *mesh) {
    const ElementDirections directions = directions_of(call->arena, results);
    const bool surfaces = option_given(call, "--stl");
    OutputFolder *folder;
    FILE *stream;
    TRY(open_folder(call, results, &folder));
    if (surfaces)
        TRY(write_surfaces(call, folder, mesh));
    TRY(write_exodus(call, folder, results, directions));
    TRY(folder_stage(folder, "mesh.msh", call->report, &stream));
    msh_write(call->arena, mesh, stream);
    if (directions.fibres) {
        TRY(folder_stage(folder, "mesh.lon", call->report, &stream));
        write_fibres(stream, directions, mesh->element_count);
    }
    if (results->electrodes.count > 0) {
        TRY(folder_stage(folder, "electrodes.csv", call->report, &stream));
        write_electrodes(stream, &results->electrodes);
    }
    TRY(folder_commit(folder, call->report));
    report_note(call->report, "\nwrote mesh.exo (for ParaView), mesh.msh%s%s%s to %s",
                directions.fibres ? ", mesh.lon" : "",
                results->electrodes.count > 0 ? ", electrodes.csv" : "",
                surfaces ? ", body.stl, region_*.stl" : "", folder_path(folder));
    return STATUS_OK;
}

// The file that --output names, or NULL if it names a folder.
static const char *single_output_file(const CommandInvocation *call) {
    const char *path = option_text(call, "--output");
    return path && text_same(path_extension(path), "msh") ? path : NULL;
}

Status mesh_check_output(const CommandInvocation *call) {
    const char *path = single_output_file(call);
    if (path && option_given(call, "--stl"))
        return REFUSE(call->report, NOWHERE, "--stl writes several files; give --output a folder");
    if (path && folder_mode_of(call) == FOLDER_KEEP && access(path, F_OK) == 0)
        return REFUSE(call->report, IN_FILE(path),
                      "this file is there already; add --overwrite, or choose another name");
    return STATUS_OK;
}

Status mesh_write_results(const CommandInvocation *call, const MeshResults *results) {
    const Mesh mesh = with_electrodes(call->arena, results->local_mesh->mesh, &results->electrodes);
    if (!single_output_file(call))
        return write_folder(call, results, &mesh);
    AtomicFile *draft;
    TRY(atomic_file_open(call->arena, single_output_file(call), call->report, &draft));
    msh_write(call->arena, &mesh, draft->stream);
    TRY(atomic_file_commit(draft, call->report));
    report_note(call->report, "\nwrote %s", single_output_file(call));
    return STATUS_OK;
}
