#include "heart/conduction/roots.h"

#include "fem/nodes.h"

// The earliest sites of Durrer et al. (1970), and later ones where the branches reach the lateral
// walls.
static const RootOptions usual_roots[] = {
    {.name = "septal", .wall = WALL_LEFT, .height = 0.5, .angle = -15, .delay = 0},
    {.name = "anterior", .wall = WALL_LEFT, .height = 0.8, .angle = 95, .delay = 3},
    {.name = "posterior", .wall = WALL_LEFT, .height = 0.45, .angle = -75, .delay = 3},
    {.name = "lateral", .wall = WALL_LEFT, .height = 0.35, .angle = 180, .delay = 17},
    {.name = "right_septal", .wall = WALL_RIGHT_SEPTAL, .height = 0.45, .angle = 15, .delay = 5},
    {.name = "right_anterior", .wall = WALL_RIGHT_FREE, .height = 0.45, .angle = 20, .delay = 9},
    {.name = "right_inferior", .wall = WALL_RIGHT_FREE, .height = 0.65, .angle = -10, .delay = 17},
};

// A root lies at the weighted mean of the endocardium within about this height and angle of its
// coordinates. That makes its position independent of the mesh.
static const double HEIGHT_WIDTH = 0.05, ANGLE_WIDTH = 10;
// A user's root is refused if its wall is more than this many of those widths away.
static const double FURTHEST = 3;

bool wall_is_blocked(EndocardialWall wall, BundleBlock block) {
    return block == (wall == WALL_LEFT ? BLOCK_LEFT : BLOCK_RIGHT);
}

// A root's height is measured from the tip of its cavity, since hearts differ most in the thickness
// of their apex.
static double height_in_heart(const RootOptions *root, const Comm *comm,
                              const EndocardialFacet *facets, Index count) {
    double tip = 1;
    for (Index k = 0; k < count; k++)
        if ((facets[k].wall == WALL_LEFT) == (root->wall == WALL_LEFT))
            tip = fmin(tip, facets[k].middle.height);
    tip = comm_min(comm, tip);
    return tip + root->height * (1 - tip);
}

// How far a facet is from the root's coordinates, in widths, squared.
static double misfit(const RootOptions *root, const Ventricles *ventricles,
                     const EndocardialFacet *facet) {
    if (facet->wall != root->wall || facet->area == 0)
        return INFINITY;
    const Vec3 offset = vec3_sub(facet->middle.position, ventricles->centre);
    const double angle =
        atan2(vec3_dot(offset, ventricles->anterior), vec3_dot(offset, ventricles->septal));
    const double round = remainder(angle / DEGREE - root->angle, 360) / ANGLE_WIDTH;
    const double along = (facet->middle.height - root->height) / HEIGHT_WIDTH;
    return round * round + along * along;
}

// Returns the least misfit, which is INFINITY if the heart lacks the wall.
static double locate_root(RootOptions root, const Comm *comm, const Ventricles *ventricles,
                          const EndocardialFacet *facets, Index count, Vec3 *position) {
    root.height = height_in_heart(&root, comm, facets, count);
    double least = INFINITY;
    for (Index k = 0; k < count; k++)
        least = fmin(least, misfit(&root, ventricles, &facets[k]));
    least = comm_min(comm, least);
    Centroid centroid = {0};
    for (Index k = 0; k < count && least < INFINITY; k++)
        centroid_add(&centroid, facets[k].area * exp(least - misfit(&root, ventricles, &facets[k])),
                     facets[k].middle.position);
    *position = centroid_finish(comm, centroid);
    return least;
}

// The nodes nearby get exact times, since marching is least accurate next to a point source.
static void fire_around(Arena *scratch, const LocalMesh *local_mesh, const bool *cavity,
                        Vec3 position, double time, double velocity, double *times) {
    double *distances = nodes_filled(scratch, local_mesh, INFINITY), nearest = INFINITY;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (cavity[node]) {
            distances[node] = vec3_distance(local_mesh->mesh.nodes[node], position);
            nearest = fmin(nearest, distances[node]);
        }
    const double reach = comm_min(&local_mesh->comm, nearest) + local_mesh->global.heart_edge;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (distances[node] <= reach)
            times[node] = fmin(times[node], time + local_mesh->scale * distances[node] / velocity);
    arena_release(distances);
}

Status roots_fire(Arena *scratch, const ConductionOptions *options, const LocalMesh *local_mesh,
                  const Ventricles *ventricles, const EndocardialFacet *facets, Index facet_count,
                  Report *report, double *times) {
    const bool own = options->root_count > 0;
    const RootOptions *roots = own ? options->roots : usual_roots;
    const int count = own ? options->root_count : LENGTH(usual_roots);
    bool any = false;
    for (const RootOptions *root = roots; root < roots + count; root++) {
        Vec3 position;
        const double least =
            locate_root(*root, &local_mesh->comm, ventricles, facets, facet_count, &position);
        if (own && least > FURTHEST * FURTHEST)
            return REFUSE(report, root->origin,
                          "this heart has no endocardium near the root '%s' (height %g, angle %g) "
                          "on that wall; change its wall, height or angle",
                          root->name, root->height, root->angle);
        if (least == INFINITY || wall_is_blocked(root->wall, options->block))
            continue;
        fire_around(scratch, local_mesh,
                    ventricles->on[root->wall == WALL_LEFT ? SURFACE_LV_ENDO : SURFACE_RV_ENDO],
                    position, options->start + root->delay, options->layer_velocity, times);
        any = true;
    }
    if (!any)
        return REFUSE(report, options->origin,
                      "conduction.block leaves this heart no root that fires; change it, or "
                      "replace [conduction] with a [stimulus.NAME]");
    return STATUS_OK;
}
