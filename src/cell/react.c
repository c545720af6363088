// Explicit integrators for the reaction half of operator splitting,
//
//     dV/dt = stimulus - current(V, y),      dy/dt = drive(V, y) - decay(V, y) y,
//
// over a step h. Euler, RK2 (Heun) and RK4 are the classical methods. The method of Rush and Larsen
// (IEEE Trans. Biomed. Eng. 25, 1978) freezes drive and decay, and solves for each state exactly:
//
//     y <- y + h (drive - decay y) (1 - exp(-h decay)) / (h decay),
//
// while V takes an Euler step. Its second-order form freezes the rates at the middle of the step
// (Sundnes et al., IEEE Trans. Biomed. Eng. 56, 2009).
#include "cell/cells.h"
#include "cell/storage.h"

// One sub-step of one block.
typedef struct {
    const Cells *cells;
    const CellBlock *block;
    const double *stimulus;
    double *v;
    double step;
} Substep;

// (1 - exp(-x)) / x, with exp(x) replaced by its series to x^10. That needs no branch and one
// division, is exact to round-off for a slow state, and never lets a fast one pass its steady
// state.
KERNEL double exponential_factor(double x) {
    const double ratio = exp_ratio_series(x);
    return ratio / (1 + x * ratio);
}

// Solves for a state exactly, for a constant drive and decay.
KERNEL void relax(double *y, const double *drive, const double *decay, int count, double step) {
#pragma omp simd
    for (int i = 0; i < count; i++)
        y[i] += step * (drive[i] - decay[i] * y[i]) * exponential_factor(step * decay[i]);
}

// Advances V and the states with rates that are frozen over the step.
KERNEL void advance_frozen(const Substep *at, const CellRates *rates) {
    const CellBlock *block = at->block;
    const double step = at->step;
    for (int s = 0; s < at->cells->model->state_count; s++)
        relax(block->y[s], rates->drive[s], rates->decay[s], block->count, step);
#pragma omp simd
    for (int i = 0; i < block->count; i++)
        at->v[i] += step * (at->stimulus[i] - rates->current[i]);
}
SIMD_VARIANTS(advance_frozen, (const Substep *at, const CellRates *rates), (at, rates));

static void rush_larsen(const Substep *at) {
    advance_frozen_for[at->cells->level](at, block_rates_at(at->cells, at->block, at->v));
}

// Second order: the rates are those of the step's middle, which a half step finds.
static void rush_larsen2(const Substep *at) {
    const Cells *cells = at->cells;
    const CellBlock middle = block_on_scratch(cells, at->block);
    const Substep half = {cells, &middle, at->stimulus, cells->scratch->v, at->step / 2};
    const size_t bytes = middle.count * sizeof(double);
    memcpy(half.v, at->v, bytes);
    for (int s = 0; s < cells->model->state_count; s++)
        memcpy(middle.y[s], at->block->y[s], bytes);
    rush_larsen(&half);
    advance_frozen_for[cells->level](at, block_rates_at(cells, &middle, half.v));
}

// A Runge-Kutta method in which each stage starts from the slope of the one before.
typedef struct {
    int stages;
    double weight[4], next_stage_at[4];
} Tableau;

static const Tableau tableaus[] = {
    [REACTION_EULER] = {1, {1}, {0}},
    [REACTION_RK2] = {2, {0.5, 0.5}, {1}},
    [REACTION_RK4] = {4, {1. / 6, 1. / 3, 1. / 3, 1. / 6}, {0.5, 0.5, 1}},
};

// Adds a stage's slope to the sums, and moves the scratch values to the next stage.
KERNEL void take_stage(const Substep *at, const CellRates *rates, double weight, double next) {
    CellScratch *work = at->cells->scratch;
    const int count = at->block->count;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double slope = at->stimulus[i] - rates->current[i];
        work->v_sum[i] += weight * slope;
        work->v[i] = at->v[i] + next * slope;
    }
    for (int s = 0; s < at->cells->model->state_count; s++) {
        const double *y = at->block->y[s];
#pragma omp simd
        for (int i = 0; i < count; i++) {
            const double slope = rates->drive[s][i] - rates->decay[s][i] * work->y[s][i];
            work->y_sum[s][i] += weight * slope;
            work->y[s][i] = y[i] + next * slope;
        }
    }
}

KERNEL void runge_kutta(const Substep *at, const Tableau *tableau) {
    CellScratch *work = at->cells->scratch;
    const CellBlock stage = block_on_scratch(at->cells, at->block);
    const int states = at->cells->model->state_count;
    const size_t bytes = stage.count * sizeof(double);
    memcpy(work->v, at->v, bytes);
    memcpy(work->v_sum, at->v, bytes);
    for (int s = 0; s < states; s++) {
        memcpy(work->y[s], at->block->y[s], bytes);
        memcpy(work->y_sum[s], at->block->y[s], bytes);
    }
    for (int k = 0; k < tableau->stages; k++)
        take_stage(at, block_rates_at(at->cells, &stage, work->v), at->step * tableau->weight[k],
                   at->step * tableau->next_stage_at[k]);
    memcpy(at->v, work->v_sum, bytes);
    for (int s = 0; s < states; s++)
        memcpy(at->block->y[s], work->y_sum[s], bytes);
}
SIMD_VARIANTS(runge_kutta, (const Substep *at, const Tableau *tableau), (at, tableau));

void cells_react(Cells *cells, ReactionMethod method, int substeps, double step,
                 const double *stimulus, double *v) {
    static const double none[CELL_BLOCK];
    for (Index k = 0; k < cells->scar_count; k++) {
        const ScarPoint *scar = &cells->scars[k];
        const double slope = (stimulus ? stimulus[scar->point] : 0) - scar_current(scar, v);
        cells->scar_v[k] = v[scar->point] + step * slope * exponential_factor(step * scar->leak);
    }
    for (BlockIterator at = blocks_begin(cells); blocks_next(&at);) {
        const Substep substep = {cells, &at.block, stimulus ? stimulus + at.first : none,
                                 v + at.first, step / substeps};
        for (int k = 0; k < substeps; k++) {
            if (method == REACTION_RUSH_LARSEN)
                rush_larsen(&substep);
            else if (method == REACTION_RUSH_LARSEN2)
                rush_larsen2(&substep);
            else
                runge_kutta_for[cells->level](&substep, &tableaus[method]);
        }
    }
    for (Index k = 0; k < cells->scar_count; k++)
        v[cells->scars[k].point] = cells->scar_v[k];
}
