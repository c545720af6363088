#include "fem/size_estimate.h"

// In three dimensions the fill of a Cholesky factor grows with the thickness of the body, counted
// in nodes. The constants are fitted to CHOLMOD's factors of hearts, torsos, slabs and sheets.
static SystemSize continuous_size(int dimension, double nodes, double boundary_facets) {
    static const double row_lengths[] = {0, 3, 7, 14};
    const double thickness = 4 * nodes / fmax(boundary_facets, 1);
    const double fill[] = {0, 2, 3 * log2(nodes + 2), fmin(30 + 28 * thickness, nodes / 2)};
    return (SystemSize){nodes, row_lengths[dimension] * nodes, fill[dimension] * nodes};
}

// The fill grows with the square of the size of the separators. A separator has the functions of
// its elements in place of its nodes.
static SystemSize discontinuous_size(const LocalMesh *local_mesh, int degree, SystemSize linear) {
    static const double elements_per_node[] = {0, 1, 0.9, 1.6};
    const int dimension = local_mesh->mesh.dimension;
    double functions = 1;
    for (int k = 1; k <= dimension; k++)
        functions *= (double)(degree + k) / k;
    const double unknowns = functions * (double)local_mesh->global.heart_elements;
    const double entries = unknowns * functions * (dimension + 2);
    const double widening = elements_per_node[dimension] * functions;
    return (SystemSize){unknowns, entries, entries + linear.factor_entries * pow(widening, 2)};
}

SystemSizes estimate_system_sizes(const LocalMesh *local_mesh, const SpaceOptions *heart_space) {
    enum { HEART, TORSO, BODY, DOMAINS };
    double facets[DOMAINS] = {0};
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++) {
        const bool heart = facet->heart_element != NO_INDEX,
                   torso = facet->torso_element != NO_INDEX;
        const bool own = facet->nodes[0] < local_mesh->owned_nodes;
        facets[HEART] += own && heart;
        facets[TORSO] += own && torso;
        facets[BODY] += own && heart != torso;
    }
    comm_sum_array(&local_mesh->comm, facets, DOMAINS);
    const MeshSummary *global = &local_mesh->global;
    const int dimension = local_mesh->mesh.dimension;
    // The small elements of a body lie in its heart, so its skin alone would overstate its
    // thickness.
    SystemSizes sizes = {
        continuous_size(dimension, (double)global->heart_nodes, facets[HEART]),
        continuous_size(dimension, (double)global->torso_nodes, facets[TORSO]),
        continuous_size(dimension, (double)global->nodes, fmax(facets[BODY], facets[TORSO] / 2))};
    if (heart_space->method == SPACE_DISCONTINUOUS)
        sizes.heart = discontinuous_size(local_mesh, heart_space->degree, sizes.heart);
    return sizes;
}
