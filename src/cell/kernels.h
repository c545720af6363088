// What the integrators ask of an ionic model. A model gives the ionic current, and writes each of
// its states y in the form
//
//     dy/dt = drive - decay y,
//
// where drive and decay may depend on V and on all the states. The integrators take the decay
// implicitly or exactly. For a Hodgkin-Huxley gate, decay = 1 / tau and drive = y_inf / tau. For a
// slow concentration, the decay may be 0.
#pragma once

#include "base/report.h"
#include "base/simd.h"
#include "cell/model.h"
#include "cell/number.h"
#include "cell/traits.h"

// The constants `p` of a point are the model's parameters in their order, then the values that
// `derive` computes, and last 1 / C_m and the severity of ischaemia.
enum { PER_CAPACITANCE = MAX_CELL_PARAMETERS, ISCHAEMIA, CELL_CONSTANTS };

enum { CELL_BLOCK = 64 };

// Up to CELL_BLOCK neighbouring points, few enough to stay in the cache between kernels.
typedef struct {
    int count;
    const double *p[CELL_CONSTANTS];
    double *y[MAX_CELL_STATES];
    const struct CellTables *tables;
} CellBlock;

typedef struct {
    double current[CELL_BLOCK];     // mV/ms
    double conductance[CELL_BLOCK]; // the factor of V in the current, which cells_linearise freezes
    double drive[MAX_CELL_STATES][CELL_BLOCK], decay[MAX_CELL_STATES][CELL_BLOCK];
} CellRates;

// Evaluates the equations at one point, and returns i_ion / C_m. Conditions on V must test
// `v_switch`. Newton's method keeps that fixed, since a step across a jump may have no solution.
typedef Complex CellEquations(const double *p, Complex v, double v_switch, const Complex *y,
                              Complex *drive, Complex *decay);
typedef void CellRatesKernel(SimdLevel level, const CellBlock *block, const double *v,
                             CellRates *rates);
typedef void CellStepKernel(SimdLevel level, const CellBlock *block, const double *v, double step,
                            double *current);

typedef struct {
    double v, y[MAX_CELL_STATES];
} CellState;

typedef struct CellKernels {
    bool has_ischaemia;
    // Optional. Says why the parameters contradict each other, or returns NULL.
    const char *(*contradiction)(const double *p);
    // Optional. Applies ischaemia to the constants, and computes the derived ones.
    void (*derive)(double *p);
    // These two see the constants after `derive`.
    CellState (*rest)(const double *p);
    CellTraits (*traits)(const double *p);

    // Optional. The ion concentration that carries a single cell's stimulus, and its change for
    // each mV that the stimulus adds.
    int carrier;
    double carried_per_mv;

    CellEquations *equations; // the reference, and the source of derivatives
    // The same for a block, in vector instructions. `step` does all of cells_step in one pass, and
    // is optional.
    CellRatesKernel *rates;
    CellStepKernel *step;
    // Optional. Makes what the block kernels find in `tables`.
    const struct CellTables *(*tabulate)(Arena *arena);
} CellKernels;

// One backward Euler step of a state.
KERNEL double implicit_state(double y, double drive, double decay, double step) {
    return (y + step * drive) / (1 + step * decay);
}

// The front of dv/dt = v^2 (1 - v) / T with diffusion is a logistic curve in time. It rises from
// 10% to 90% in this many T, which is 4 ln 9.
#define CUBIC_RISE_TIME 8.79
