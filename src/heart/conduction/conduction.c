#include "heart/conduction/conduction.h"

#include "anatomy/lesions.h"
#include "fem/nodes.h"
#include "heart/conduction/muscle.h"
#include "heart/conduction/roots.h"

// A blocked side has no bundle to spread the impulse, so a front that reaches it through the
// septum goes on more slowly. 0 where there is no layer.
static double layer_velocity(const ConductionOptions *settings, const EndocardialFacet *facet) {
    if (facet->middle.height > settings->extent)
        return 0;
    return wall_is_blocked(facet->wall, settings->block) ? settings->reentry_velocity
                                                         : settings->velocity;
}

Status conduction_connect(Arena *arena, const ConductionOptions *settings, const Anatomy *anatomy,
                          Report *report, EikonalMedium *medium, double **times) {
    const LocalMesh *local_mesh = medium->local_mesh;
    TRY(ventricles_require_axes(anatomy, local_mesh, "[conduction]", settings->origin, report));
    *times = nodes_filled(arena, local_mesh, INFINITY);
    Arena *scratch = arena_create(arena);
    Index count = 0;
    const EndocardialFacet *facets = surfaces_lining(scratch, local_mesh, anatomy, &count);
    for (Index k = 0; k < count; k++)
        if (layer_velocity(settings, &facets[k]) > 0)
            eikonal_medium_add_isotropic(medium, facets[k].facet->nodes, 3,
                                         layer_velocity(settings, &facets[k]));
    TRY(roots_fire(scratch, settings, local_mesh, anatomy->ventricles, facets, count, report,
                   *times));
    arena_destroy(scratch);
    return STATUS_OK;
}

// The distance of each node from the layer or a root, in cm, where it is within the thickness.
static double *layer_distances(Arena *scratch, const ConductionOptions *settings,
                               const LocalMesh *local_mesh, const Anatomy *anatomy,
                               const double *root_times) {
    double *distances = nodes_filled(scratch, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (root_times[node] < INFINITY)
            distances[node] = 0;
    Index count = 0;
    const EndocardialFacet *facets = surfaces_lining(scratch, local_mesh, anatomy, &count);
    for (Index k = 0; k < count; k++)
        for (int c = 0; c < 3 && layer_velocity(settings, &facets[k]) > 0; c++)
            distances[facets[k].facet->nodes[c]] = 0;
    EikonalMedium medium =
        eikonal_medium_of_distance(scratch, local_mesh, anatomy->ventricles->layout);
    eikonal_solve(&medium, settings->thickness, distances);
    return distances;
}

// Nodes under the endocardium fire when the front would reach them through the muscle, so the
// front leaves the layer at the same time on any mesh.
Status conduction_times(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                        const Anatomy *anatomy, Report *report, double **times) {
    ConductionOptions conduction = settings->conduction;
    // When the front crosses the septum can be foreseen only if the muscle's speeds are known.
    if (settings->heart.velocity[AXIS_ALONG] == 0 || settings->heart.velocity[AXIS_ACROSS] == 0)
        conduction.reentry_velocity = 0;
    Arena *scratch = arena_create(arena);
    const Layout *layout = nodes_layout(scratch, local_mesh);
    EikonalMedium medium = medium_of_muscle(scratch, &settings->heart, local_mesh, anatomy, layout);
    TRY(conduction_connect(arena, &conduction, anatomy, report, &medium, times));
    const double *distances = layer_distances(scratch, &conduction, local_mesh, anatomy, *times);
    eikonal_solve(&medium, INFINITY, *times);
    const bool *excitable = tissue_at_nodes(scratch, local_mesh, anatomy).excitable;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (distances[node] > conduction.thickness || !excitable[node])
            (*times)[node] = INFINITY;
    layout_update(layout, *times);
    arena_destroy(scratch);
    return STATUS_OK;
}
