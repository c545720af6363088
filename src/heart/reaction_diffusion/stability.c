#include "heart/reaction_diffusion/stability.h"

// In amplitudes of the action potential: what no stimulus reaches, and the least oscillation.
static const double RUNAWAY = 100, NOTICEABLE = 0.01;
// A step just within the limit also oscillates, but its amplitude falls faster than by this factor.
static const double SUSTAINED = 0.97;
enum { MOST_REVERSALS = 5 };

StabilityMonitor stability_create(Arena *arena, const NodalValues *nodal, const CellTraits *traits,
                                  bool unchecked_step, const double *v) {
    const VectorLayout *layout = nodal->space->layout;
    const double amplitude = traits->high - traits->low;
    const bool excitable = !isnan(traits->threshold);
    StabilityMonitor stability = {.nodal = nodal,
                                  .bound =
                                      excitable ? RUNAWAY * amplitude + fabs(traits->low) : 1e12,
                                  .noticeable = excitable ? NOTICEABLE * amplitude : 0};
    if (unchecked_step) {
        stability.last = COPY(arena, double, nodal_values_of(nodal, v), layout->owned);
        stability.change = vector_create(arena, layout);
        stability.reversals = vector_create(arena, layout);
    }
    return stability;
}

static bool oscillates(const StabilityMonitor *stability, const double *v) {
    bool found = false;
    for (Index i = 0; i < stability->nodal->space->layout->owned; i++) {
        const double change = v[i] - stability->last[i], before = stability->change[i];
        const double noticeable = fmax(stability->noticeable, NOTICEABLE * fabs(v[i]));
        const bool reversed = change * before < 0 && fabs(change) > noticeable &&
                              fabs(change) > SUSTAINED * fabs(before);
        stability->reversals[i] = reversed ? stability->reversals[i] + 1 : 0;
        stability->change[i] = change;
        stability->last[i] = v[i];
        found |= stability->reversals[i] >= MOST_REVERSALS;
    }
    return found;
}

Status stability_check(const StabilityMonitor *stability, const double *v, Report *report) {
    const VectorLayout *layout = stability->nodal->space->layout;
    enum { STABLE, OSCILLATING, UNBOUNDED };
    double outside = 0;
#pragma omp simd reduction(+ : outside)
    for (Index i = 0; i < layout->owned; i++)
        outside += fabs(v[i]) < stability->bound ? 0 : 1;
    double own = outside > 0 ? UNBOUNDED : STABLE;
    if (own == STABLE && stability->last &&
        oscillates(stability, nodal_values_of(stability->nodal, v)))
        own = OSCILLATING;
    const double worst = comm_max(&layout->comm, own);
    if (worst == STABLE)
        return STATUS_OK;
    return FAIL(report, "the run is unstable: V_m %s; take a smaller time.step",
                worst == OSCILLATING ? "oscillates from step to step" : "grows without bound");
}

void stability_state(const StabilityMonitor *stability, CheckpointState *state) {
    const VectorLayout *layout = stability->nodal->space->layout;
    const char *names[] = {"swing_last", "swing_change", "swing_count"};
    double *arrays[] = {stability->last, stability->change, stability->reversals};
    for (int k = 0; stability->last && k < LENGTH(arrays); k++)
        state_add(state, (StateArray){names[k], arrays[k], layout->owned, layout->keys});
}
