#include "anatomy/lesions.h"

static Status mark_element(const LesionOptions *lesion, const Coordinates *point, Index element,
                           Report *report, Lesions *lesions, bool *covered) {
    double inside = 1, severity = 0;
    if (lesion->where.given)
        TRY(field_sample(&lesion->where, point, 1, 0, report, &inside));
    if (inside == 0)
        return STATUS_OK;
    *covered = true;
    if (lesion->kind == LESION_ISCHAEMIC)
        TRY(field_sample(&lesion->severity, point, 1, 0, report, &severity));
    if (lesions->scar)
        lesions->scar[element] = lesion->kind == LESION_SCAR;
    if (lesions->ischaemia)
        lesions->ischaemia[element] = severity;
    return STATUS_OK;
}

static Status mark_lesion(Arena *scratch, const LesionOptions *lesion,
                          const MeshCoordinates *coordinates, Report *report, Lesions *lesions,
                          bool *covered) {
    const LocalMesh *local_mesh = coordinates->local_mesh;
    const Mesh *mesh = &local_mesh->mesh;
    bool *listed = NEW(scratch, bool, mesh->element_count);
    TRY(mesh_mark_regions(mesh, lesion->regions, report, listed));
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            (lesion->regions.count && !listed[element]))
            continue;
        const Coordinates point = coordinates_in_element(coordinates, element, NULL);
        TRY(mark_element(lesion, &point, element, report, lesions, covered));
    }
    return STATUS_OK;
}

Status lesions_mark(Arena *arena, const LesionOptions *options, int count,
                    const MeshCoordinates *coordinates, Report *report, Lesions *lesions) {
    const LocalMesh *local_mesh = coordinates->local_mesh;
    *lesions = (Lesions){0};
    for (const LesionOptions *lesion = options; lesion < options + count; lesion++) {
        if (lesion->kind == LESION_SCAR && !lesions->scar)
            lesions->scar = NEW(arena, bool, local_mesh->mesh.element_count);
        if (lesion->kind == LESION_ISCHAEMIC && !lesions->ischaemia)
            lesions->ischaemia = NEW(arena, double, local_mesh->mesh.element_count);
        Arena *scratch = arena_create(arena);
        bool covered = false;
        TRY(comm_agree(&local_mesh->comm, report,
                       mark_lesion(scratch, lesion, coordinates, report, lesions, &covered)));
        arena_destroy(scratch);
        const Vec3 low = local_mesh->global.heart_box.low, high = local_mesh->global.heart_box.high;
        if (!comm_any(&local_mesh->comm, covered))
            return REFUSE(report, lesion->origin,
                          "[tissue.%s] covers no element of the heart, which spans (%g, %g, %g) "
                          "to (%g, %g, %g); change its `where` or `regions`",
                          lesion->name, low.x[0], low.x[1], low.x[2], high.x[0], high.x[1],
                          high.x[2]);
    }
    return STATUS_OK;
}

NodeHealth lesions_at_nodes(Arena *arena, const LocalMesh *local_mesh, const Lesions *lesions) {
    const Mesh *mesh = &local_mesh->mesh;
    const NodeHealth health = {NEW(arena, bool, mesh->node_count),
                               NEW(arena, double, mesh->node_count)};
    int *counts = NEW(arena, int, mesh->node_count);
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART || lesions_scar(lesions, element))
            continue;
        for (int c = 0; c <= mesh->dimension; c++) {
            const Index node = mesh_element(mesh, element)[c];
            counts[node]++;
            health.ischaemia[node] += lesions_ischaemia(lesions, element);
        }
    }
    for (Index node = 0; node < mesh->node_count; node++) {
        health.excitable[node] = counts[node] > 0;
        health.ischaemia[node] /= counts[node] > 0 ? counts[node] : 1;
    }
    arena_release(counts);
    return health;
}
