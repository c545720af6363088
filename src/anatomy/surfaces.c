#include "anatomy/surfaces.h"

#include "fem/nodes.h"
#include "fem/simplex.h"

// Where the epicardium is labelled right over the base, the part of it within this many wall
// thicknesses of the endocardium's rim is taken for the base.
static const double BASE_WIDTH = 0.75;

// Twice the volume over the area, in cm.
static double mean_wall_thickness(const LocalMesh *local_mesh) {
    double area = 0;
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        if (heart_facet_is_owned(local_mesh, facet))
            area += face_side(local_mesh, facet->heart_element, facet->nodes).area;
    return 2 * local_mesh->global.heart_volume *
           pow(local_mesh->scale, local_mesh->mesh.dimension) / comm_sum(&local_mesh->comm, area);
}

static bool on_endocardium(const Ventricles *ventricles, Index node) {
    return ventricles->on[SURFACE_LV_ENDO][node] || ventricles->on[SURFACE_RV_ENDO][node];
}

// The rim is where the endocardium meets the epicardium, or a surface with no label.
static void mark_rim(const Ventricles *ventricles, const LocalMesh *local_mesh, double *distances) {
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++) {
        if (facet->heart_element == NO_INDEX ||
            facet_on(ventricles, local_mesh, facet, SURFACE_LV_ENDO) ||
            facet_on(ventricles, local_mesh, facet, SURFACE_RV_ENDO))
            continue;
        for (int c = 0; c < local_mesh->mesh.dimension; c++)
            if (on_endocardium(ventricles, facet->nodes[c]))
                distances[facet->nodes[c]] = 0;
    }
}

static void find_base(Arena *arena, EikonalMedium *distance, Ventricles *ventricles) {
    const LocalMesh *local_mesh = distance->local_mesh;
    const double width = BASE_WIDTH * mean_wall_thickness(local_mesh);
    double *distances = nodes_filled(arena, local_mesh, INFINITY);
    mark_rim(ventricles, local_mesh, distances);
    eikonal_solve(distance, width, distances);
    bool *base = ventricles->on[SURFACE_BASE], *epi = ventricles->on[SURFACE_EPI];
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        for (int c = 0; c < local_mesh->mesh.dimension && facet->heart_element != NO_INDEX; c++) {
            const Index node = facet->nodes[c];
            base[node] = distances[node] <= (on_endocardium(ventricles, node) ? 0 : width);
        }
    ventricles->has[SURFACE_BASE] = nodes_share_flags(arena, ventricles->layout, base);
    // Where the base was not labelled at all, the epicardium already ends in the right place.
    bool labelled_over = false;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        labelled_over |= epi[node] && on_endocardium(ventricles, node);
    if (comm_any(&local_mesh->comm, labelled_over))
        for (Index node = 0; node < local_mesh->mesh.node_count; node++)
            epi[node] &= !base[node];
    arena_release(distances);
}

// True if the surface has nodes that no surface before it has.
static bool has_own_nodes(const Ventricles *ventricles, const LocalMesh *local_mesh,
                          HeartSurface surface) {
    bool found = false;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        found |= ventricles->on[surface][node] &&
                 !(surface > SURFACE_LV_ENDO && ventricles->on[SURFACE_LV_ENDO][node]) &&
                 !(surface > SURFACE_RV_ENDO && ventricles->on[SURFACE_RV_ENDO][node]);
    return comm_any(&local_mesh->comm, found);
}

Status surfaces_mark(Arena *arena, const SurfaceOptions *options, EikonalMedium *distance,
                     Report *report, Ventricles *ventricles) {
    static const char *const keys[HEART_SURFACES] = {"lv_endo", "rv_endo", "epi", "base"};
    const NameList names[HEART_SURFACES] = {options->lv_endo, options->rv_endo, options->epi,
                                            options->base};
    const LocalMesh *local_mesh = distance->local_mesh;
    for (HeartSurface surface = 0; surface < HEART_SURFACES; surface++) {
        bool *on = ventricles->on[surface] = NEW(arena, bool, local_mesh->mesh.node_count);
        TRY(mesh_mark_surfaces(&local_mesh->mesh, names[surface], report, on));
        for (Index node = 0; node < local_mesh->mesh.node_count; node++)
            on[node] &= local_mesh->in_heart[node];
        ventricles->has[surface] = nodes_share_flags(arena, ventricles->layout, on);
        if (names[surface].count > 0 && !ventricles->has[surface])
            return REFUSE(report, names[surface].origin,
                          "anatomy.%s does not touch the heart; name a surface of the myocardium",
                          keys[surface]);
    }
    if (!ventricles->has[SURFACE_BASE])
        find_base(arena, distance, ventricles);
    for (HeartSurface surface = SURFACE_RV_ENDO; surface <= SURFACE_EPI; surface++)
        if (ventricles->has[surface] && !has_own_nodes(ventricles, local_mesh, surface))
            return REFUSE(report, names[surface].origin,
                          "anatomy.%s lies wholly on another surface of [anatomy]; give each key "
                          "its own surface",
                          keys[surface]);
    return STATUS_OK;
}
