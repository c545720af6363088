#include "fem/boundary_conditions.h"

#include "fem/faces.h"
#include "fem/find.h"

static Status check_point(Arena *arena, const LocalMesh *local_mesh,
                          const BoundaryOptions *boundary, Report *report) {
    const Vec3 point = boundary->point.position;
    const Vec3 node =
        find_nearest_node(local_mesh, point, NEW(arena, bool, local_mesh->mesh.node_count));
    if (vec3_distance(node, point) >
        vec3_distance(local_mesh->global.box.low, local_mesh->global.box.high) / 2)
        return REFUSE(report, boundary->point.origin,
                      "the point of [boundary.%s] is far from the mesh, whose nearest node is at "
                      "(%g, %g, %g); give it in the mesh's unit",
                      boundary->name, node.x[0], node.x[1], node.x[2]);
    return STATUS_OK;
}

static Status check_surface(Arena *arena, const LocalMesh *local_mesh,
                            const BoundaryOptions *boundary, const SpaceOptions *heart_space,
                            Report *report) {
    bool *nodes = NEW(arena, bool, local_mesh->mesh.node_count);
    bool *facets = NEW(arena, bool, local_mesh->facet_count);
    TRY(mesh_mark_surfaces(&local_mesh->mesh, boundary->surface, report, nodes));
    TRY(mark_facets(arena, local_mesh, boundary->surface, report, facets));
    bool body_node = false, heart_node = false, body_facet = false, heart_facet = false;
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        body_node |= nodes[node];
        heart_node |= nodes[node] && local_mesh->in_heart[node];
    }
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        body_facet |= facets[f];
        heart_facet |= facets[f] && local_mesh->facets[f].heart_element != NO_INDEX;
    }
    const Comm *comm = &local_mesh->comm;
    const bool weakly = heart_space->method == SPACE_DISCONTINUOUS && boundary->potential.given &&
                        comm_any(comm, heart_node);
    const char *lacks = NULL;
    if (!comm_any(comm, body_node))
        lacks = "does not touch the heart or the torso";
    else if ((boundary->flux_i.given || weakly) && !comm_any(comm, heart_facet))
        lacks = "has no face on the boundary of the heart";
    else if (boundary->flux_e.given && !comm_any(comm, body_facet))
        lacks = "has no face on the boundary of the heart or the torso";
    if (lacks)
        return REFUSE(report, boundary->surface.origin,
                      "the surface of [boundary.%s] %s; name another, or give a `point` to ground",
                      boundary->name, lacks);
    return STATUS_OK;
}

Status boundary_check(Arena *arena, const LocalMesh *local_mesh, BoundaryList boundaries,
                      const SpaceOptions *heart_space, Report *report) {
    for (int b = 0; b < boundaries.count; b++) {
        const BoundaryOptions *boundary = &boundaries.items[b];
        TRY(point_check_dimension(&local_mesh->mesh, &boundary->point, report));
        Arena *scratch = arena_create(arena);
        TRY(boundary->point.coordinates
                ? check_point(scratch, local_mesh, boundary, report)
                : check_surface(scratch, local_mesh, boundary, heart_space, report));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

bool boundary_list_has_potential(BoundaryList boundaries) {
    bool any = false;
    for (int b = 0; b < boundaries.count; b++)
        any |= boundaries.items[b].potential.given;
    return any;
}

bool boundary_list_has_currents(BoundaryList boundaries) {
    bool any = false;
    for (int b = 0; b < boundaries.count; b++)
        any |= boundaries.items[b].flux_i.given || boundaries.items[b].flux_e.given;
    return any;
}
