#include "heart/conduction/conduction.h"

#include "fem/nodes.h"
#include "heart/conduction/muscle.h"
#include "heart/conduction/roots.h"

// A blocked side has no bundle to spread the impulse, so a front that reaches it through the
// septum goes on more slowly. 0 where there is no layer.
static double layer_velocity(const ConductionOptions *options, const EndocardialFacet *facet) {
    if (facet->middle.height > options->extent)
        return 0;
    return wall_is_blocked(facet->wall, options->block) ? options->blocked_layer_velocity
                                                        : options->layer_velocity;
}

Status conduction_connect(Arena *arena, const Anatomy *anatomy, const ConductionOptions *options,
                          Report *report, EikonalMedium *medium, double **times) {
    const LocalMesh *local_mesh = medium->local_mesh;
    TRY(ventricles_require_axes(anatomy->ventricles, local_mesh, "[conduction]", options->origin,
                                report));
    *times = nodes_filled(arena, local_mesh, INFINITY);
    Arena *scratch = arena_create(arena);
    Index count = 0;
    const EndocardialFacet *facets =
        ventricles_endocardium(scratch, anatomy->ventricles, &anatomy->coordinates, &count);
    for (Index k = 0; k < count; k++)
        if (layer_velocity(options, &facets[k]) > 0)
            eikonal_medium_add_isotropic(medium, facets[k].facet->nodes, 3,
                                         layer_velocity(options, &facets[k]));
    TRY(roots_fire(scratch, options, local_mesh, anatomy->ventricles, facets, count, report,
                   *times));
    arena_destroy(scratch);
    return STATUS_OK;
}

// The distance of each node from the layer or a root, in cm, where it is within the thickness.
static double *layer_distances(Arena *scratch, const ConductionOptions *options,
                               const LocalMesh *local_mesh, const Anatomy *anatomy,
                               const double *root_times) {
    double *distances = nodes_filled(scratch, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (root_times[node] < INFINITY)
            distances[node] = 0;
    Index count = 0;
    const EndocardialFacet *facets =
        ventricles_endocardium(scratch, anatomy->ventricles, &anatomy->coordinates, &count);
    for (Index k = 0; k < count; k++)
        for (int c = 0; c < 3 && layer_velocity(options, &facets[k]) > 0; c++)
            distances[facets[k].facet->nodes[c]] = 0;
    EikonalMedium medium =
        eikonal_medium_of_distance(scratch, local_mesh, anatomy->ventricles->layout);
    eikonal_solve(&medium, options->thickness, distances);
    return distances;
}

static bool velocities_are_known(const Anatomy *anatomy) {
    bool known = true;
    for (int t = 0; t < anatomy->tissue_count; t++)
        known &= anatomy->tissues[t].velocity[AXIS_ALONG] > 0 &&
                 anatomy->tissues[t].velocity[AXIS_ACROSS] > 0;
    return known;
}

// Nodes under the endocardium fire when the front would reach them through the muscle, so the
// front leaves the layer at the same time on any mesh.
Status conduction_times(Arena *arena, const Anatomy *anatomy, const ConductionOptions *options,
                        Report *report, double **times) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    ConductionOptions conduction = *options;
    // The layer on a blocked side starts when the front has crossed the septum. That time can be
    // predicted only if the muscle's velocities are known.
    if (!velocities_are_known(anatomy))
        conduction.blocked_layer_velocity = 0;
    Arena *scratch = arena_create(arena);
    const VectorLayout *layout = nodes_layout(scratch, local_mesh);
    EikonalMedium medium = medium_of_muscle(scratch, anatomy, layout);
    TRY(conduction_connect(arena, anatomy, &conduction, report, &medium, times));
    const double *distances = layer_distances(scratch, &conduction, local_mesh, anatomy, *times);
    eikonal_solve(&medium, INFINITY, *times);
    const bool *excitable = lesions_at_nodes(scratch, local_mesh, &anatomy->lesions).excitable;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (distances[node] > conduction.thickness || !excitable[node])
            (*times)[node] = INFINITY;
    layout_update_ghosts(layout, *times);
    arena_destroy(scratch);
    return STATUS_OK;
}
