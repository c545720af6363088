#include "anatomy/anatomy.h"

#include "anatomy/fibres.h"
#include "anatomy/ldrb.h"
#include "anatomy/lesions.h"
#include "anatomy/ventricles.h"

static Status place_in_ventricles(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                                  Report *report, Anatomy *anatomy) {
    Arena *scratch = arena_create(arena);
    const Laplace laplace = laplace_create(scratch, local_mesh);
    TRY(ventricles_create(arena, &settings->anatomy, &laplace, report, anatomy));
    if (settings->fibres.rule == FIBRE_RULE_LDRB)
        TRY(ldrb_lay(scratch, &settings->fibres, &laplace, report, anatomy));
    arena_destroy(scratch);
    return STATUS_OK;
}

Status anatomy_create(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                      Report *report, Anatomy *anatomy) {
    const Mesh *mesh = &local_mesh->mesh;
    *anatomy = (Anatomy){.nodes = NEW(arena, Coordinates, mesh->node_count),
                         .frames = NEW(arena, FibreFrame, mesh->element_count)};
    for (Index node = 0; node < mesh->node_count; node++)
        anatomy->nodes[node].position = mesh->nodes[node];
    if (settings->anatomy.given)
        TRY(place_in_ventricles(arena, settings, local_mesh, report, anatomy));
    if (settings->fibres.rule == FIBRE_RULE_NONE)
        TRY(comm_agree(&local_mesh->comm, report,
                       fibres_from_directions(&settings->fibres, local_mesh, report, anatomy)));
    return tissue_mark(arena, settings, local_mesh, report, anatomy);
}

Coordinates anatomy_place(const Anatomy *anatomy, const Mesh *mesh, Index element,
                          const double *weights) {
    const Index *corners = mesh_element(mesh, element);
    Coordinates place = {0};
    for (int c = 0; c <= mesh->dimension; c++) {
        const Coordinates *corner = &anatomy->nodes[corners[c]];
        const double weight = weights ? weights[c] : 1.0 / (mesh->dimension + 1);
        place.position = vec3_add(place.position, vec3_scale(weight, corner->position));
        place.depth += weight * corner->depth;
        place.height += weight * corner->height;
        place.side += weight * corner->side;
    }
    return place;
}
