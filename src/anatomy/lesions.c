#include "anatomy/lesions.h"

static Status mark_element(const LesionOptions *tissue, const Coordinates *place, Index element,
                           Report *report, Anatomy *anatomy, bool *covered) {
    double inside = 1, severity = 0;
    if (tissue->where.given)
        TRY(field_sample(&tissue->where, place, 1, 0, report, &inside));
    if (inside == 0)
        return STATUS_OK;
    *covered = true;
    if (tissue->kind == LESION_ISCHAEMIC)
        TRY(field_sample(&tissue->severity, place, 1, 0, report, &severity));
    if (anatomy->scar)
        anatomy->scar[element] = tissue->kind == LESION_SCAR;
    if (anatomy->ischaemia)
        anatomy->ischaemia[element] = severity;
    return STATUS_OK;
}

static Status mark_tissue(Arena *scratch, const LesionOptions *tissue, const LocalMesh *local_mesh,
                          Report *report, Anatomy *anatomy, bool *covered) {
    const Mesh *mesh = &local_mesh->mesh;
    bool *listed = NEW(scratch, bool, mesh->element_count);
    TRY(mesh_mark_regions(mesh, tissue->regions, report, listed));
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            (tissue->regions.count && !listed[element]))
            continue;
        const Coordinates place = anatomy_place(anatomy, mesh, element, NULL);
        TRY(mark_element(tissue, &place, element, report, anatomy, covered));
    }
    return STATUS_OK;
}

Status tissue_mark(Arena *arena, const Case *settings, const LocalMesh *local_mesh, Report *report,
                   Anatomy *anatomy) {
    for (int t = 0; t < settings->tissue_count; t++) {
        const LesionOptions *tissue = &settings->tissues[t];
        if (tissue->kind == LESION_SCAR && !anatomy->scar)
            anatomy->scar = NEW(arena, bool, local_mesh->mesh.element_count);
        if (tissue->kind == LESION_ISCHAEMIC && !anatomy->ischaemia)
            anatomy->ischaemia = NEW(arena, double, local_mesh->mesh.element_count);
        Arena *scratch = arena_create(arena);
        bool covered = false;
        TRY(comm_agree(&local_mesh->comm, report,
                       mark_tissue(scratch, tissue, local_mesh, report, anatomy, &covered)));
        arena_destroy(scratch);
        const Vec3 low = local_mesh->whole.heart_box.low, high = local_mesh->whole.heart_box.high;
        if (!comm_any(&local_mesh->comm, covered))
            return REFUSE(report, tissue->origin,
                          "[tissue.%s] covers no element of the heart, which spans (%g, %g, %g) "
                          "to (%g, %g, %g); change its `where` or `regions`",
                          tissue->name, low.x[0], low.x[1], low.x[2], high.x[0], high.x[1],
                          high.x[2]);
    }
    return STATUS_OK;
}

NodeTissue tissue_at_nodes(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy) {
    const Mesh *mesh = &local_mesh->mesh;
    const NodeTissue tissue = {NEW(arena, bool, mesh->node_count),
                               NEW(arena, double, mesh->node_count)};
    int *counts = NEW(arena, int, mesh->node_count);
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            (anatomy->scar && anatomy->scar[element]))
            continue;
        for (int c = 0; c <= mesh->dimension; c++) {
            const Index node = mesh_element(mesh, element)[c];
            counts[node]++;
            tissue.ischaemia[node] += anatomy->ischaemia ? anatomy->ischaemia[element] : 0;
        }
    }
    for (Index node = 0; node < mesh->node_count; node++) {
        tissue.excitable[node] = counts[node] > 0;
        tissue.ischaemia[node] /= counts[node] > 0 ? counts[node] : 1;
    }
    arena_release(counts);
    return tissue;
}
