// How Cells stores its points. Only the files of this folder include it.
#pragma once

#include "cell/kernels.h"

// A value at every point. If it is the same everywhere, one block of copies stands for all points.
typedef struct {
    double *values;
    bool varies;
} PointArray;

// A passive point, with current = leak (V - rest). The kernels pass over it like any other, and
// their result is then replaced, so its states mean nothing.
typedef struct {
    Index point;
    double rest, leak;
} ScarPoint;

// Work space for one block.
typedef struct {
    CellRates rates;
    double v[CELL_BLOCK], y[MAX_CELL_STATES][CELL_BLOCK];
    double v_sum[CELL_BLOCK], y_sum[MAX_CELL_STATES][CELL_BLOCK];
} CellScratch;

struct Cells {
    Arena *arena;
    const CellModel *model;
    SimdLevel level;
    Index count;
    double capacitance;
    PointArray given[CELL_CONSTANTS], constants[CELL_CONSTANTS]; // before and after `derive`
    PointArray rest, threshold, recovery;
    CellTraits traits;
    double *states[MAX_CELL_STATES], *earlier[MAX_CELL_STATES], *trial[MAX_CELL_STATES];
    ScarPoint *scars;
    double *scar_v; // for cells_react
    Index scar_count;
    bool states_pending; // cells_linearise has left them to cells_finish_linearised
    const struct CellTables *tables;
    CellScratch *scratch;
};

static inline double point_array_at(PointArray array, Index point) {
    return array.values[array.varies ? point : 0];
}

static inline void point_arrays_at(const PointArray *arrays, Index point, double *p) {
    for (int c = 0; c < CELL_CONSTANTS; c++)
        p[c] = point_array_at(arrays[c], point);
}

// Visits all points, a block at a time:
// `for (BlockIterator at = blocks_begin(cells); blocks_next(&at);)`.
typedef struct {
    const struct Cells *cells;
    Index first;
    CellBlock block;
    int varying[CELL_CONSTANTS], varying_count;
} BlockIterator;

static inline BlockIterator blocks_begin(const struct Cells *cells) {
    BlockIterator blocks = {.cells = cells, .block.tables = cells->tables};
    for (int c = 0; c < CELL_CONSTANTS; c++) {
        blocks.block.p[c] = cells->constants[c].values;
        if (cells->constants[c].varies)
            blocks.varying[blocks.varying_count++] = c;
    }
    return blocks;
}

static inline bool blocks_next(BlockIterator *blocks) {
    const struct Cells *cells = blocks->cells;
    blocks->first += blocks->block.count;
    const Index left = cells->count - blocks->first;
    blocks->block.count = left < CELL_BLOCK ? left : CELL_BLOCK;
    for (int k = 0; k < blocks->varying_count; k++) {
        const int c = blocks->varying[k];
        blocks->block.p[c] = cells->constants[c].values + blocks->first;
    }
    for (int s = 0; s < cells->model->state_count; s++)
        blocks->block.y[s] = cells->states[s] + blocks->first;
    return left > 0;
}

// The result lasts until the next call.
static inline const CellRates *block_rates_at(const struct Cells *cells, const CellBlock *block,
                                              const double *v) {
    cells->model->kernels->rates(cells->level, block, v, &cells->scratch->rates);
    return &cells->scratch->rates;
}

// The same points with the scratch states in place of their own.
static inline CellBlock block_on_scratch(const struct Cells *cells, const CellBlock *block) {
    CellBlock stage = *block;
    for (int s = 0; s < cells->model->state_count; s++)
        stage.y[s] = cells->scratch->y[s];
    return stage;
}

// Adds the charge of a single cell's stimulus to an ion. Without that, the concentrations drift
// from beat to beat (Hund et al., Biophys. J. 81, 2001).
static inline void book_stimulus_charge(struct Cells *cells, Index point, double millivolts) {
    const CellKernels *kernels = cells->model->kernels;
    if (kernels->carried_per_mv != 0)
        cells->states[kernels->carrier][point] += kernels->carried_per_mv * millivolts;
}

static inline double scar_current(const ScarPoint *scar, const double *v) {
    return scar->leak * (v[scar->point] - scar->rest);
}
