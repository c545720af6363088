#include "run/activation.h"

static TimeRange find_range(Arena *arena, const Probes *probes, const double *at_nodes,
                            const double *at_own_probes) {
    const PointSet *own = &probes->in_heart;
    const VectorLayout *layout = own->space->layout;
    double least[] = {INFINITY, INFINITY}, count = 0;
    for (Index i = 0; i < layout->owned; i++)
        if (isfinite(at_nodes[i])) {
            least[0] = fmin(least[0], at_nodes[i]);
            least[1] = fmin(least[1], -at_nodes[i]);
            count++;
        }
    comm_min_array(&layout->comm, least, LENGTH(least));
    double *at_probes = NEW(arena, double, probes->count);
    for (Index k = 0; k < own->count; k++)
        at_probes[own->keys[k]] = at_own_probes[k];
    comm_sum_array(&layout->comm, at_probes, probes->count);
    return (TimeRange){least[0], -least[1], comm_sum(&layout->comm, count) / (double)layout->total,
                       at_probes};
}

static double refired_share(const Heart *heart) {
    const VectorLayout *layout = heart->space->layout;
    double count = 0;
    for (Index i = 0; i < layout->owned; i++)
        count += isnan(heart->maps.at_nodes.repolarisation[i]) != 0;
    return comm_sum(&layout->comm, count) / (double)layout->total;
}

static bool fired_unstimulated(const Heart *heart) {
    const ActivationMaps *maps = &heart->maps;
    bool any = false;
    for (Index i = 0; i < heart->space->layout->owned; i++)
        any |= isfinite(maps->at_nodes.activation[i]) && !(maps->stimulated && maps->stimulated[i]);
    return comm_any(&heart->space->layout->comm, any);
}

const ActivationSummary *activation_summarise(Arena *arena, const Heart *heart,
                                              const Probes *probes) {
    const ActivationMaps *maps = &heart->maps;
    if (!maps->at_nodes.activation)
        return NULL;
    ActivationSummary *summary = NEW(arena, ActivationSummary, 1);
    summary->activation =
        find_range(arena, probes, maps->at_nodes.activation, maps->at_probes.activation);
    summary->repolarisation =
        find_range(arena, probes, maps->at_nodes.repolarisation, maps->at_probes.repolarisation);
    summary->refired_share = refired_share(heart);
    summary->has_velocities = space_is_on_nodes(heart->space);
    summary->propagated = !summary->has_velocities || fired_unstimulated(heart);
    if (summary->has_velocities)
        summary->velocities =
            velocity_of_run(arena, heart->domain->anatomy, maps->at_nodes.activation,
                            maps->stimulated, &heart->velocity_prior);
    return summary;
}
