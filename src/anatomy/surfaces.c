#include "anatomy/surfaces.h"

#include "fem/nodes.h"
#include "fem/simplex.h"

// Where the epicardium is labelled right over the base, the part of it within this many wall
// thicknesses of the endocardium's rim is taken for the base.
static const double BASE_WIDTH = 0.75;

bool facet_on(const Ventricles *ventricles, const LocalMesh *local_mesh, const Facet *facet,
              HeartSurface skin) {
    bool on = facet->heart_element != NO_INDEX;
    for (int c = 0; c < local_mesh->mesh.dimension; c++)
        on = on && ventricles->on[skin][facet->nodes[c]];
    return on;
}

static bool is_counted_here(const LocalMesh *local_mesh, const Facet *facet) {
    return facet->heart_element != NO_INDEX &&
           local_mesh->element_owners[facet->heart_element] == local_mesh->comm.rank;
}

// Twice the volume over the area, in cm.
static double mean_wall_thickness(const LocalMesh *local_mesh) {
    double area = 0;
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        if (is_counted_here(local_mesh, facet))
            area += face_side(local_mesh, facet->heart_element, facet->nodes).area;
    return 2 * local_mesh->whole.heart_volume * pow(local_mesh->scale, local_mesh->mesh.dimension) /
           comm_sum(&local_mesh->comm, area);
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
                          HeartSurface skin) {
    bool found = false;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        found |= ventricles->on[skin][node] &&
                 !(skin > SURFACE_LV_ENDO && ventricles->on[SURFACE_LV_ENDO][node]) &&
                 !(skin > SURFACE_RV_ENDO && ventricles->on[SURFACE_RV_ENDO][node]);
    return comm_any(&local_mesh->comm, found);
}

Status surfaces_mark(Arena *arena, const SurfaceOptions *settings, EikonalMedium *distance,
                     Report *report, Ventricles *ventricles) {
    static const char *const keys[HEART_SURFACES] = {"lv_endo", "rv_endo", "epi", "base"};
    const Names names[HEART_SURFACES] = {settings->lv_endo, settings->rv_endo, settings->epi,
                                         settings->base};
    const LocalMesh *local_mesh = distance->local_mesh;
    for (HeartSurface skin = 0; skin < HEART_SURFACES; skin++) {
        bool *on = ventricles->on[skin] = NEW(arena, bool, local_mesh->mesh.node_count);
        TRY(mesh_mark_surfaces(&local_mesh->mesh, names[skin], report, on));
        for (Index node = 0; node < local_mesh->mesh.node_count; node++)
            on[node] &= local_mesh->in_heart[node];
        ventricles->has[skin] = nodes_share_flags(arena, ventricles->layout, on);
        if (names[skin].count > 0 && !ventricles->has[skin])
            return REFUSE(report, names[skin].origin,
                          "anatomy.%s does not touch the heart; name a surface of the myocardium",
                          keys[skin]);
    }
    if (!ventricles->has[SURFACE_BASE])
        find_base(arena, distance, ventricles);
    for (HeartSurface skin = SURFACE_RV_ENDO; skin <= SURFACE_EPI; skin++)
        if (ventricles->has[skin] && !has_own_nodes(ventricles, local_mesh, skin))
            return REFUSE(report, names[skin].origin,
                          "anatomy.%s lies wholly on another surface of [anatomy]; give each key "
                          "its own surface",
                          keys[skin]);
    return STATUS_OK;
}

// The right ventricle's septal wall is the one whose muscle lies towards the long axis.
static EndocardialWall right_wall(const Ventricles *ventricles, Vec3 middle, Vec3 normal) {
    const Vec3 offset = vec3_sub(middle, ventricles->centre), up = ventricles->upward;
    const Vec3 outward = vec3_sub(offset, vec3_scale(vec3_dot(offset, up), up));
    return vec3_dot(normal, outward) > 0 ? WALL_RIGHT_SEPTAL : WALL_RIGHT_FREE;
}

EndocardialFacet *surfaces_lining(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy,
                                  Index *count) {
    const Ventricles *ventricles = anatomy->ventricles;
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
        const ElementPoint site = face_side_point(&side, dimension, weights);
        const Coordinates middle =
            anatomy_place(anatomy, &local_mesh->mesh, site.element, site.weights);
        facets[(*count)++] = (EndocardialFacet){
            facet, left ? WALL_LEFT : right_wall(ventricles, middle.position, side.normal), middle,
            is_counted_here(local_mesh, facet) ? side.area : 0};
    }
    return facets;
}
