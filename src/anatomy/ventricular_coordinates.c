// Each coordinate runs from 0 to 1.
// - depth solves Laplace's equation, with 0 on the endocardium and 1 on the epicardium.
// - side does the same, with 0 on the left endocardium and 1 on the right.
// - height = a / (a + b), where a and b are the distances through the muscle to the apex and to
//   the base.
// The idea is that of the universal ventricular coordinates of Bayer et al. (2018), Medical Image
// Analysis 45, 83-93.
#include "anatomy/ventricular_coordinates.h"

#include "anatomy/surfaces.h"
#include "fem/nodes.h"

// The far end of the cavity is the part of it beyond this share of its length.
static const double FAR_END = 0.9;

// The harmonic function that is 1 on `high`, and 0 on the surfaces that come before it.
static Status harmonic(Arena *arena, const LaplaceProblem *laplace, const Ventricles *ventricles,
                       HeartSurface high, double **values, Report *report) {
    const LocalMesh *local_mesh = laplace->space->local_mesh;
    bool *fixed = NEW(arena, bool, local_mesh->mesh.node_count);
    *values = nodes_filled(arena, local_mesh, 0);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++)
        for (HeartSurface surface = 0; surface <= high && !fixed[node]; surface++) {
            fixed[node] = ventricles->on[surface][node];
            (*values)[node] = fixed[node] && surface == high;
        }
    return laplace_solve(arena, laplace, fixed, *values, report);
}

static Status find_depth_and_side(Arena *scratch, const LaplaceProblem *laplace,
                                  const Ventricles *ventricles, Report *report,
                                  Coordinates *nodes) {
    const LocalMesh *local_mesh = laplace->space->local_mesh;
    double *depth = NULL,
           *side = nodes_filled(scratch, local_mesh, !ventricles->has[SURFACE_LV_ENDO]);
    TRY(harmonic(scratch, laplace, ventricles, SURFACE_EPI, &depth, report));
    if (ventricles->has[SURFACE_LV_ENDO] && ventricles->has[SURFACE_RV_ENDO])
        TRY(harmonic(scratch, laplace, ventricles, SURFACE_RV_ENDO, &side, report));
    // Obtuse elements let a discrete harmonic function overshoot a little.
    for (Index node = 0; node < local_mesh->mesh.node_count; node++) {
        nodes[node].depth = fmin(fmax(depth[node], 0), 1);
        nodes[node].side = fmin(fmax(side[node], 0), 1);
    }
    return STATUS_OK;
}

// The long axis runs from the middle of the opening of the cavity to the middle of its far end.
static void find_long_axis(Arena *scratch, const LocalMesh *local_mesh, const double *from_base,
                           Ventricles *ventricles) {
    const bool *cavity =
        ventricles->on[ventricles->has[SURFACE_LV_ENDO] ? SURFACE_LV_ENDO : SURFACE_RV_ENDO];
    double range[2] = {INFINITY, INFINITY};
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (cavity[node] && from_base[node] < INFINITY) {
            range[0] = fmin(range[0], from_base[node]);
            range[1] = fmin(range[1], -from_base[node]);
        }
    comm_min_array(&local_mesh->comm, range, 2);
    Centroid opening = {0}, end = {0};
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (cavity[node] && from_base[node] < INFINITY) {
            centroid_add(&opening, from_base[node] <= range[0], local_mesh->mesh.nodes[node]);
            centroid_add(&end, fmax(from_base[node] + FAR_END * range[1], 0),
                         local_mesh->mesh.nodes[node]);
        }
    ventricles->centre = centroid_finish(&local_mesh->comm, opening);
    const Vec3 far = centroid_finish(&local_mesh->comm, end);
    ventricles->upward = vec3_unit(vec3_sub(ventricles->centre, far));

    double *inner = nodes_filled(scratch, local_mesh, INFINITY);
    double *outer = nodes_filled(scratch, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        const Vec3 offset = vec3_sub(local_mesh->mesh.nodes[node], far);
        const double off_axis = vec3_norm(vec3_cross(offset, ventricles->upward)) +
                                fmax(vec3_dot(offset, ventricles->upward), 0);
        inner[node] = cavity[node] ? off_axis : INFINITY;
        outer[node] = ventricles->on[SURFACE_EPI][node] ? off_axis : INFINITY;
    }
    ventricles->tip = nodes_best(local_mesh, inner);
    ventricles->apex = nodes_best(local_mesh, outer);
}

// Geodesic distances make the height grow evenly. A harmonic function would rise from the apex
// like a logarithm, and would be steeper on a finer mesh.
static void find_height(Arena *scratch, EikonalMedium *distance, Ventricles *ventricles,
                        Coordinates *nodes) {
    const LocalMesh *local_mesh = distance->local_mesh;
    double *from_base = nodes_filled(scratch, local_mesh, INFINITY);
    double *from_apex = nodes_filled(scratch, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (ventricles->on[SURFACE_BASE][node])
            from_base[node] = 0;
    eikonal_solve(distance, INFINITY, from_base);
    find_long_axis(scratch, local_mesh, from_base, ventricles);
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (vec3_distance(local_mesh->mesh.nodes[node], ventricles->apex) == 0)
            from_apex[node] = 0;
    eikonal_solve(distance, INFINITY, from_apex);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++) {
        const double length = from_apex[node] + from_base[node];
        if (length > 0 && length < INFINITY)
            nodes[node].height = from_apex[node] / length;
    }
}

// A lone ventricle has no septum, so any direction across its long axis serves.
static void find_short_axes(Arena *scratch, const MeshCoordinates *coordinates,
                            Ventricles *ventricles) {
    Index count = 0;
    const EndocardialFacet *facets =
        ventricles_endocardium(scratch, ventricles, coordinates, &count);
    Centroid septum = {0};
    for (Index k = 0; k < count; k++)
        if (facets[k].wall == WALL_RIGHT_SEPTAL && ventricles->has[SURFACE_LV_ENDO])
            centroid_add(&septum, facets[k].area,
                         vec3_sub(facets[k].middle.position, ventricles->centre));
    FibreFrame frame = {0};
    frame_complete(3, ventricles->upward, centroid_finish(&coordinates->local_mesh->comm, septum),
                   &frame);
    ventricles->septal = frame.axes[1];
    ventricles->anterior = frame.axes[2];
}

Status ventricular_coordinates_solve(Arena *arena, const SurfaceOptions *options,
                                     const LaplaceProblem *laplace, Report *report,
                                     MeshCoordinates *coordinates, Ventricles *ventricles) {
    const LocalMesh *local_mesh = laplace->space->local_mesh;
    *ventricles = (Ventricles){.layout = nodes_layout(arena, local_mesh)};
    Arena *scratch = arena_create(arena);
    EikonalMedium distance = eikonal_medium_of_distance(scratch, local_mesh, ventricles->layout);
    TRY(surfaces_mark(arena, options, &distance, report, ventricles));
    TRY(find_depth_and_side(scratch, laplace, ventricles, report, coordinates->nodes));
    for (Index node = 0; node < local_mesh->mesh.node_count; node++)
        coordinates->nodes[node].height = 0.5;
    if (ventricles->has[SURFACE_BASE]) {
        find_height(scratch, &distance, ventricles, coordinates->nodes);
        find_short_axes(scratch, coordinates, ventricles);
    } else {
        report_warning(report, options->origin,
                       "the cavities are closed, so the heart has no base and `height` is 0.5 "
                       "throughout; name a surface as anatomy.base");
    }
    arena_destroy(scratch);
    return STATUS_OK;
}
