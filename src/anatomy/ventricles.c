#include "anatomy/ventricles.h"

#include "fem/simplex.h"

Status ventricles_require_axes(const Ventricles *ventricles, const LocalMesh *local_mesh,
                               const char *feature, InputLocation origin, Report *report) {
    if (local_mesh->mesh.dimension != 3)
        return REFUSE(report, origin,
                      "%s needs a heart in 3 dimensions, and this mesh has %d; use formulas "
                      "instead",
                      feature, local_mesh->mesh.dimension);
    if (!ventricles || vec3_norm(ventricles->upward) == 0)
        return REFUSE(report, origin,
                      "%s needs the heart's long axis, and no base was found; name a surface as "
                      "anatomy.base",
                      feature);
    return STATUS_OK;
}

bool facet_on(const Ventricles *ventricles, const LocalMesh *local_mesh, const Facet *facet,
              HeartSurface surface) {
    bool on = facet->heart_element != NO_INDEX;
    for (int c = 0; c < local_mesh->mesh.dimension; c++)
        on = on && ventricles->on[surface][facet->nodes[c]];
    return on;
}

bool heart_facet_is_owned(const LocalMesh *local_mesh, const Facet *facet) {
    return facet->heart_element != NO_INDEX &&
           local_mesh->element_owners[facet->heart_element] == local_mesh->comm.rank;
}

// The right ventricle's septal wall is the one whose muscle lies towards the long axis.
static EndocardialWall right_wall(const Ventricles *ventricles, Vec3 middle, Vec3 normal) {
    const Vec3 offset = vec3_sub(middle, ventricles->centre), up = ventricles->upward;
    const Vec3 outward = vec3_sub(offset, vec3_scale(vec3_dot(offset, up), up));
    return vec3_dot(normal, outward) > 0 ? WALL_RIGHT_SEPTAL : WALL_RIGHT_FREE;
}

EndocardialFacet *ventricles_endocardium(Arena *arena, const Ventricles *ventricles,
                                         const MeshCoordinates *coordinates, Index *count) {
    const LocalMesh *local_mesh = coordinates->local_mesh;
    const int dimension = local_mesh->mesh.dimension;
    const double weights[] = {1.0 / dimension, 1.0 / dimension, 1.0 / dimension};
    EndocardialFacet *facets = NEW(arena, EndocardialFacet, local_mesh->facet_count);
    *count = 0;
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++) {
        const bool left = facet_on(ventricles, local_mesh, facet, SURFACE_LV_ENDO);
        if (!left && !facet_on(ventricles, local_mesh, facet, SURFACE_RV_ENDO))
            continue;
        const FaceSide side = face_side(local_mesh, facet->heart_element, facet->nodes);
        const ElementPoint point = face_side_point(&side, dimension, weights);
        const Coordinates middle =
            coordinates_in_element(coordinates, point.element, point.weights);
        facets[(*count)++] = (EndocardialFacet){
            facet, left ? WALL_LEFT : right_wall(ventricles, middle.position, side.normal), middle,
            heart_facet_is_owned(local_mesh, facet) ? side.area : 0};
    }
    return facets;
}
