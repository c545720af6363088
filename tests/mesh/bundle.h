// The files of one mesh in one text: "@pts\n...@elem\n...". The first is the one that is loaded.
#pragma once

#include "base/text.h"
#include "mesh/build/surfaces/closed_surface.h"
#include "mesh/load.h"

#include <string.h>

static const char *const bundle_endings[] = {"lon",      "axi",  "ortho", "pts",  "elem",
                                             "epi.surf", "node", "ele",   "face", "edge",
                                             "vtk",      "vtu",  "stl"};
enum { BUNDLE_FIBRE_ENDINGS = 3 };

// The length of the line "@ENDING" at `at`, or 0.
static inline size_t bundle_mark(const char *at, const char *end, int *ending) {
    for (int i = 0; *at == '@' && i < LENGTH(bundle_endings); i++) {
        const size_t length = strlen(bundle_endings[i]);
        if ((size_t)(end - at) >= length + 2 && memcmp(at + 1, bundle_endings[i], length) == 0 &&
            at[length + 1] == '\n') {
            *ending = i;
            return length + 2;
        }
    }
    return 0;
}

// Replaces the files of an earlier bundle. The source's file is NULL if there is none.
static inline MeshSource bundle_write(Arena *arena, const char *folder, const char *data,
                                      size_t size) {
    const char *paths[LENGTH(bundle_endings)];
    for (int i = 0; i < LENGTH(paths); i++)
        remove(paths[i] = arena_format(arena, "%s/m.%s", folder, bundle_endings[i]));
    MeshSource source = {0};
    FILE *file = NULL;
    for (const char *at = data; at < data + size;) {
        int ending = 0;
        const size_t mark = bundle_mark(at, data + size, &ending);
        if (file && mark)
            fclose(file);
        else if (file)
            fputc(*at, file);
        at += mark ? mark : 1;
        if (!mark)
            continue;
        file = fopen(paths[ending], "wb");
        if (ending < BUNDLE_FIBRE_ENDINGS)
            source.fibre_file = paths[ending];
        else if (!source.file)
            source.file = paths[ending];
    }
    if (file)
        fclose(file);
    return source;
}

static inline Status bundle_load(Report *report, const char *folder, const char *text, Mesh *mesh) {
    const MeshSource source = bundle_write(report->arena, folder, text, strlen(text));
    return mesh_load(report->arena, &source, report, mesh);
}

// Whether all that the solvers take for granted holds.
static inline bool mesh_is_valid(const Mesh *mesh) {
    bool sound = mesh->element_count > 0 && mesh->region_count > 0;
    for (Index node = 0; node < mesh->node_count; node++)
        sound &= isfinite(vec3_norm(mesh->nodes[node]));
    for (Index i = 0; i < mesh->element_count * (mesh->dimension + 1); i++)
        sound &= mesh->elements[i] >= 0 && mesh->elements[i] < mesh->node_count;
    Index in_regions = 0;
    for (const Region *region = mesh->regions; region < mesh->regions + mesh->region_count;
         region++)
        for (Index i = 0; i < region->count; i++, in_regions++)
            sound &= region->elements[i] < mesh->element_count &&
                     mesh->tags[region->elements[i]] == region->tag;
    for (int s = 0; s < mesh->surface_count; s++)
        for (Index i = 0; i < mesh->surfaces[s].count * mesh->surfaces[s].corners; i++)
            sound &=
                mesh->surfaces[s].nodes[i] >= 0 && mesh->surfaces[s].nodes[i] < mesh->node_count;
    return sound && in_regions == mesh->element_count;
}

static inline bool closed_surface_is_valid(const ClosedSurface *closed) {
    bool sound = true;
    for (Index half_edge = 0; half_edge < 3 * closed->triangle_count; half_edge++) {
        const Index twin = closed->twins[half_edge];
        sound &= closed->twins[twin] == half_edge && twin / 3 != half_edge / 3 &&
                 closed->corners[twin] == closed->corners[half_edge_next(half_edge)] &&
                 closed->corners[half_edge] < closed->point_count;
    }
    return sound;
}

// True if the bundle, whatever it holds, gives something sound or is refused with a message.
static inline bool bundle_is_handled(const char *folder, const char *data, size_t size) {
    Report report = {.arena = arena_create(NULL)};
    MeshSource source = bundle_write(report.arena, folder, data, size);
    Status status = STATUS_OK;
    bool sound = true;
    if (source.file && strcmp(path_extension(source.file), "stl") == 0) {
        ClosedSurface *surfaces = NULL;
        int count = 0;
        status = closed_surfaces_read(report.arena, source.file, &report, &surfaces, &count);
        for (int i = 0; i < count; i++)
            sound &= closed_surface_is_valid(&surfaces[i]);
        closed_surfaces_intersect(report.arena, surfaces, count, &(Intersection){0});
    } else if (source.file) {
        Mesh mesh;
        source.listing = size % 2;
        if (path_extension(source.file)[0] == 'v' && size % 3 == 0)
            source.fibre_file = source.file;
        status = mesh_load(report.arena, &source, &report, &mesh);
        sound = status != STATUS_OK || mesh_is_valid(&mesh);
    }
    arena_destroy(report.arena);
    return sound && (status == STATUS_OK || (status == STATUS_REFUSED && *report.error));
}
