// The FitzHugh-Nagumo model in the form of Botta and Calafa (A high-order discontinuous Galerkin
// method for the bidomain problem, Politecnico di Milano), which rests at 0 and fires to 1:
//
//     C_m dV/dt = -k V (V - a) (V - 1) - w,      dw/dt = epsilon (V - gamma w),
//
// where a is the threshold and w the recovery variable. The model has no dimensions: V counts as
// mV, t as ms, the current as mA/cm2 and C_m as mF/cm2.
#include "cell/equations.h"

enum { K, A, EPSILON, GAMMA, PARAMETERS };
enum { W, STATES };

static const CellParameter parameters[PARAMETERS] = {
    [K] = {"k", "The strength of the cubic current.", DIMENSION_NONE, RANGE_NOT_NEGATIVE, 19.5,
           NULL},
    [A] = {"a", "The threshold, between rest at 0 and the peak at 1.", DIMENSION_NONE, RANGE_ANY,
           0.013, NULL},
    [EPSILON] = {"epsilon", "The rate of recovery.", DIMENSION_RATE, RANGE_NOT_NEGATIVE, 1.2, NULL},
    [GAMMA] = {"gamma", "The decay of w, relative to epsilon.", DIMENSION_NONE, RANGE_NOT_NEGATIVE,
               0.1, NULL},
};

CELL_EQUATIONS(STATES, {
    drive[W] = p[EPSILON] * v;
    decay[W] = p[EPSILON] * p[GAMMA];
    *conductance = p[PER_CAPACITANCE] * p[K] * (v - p[A]) * (v - 1);
    return *conductance * v + p[PER_CAPACITANCE] * y[W];
})

static CellState rest(const double *p) {
    (void)p;
    return (CellState){.v = 0, .y = {[W] = 0}};
}

static CellTraits traits(const double *p) {
    const double rate = p[K] * p[PER_CAPACITANCE];
    const double steepest = rate * fmax(p[A], 1 - p[A]); // at rest or on the plateau
    return (CellTraits){.threshold = 0.5,
                        .recovery = 0.1,
                        .low = 0,
                        .high = 1,
                        .step_limit = 2 / steepest,
                        .rise_time = CUBIC_RISE_TIME / rate,
                        .fastest_decay = p[EPSILON] * p[GAMMA]};
}

const CellModel cell_model_cubic = {
    .name = "cubic",
    .help = "The current in mA/cm2 is k V (V - a) (V - 1) + w, with "
            "dw/dt = epsilon (V - gamma w).",
    .parameters = parameters,
    .parameter_count = PARAMETERS,
    .state_names = (const char *const[STATES]){"w"},
    .state_count = STATES,
    .default_capacitance = 1,
    .default_period = 20,
    .kernels = &(const CellKernels){CELL_KERNELS, .rest = rest, .traits = traits},
};
