#include "run/workload.h"

// In three dimensions the fill grows with the thickness of the body, counted in nodes. The
// constants are fitted to CHOLMOD's factors of hearts, torsos, slabs and sheets.
static SystemSize continuous_size(int dimension, double nodes, double boundary_facets) {
    static const double row_lengths[] = {0, 3, 7, 14};
    const double thickness = 4 * nodes / fmax(boundary_facets, 1);
    const double fill[] = {0, 2, 3 * log2(nodes + 2), fmin(30 + 28 * thickness, nodes / 2)};
    return (SystemSize){nodes, row_lengths[dimension] * nodes, fill[dimension] * nodes};
}

// A separator is as many times wider as it has more elements than nodes, and functions in an
// element.
static SystemSize discontinuous_size(const Case *settings, const LocalMesh *local_mesh,
                                     SystemSize linear) {
    static const double cells_per_node[] = {0, 1, 0.9, 1.6};
    const int dimension = local_mesh->mesh.dimension;
    double functions = 1;
    for (int k = 1; k <= dimension; k++)
        functions *= (double)(settings->space.degree + k) / k;
    const double unknowns = functions * (double)local_mesh->whole.heart_elements;
    const double entries = unknowns * functions * (dimension + 2);
    return (SystemSize){unknowns, entries,
                        entries +
                            linear.factor_entries * pow(cells_per_node[dimension] * functions, 2)};
}

// Their Krylov method applies the preconditioner as often as this many projected solves would.
enum { SOLVES_IN_AN_IMPLICIT_STEP = 20 };

static bool iterates(Method method) {
    return method == METHOD_IMPLICIT || method == METHOD_LINEARLY_IMPLICIT ||
           method == METHOD_QUASI_IMPLICIT;
}

static double count_solves(const Case *settings, bool each_step) {
    const OutputSettings *output = &settings->output;
    const bool skin = settings->leads.wanted && settings->scheme.coupling != COUPLING_LEAD_FIELD;
    const double steps = (double)settings->step_count;
    if (each_step)
        return steps + 1;
    if (skin || settings->probe_count)
        return steps / (double)output->ecg_every + 1;
    if (output->field_every)
        return steps / (double)output->field_every + 1;
    return output->profile || settings->exact_ue.given || settings->study.levels;
}

Workload workload_of(const Case *settings, const LocalMesh *local_mesh) {
    const BodyFacts *whole = &local_mesh->whole;
    enum { HEART, TORSO, BODY, SIDES };
    double facets[SIDES] = {0};
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++) {
        const bool heart = facet->heart_element != NO_INDEX,
                   torso = facet->torso_element != NO_INDEX;
        const bool own = facet->nodes[0] < local_mesh->owned_nodes;
        facets[HEART] += own && heart;
        facets[TORSO] += own && torso;
        facets[BODY] += own && heart != torso;
    }
    comm_sum_array(&local_mesh->comm, facets, SIDES);
    const int dimension = local_mesh->mesh.dimension;
    SystemSize heart = continuous_size(dimension, (double)whole->heart_nodes, facets[HEART]);
    if (settings->space.method == SPACE_DISCONTINUOUS)
        heart = discontinuous_size(settings, local_mesh, heart);
    const SystemSize torso = continuous_size(dimension, (double)whole->torso_nodes, facets[TORSO]);
    // The body's fine elements lie in the heart, far from the skin.
    const SystemSize body =
        continuous_size(dimension, (double)whole->nodes, fmax(facets[BODY], facets[TORSO] / 2));

    const CouplingKind coupling = settings->scheme.coupling;
    const bool bidomain = settings->heart.model == HEART_BIDOMAIN,
               isolated = !settings->torso_count;
    const bool as_one = !isolated && (coupling == COUPLING_FULL || coupling == COUPLING_LEAD_FIELD);
    const bool each_step = !isolated && !as_one && coupling != COUPLING_UNCOUPLED;
    Workload load = {.potentials = {as_one ? body : heart, torso},
                     .potential_solves = count_solves(settings, bidomain || each_step),
                     .coupled = bidomain && settings->scheme.splitting == SPLITTING_COUPLED};
    if (load.coupled && iterates(settings->scheme.method))
        load.potential_solves *= SOLVES_IN_AN_IMPLICIT_STEP;
    if (load.potential_solves > 0)
        load.potential_count = isolated || as_one ? 1 : 2;
    if (settings->cell.model)
        load.membrane = heart;
    if (!isolated && (coupling == COUPLING_LEAD_FIELD || (each_step && settings->initial.vm.given)))
        load.once = body;
    return load;
}
