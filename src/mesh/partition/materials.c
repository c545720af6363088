// Assigns each element to the heart or to one of the torso's materials.
#include "mesh/partition/global_mesh.h"

#include "base/text.h"

enum { MOST_LISTED = 12 };

static Status assign(const Mesh *mesh, NameList names, int material, Report *report,
                     int *materials) {
    for (int i = 0; i < names.count; i++) {
        const Region *region;
        TRY(mesh_find_region(mesh, names.names[i], names.origin, report, &region));
        Index in_heart = 0;
        for (Index k = 0; k < region->count; k++) {
            in_heart += materials[region->elements[k]] == MATERIAL_HEART;
            materials[region->elements[k]] = material;
        }
        if (in_heart > 0 && material != MATERIAL_HEART)
            return REFUSE(report, names.origin,
                          "%sregion %s is in both the heart and the torso; list it in only one",
                          in_heart < region->count ? "a part of " : "",
                          mesh_label(report->arena, region->name, region->tag));
    }
    return STATUS_OK;
}

static void warn_of_unused(Arena *arena, const Mesh *mesh, const int *materials, Report *report) {
    const char *labels[MOST_LISTED];
    int unused = 0;
    for (const Region *region = mesh->regions; region < mesh->regions + mesh->region_count;
         region++) {
        Index k = 0;
        while (k < region->count && materials[region->elements[k]] == MATERIAL_NONE)
            k++;
        if (k == region->count && unused++ < MOST_LISTED)
            labels[unused - 1] = mesh_label(arena, region->name, region->tag);
    }
    if (unused > 0)
        report_warning(report, IN_FILE(mesh->path),
                       "no section uses the region%s %s%s, so no current flows there; list what "
                       "should conduct in a [torso.NAME] section",
                       unused > 1 ? "s" : "",
                       text_join(arena, labels, unused < MOST_LISTED ? unused : MOST_LISTED),
                       unused > MOST_LISTED ? " and more" : "");
}

Status global_mesh_assign_materials(Arena *arena, const Mesh *mesh, const LocalMeshOptions *options,
                                    Report *report, int **materials) {
    if (options->heart.count == 0)
        return REFUSE(report, options->heart.origin, "the heart has no regions; list at least one");
    *materials = NEW(arena, int, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++)
        (*materials)[element] = MATERIAL_NONE;
    TRY(assign(mesh, options->heart, MATERIAL_HEART, report, *materials));
    for (int i = 0; i < options->torso_count; i++)
        TRY(assign(mesh, options->torso[i], i + 1, report, *materials));
    warn_of_unused(arena, mesh, *materials, report);
    return STATUS_OK;
}
