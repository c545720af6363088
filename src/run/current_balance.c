#include "run/current_balance.h"

enum { SAMPLED_TIMES = 16 };

// Adds the total of a load, and the total of its parts without their signs.
static void add_totals(const FunctionSpace *space, const double *load, double totals[2]) {
    for (Index i = 0; i < space->layout->owned; i++) {
        totals[0] += space->one[i] * load[i];
        totals[1] += fabs(space->one[i] * load[i]);
    }
}

static double imbalance_at(Arena *arena, const HeartDomain *heart, const Torso *torso,
                           double time) {
    Arena *scratch = arena_create(arena);
    double totals[2] = {0}, *load = vector_create(scratch, heart->space->layout);
    heart_domain_add_applied(heart, heart->boundary, time, 1,
                             quadrature_points_array(scratch, heart->points), load);
    add_totals(heart->space, load, totals);
    if (torso) {
        load = vector_create(scratch, torso->space->layout);
        boundary_add(torso->boundary, DATA_EXTRACELLULAR, time, 1, load);
        add_totals(torso->space, load, totals);
    }
    arena_destroy(scratch);
    comm_sum_array(&heart->space->layout->comm, totals, 2);
    return totals[1] > 0 ? fabs(totals[0]) / totals[1] : 0;
}

CurrentBalance current_balance(Arena *arena, const HeartDomain *heart, const Torso *torso) {
    const HeartOptions *options = heart->options;
    if (boundary_list_has_potential(options->boundaries) ||
        !(options->extracellular_source.given || options->boundaries.count))
        return (CurrentBalance){NAN, 0};
    CurrentBalance worst = {0, 0};
    for (int k = 0; k <= SAMPLED_TIMES; k++) {
        // The times are closer together near the start, where pulses usually are.
        const double fraction = pow((double)k / SAMPLED_TIMES, 3);
        const double time = options->time.step * ceil((double)options->time.step_count * fraction);
        const double imbalance = imbalance_at(arena, heart, torso, time);
        if (imbalance > worst.imbalance)
            worst = (CurrentBalance){imbalance, time};
    }
    return worst;
}
