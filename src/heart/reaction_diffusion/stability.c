#include "heart/reaction_diffusion/stability.h"

// In spans of an action potential: what no stimulus reaches, and what counts as a swing.
static const double RUNAWAY = 100, NOTICEABLE = 0.01;
// A step near the limit also swings, but less each time.
static const double SUSTAINED = 0.97;
enum { SWINGS = 5 };

Stability stability_create(Arena *arena, const Heart *heart, const NodalValues *nodal) {
    const Layout *layout = heart->space->layout;
    const CellTraits *traits = &heart->traits;
    const double span = traits->high - traits->low;
    const bool excitable = !isnan(traits->threshold);
    Stability stability = {.heart = heart,
                           .nodal = nodal,
                           .bound = excitable ? RUNAWAY * span + fabs(traits->low) : 1e12,
                           .swing = excitable ? NOTICEABLE * span : 0};
    if (heart->cells && heart->scene->settings->scheme.allow_unstable) {
        stability.last = COPY(arena, double, nodal_values_of(nodal, heart->v), layout->owned);
        stability.change = vector_create(arena, layout);
        stability.swings = vector_create(arena, layout);
    }
    return stability;
}

static bool swings(const Stability *stability) {
    const double *v = nodal_values_of(stability->nodal, stability->heart->v);
    bool found = false;
    for (Index i = 0; i < stability->heart->space->layout->owned; i++) {
        const double change = v[i] - stability->last[i], before = stability->change[i];
        const double noticeable = fmax(stability->swing, NOTICEABLE * fabs(v[i]));
        const bool swung = change * before < 0 && fabs(change) > noticeable &&
                           fabs(change) > SUSTAINED * fabs(before);
        stability->swings[i] = swung ? stability->swings[i] + 1 : 0;
        stability->change[i] = change;
        stability->last[i] = v[i];
        found |= stability->swings[i] >= SWINGS;
    }
    return found;
}

Status stability_check(const Stability *stability) {
    const Heart *heart = stability->heart;
    const Layout *layout = heart->space->layout;
    if (!heart->cells)
        return STATUS_OK;
    enum { STEADY, SWINGING, RUNNING_AWAY };
    double outside = 0;
#pragma omp simd reduction(+ : outside)
    for (Index i = 0; i < layout->owned; i++)
        outside += fabs(heart->v[i]) < stability->bound ? 0 : 1;
    const double own = outside > 0                            ? RUNNING_AWAY
                       : stability->last && swings(stability) ? SWINGING
                                                              : STEADY;
    const double worst = comm_max(&layout->comm, own);
    if (worst == STEADY)
        return STATUS_OK;
    return FAIL(heart->scene->report, "the run is unstable: V_m %s; take a smaller time.step%s",
                worst == SWINGING ? "oscillates from step to step" : "grows without bound",
                heart->scene->settings->scheme.coupling == COUPLING_DIRICHLET_NEUMANN
                    ? ", or set scheme.coupling = robin2"
                    : "");
}

void stability_state(const Stability *stability, State *state) {
    const Layout *layout = stability->heart->space->layout;
    const char *names[] = {"swing_last", "swing_change", "swing_count"};
    double *arrays[] = {stability->last, stability->change, stability->swings};
    for (int k = 0; stability->last && k < LENGTH(arrays); k++)
        state_add(state, (StateArray){names[k], arrays[k], layout->owned, layout->keys});
}
