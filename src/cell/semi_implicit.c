// The integrators that advance the states at a known potential V*, and give the tissue the ionic
// current. Over a step h, each state of dy/dt = drive - decay y takes the linearly implicit step
//
//     y^{n+1} = (y^n + h drive(V*, y^n)) / (1 + h decay(V*, y^n)),
//
// and the current is i(V*, y^{n+1}). With V* = V^n this is the scheme of Fernandez and Zemzemi
// (Math. Biosci. 226, 2010), their equations (3.20) and (3.21). With V* = 2 V^n - V^{n-1} and BDF2
// it is of second order (Ethier and Bourgault, SIAM J. Numer. Anal. 46, 2008). The linearised
// schemes of Botta and Calafa write the current as slope V^{n+1} + offset instead.
#include "base/assert.h"
#include "cell/cells.h"
#include "cell/storage.h"

KERNEL void advance(const CellBlock *block, int states, const CellRates *rates, double step) {
    for (int s = 0; s < states; s++) {
        double *y = block->y[s];
#pragma omp simd
        for (int i = 0; i < block->count; i++)
            y[i] = implicit_state(y[i], rates->drive[s][i], rates->decay[s][i], step);
    }
}
SIMD_VARIANTS(advance, (const CellBlock *block, int states, const CellRates *rates, double step),
              (block, states, rates, step));

static void advance_states(const Cells *cells, const CellBlock *block, const double *v,
                           double step) {
    const CellRates *rates = block_rates_at(cells, block, v);
    advance_for[cells->level](block, cells->model->state_count, rates, step);
}

static void step_block(const Cells *cells, const CellBlock *block, const double *v, double step,
                       double *current) {
    CellStepKernel *fused = cells->model->kernels->step;
    if (fused) {
        fused(cells->level, block, v, step, current);
        return;
    }
    advance_states(cells, block, v, step);
    memcpy(current, block_rates_at(cells, block, v)->current, block->count * sizeof *current);
}

static void scar_currents(const Cells *cells, const double *v, double *current) {
    for (Index k = 0; k < cells->scar_count; k++)
        current[cells->scars[k].point] = scar_current(&cells->scars[k], v);
}

void cells_step(Cells *cells, const double *v, double step, double *current) {
    for (BlockIterator at = blocks_begin(cells); blocks_next(&at);)
        step_block(cells, &at.block, v + at.first, step, current + at.first);
    scar_currents(cells, v, current);
}

// BDF2 is a backward Euler step of 2/3 the length from (4 y^n - y^{n-1}) / 3. Drive and decay are
// taken at the extrapolated states, which keeps the order and leaves nothing to solve.
static void advance_bdf2(const Cells *cells, const BlockIterator *at, const double *v_ahead,
                         double step) {
    const int states = cells->model->state_count;
    const CellBlock ahead = block_on_scratch(cells, &at->block);
    for (int s = 0; s < states; s++) {
        double *y = at->block.y[s], *earlier = cells->earlier[s] + at->first;
#pragma omp simd
        for (int i = 0; i < ahead.count; i++) {
            const double change = y[i] - earlier[i];
            earlier[i] = y[i];
            ahead.y[s][i] = y[i] + change;
            y[i] += change * (1. / 3);
        }
    }
    const CellRates *rates = block_rates_at(cells, &ahead, v_ahead);
    advance_for[cells->level](&at->block, states, rates, 2 * step / 3);
}

void cells_step_bdf2(Cells *cells, const double *v_ahead, double step, bool first,
                     double *current) {
    ASSERT(cells->model->state_count == 0 || cells->earlier[0]);
    if (first) {
        for (int s = 0; s < cells->model->state_count; s++)
            memcpy(cells->earlier[s], cells->states[s], cells->count * sizeof(double));
        cells_step(cells, v_ahead, step, current);
        return;
    }
    for (BlockIterator at = blocks_begin(cells); blocks_next(&at);) {
        advance_bdf2(cells, &at, v_ahead + at.first, step);
        const CellRates *rates = block_rates_at(cells, &at.block, v_ahead + at.first);
        memcpy(current + at.first, rates->current, at.block.count * sizeof *current);
    }
    scar_currents(cells, v_ahead, current);
}

// How the current depends on V^{n+1} through the states. Only a dependence that steadies V is
// kept: sodium activation, taken implicitly, would make the tissue's matrix indefinite.
static double slope_through_states(const Cells *cells, Index point, double v, double step) {
    CellEquations *equations = cells->model->kernels->equations;
    double p[CELL_CONSTANTS];
    Complex y[MAX_CELL_STATES], drive[MAX_CELL_STATES], decay[MAX_CELL_STATES];
    point_arrays_at(cells->constants, point, p);
    for (int s = 0; s < cells->model->state_count; s++)
        y[s] = cells->states[s][point];
    equations(p, complex_of(v, COMPLEX_STEP), v, y, drive, decay);
    for (int s = 0; s < cells->model->state_count; s++)
        y[s] = (y[s] + step * drive[s]) * INVERSE(1 + step * decay[s]);
    return fmax(0, cimag(equations(p, v, v, y, drive, decay)) / COMPLEX_STEP);
}

void cells_linearise(Cells *cells, const double *v, double step, bool implicit_states,
                     double *slope, double *offset) {
    for (BlockIterator at = blocks_begin(cells); blocks_next(&at);) {
        const CellBlock block = implicit_states ? block_on_scratch(cells, &at.block) : at.block;
        for (int s = 0; implicit_states && s < cells->model->state_count; s++)
            memcpy(block.y[s], at.block.y[s], block.count * sizeof(double));
        advance_states(cells, &block, v + at.first, step);
        const CellRates *rates = block_rates_at(cells, &block, v + at.first);
        for (int i = 0; i < block.count; i++) {
            const Index point = at.first + i;
            slope[point] = rates->conductance[i];
            if (implicit_states)
                slope[point] += slope_through_states(cells, point, v[point], step);
            offset[point] = rates->current[i] - slope[point] * v[point];
        }
    }
    for (Index k = 0; k < cells->scar_count; k++) {
        const ScarPoint *scar = &cells->scars[k];
        slope[scar->point] = scar->leak;
        offset[scar->point] = -scar->leak * scar->rest;
    }
    cells->states_pending = implicit_states;
}

void cells_finish_linearised(Cells *cells, const double *v_old, const double *v_new, double step) {
    (void)v_old;
    for (BlockIterator at = blocks_begin(cells); cells->states_pending && blocks_next(&at);)
        advance_states(cells, &at.block, v_new + at.first, step);
    cells->states_pending = false;
}
