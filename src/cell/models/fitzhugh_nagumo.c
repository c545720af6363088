// The model of FitzHugh (Biophys. J. 1, 1961) and Nagumo et al. (Proc. IRE 50, 1962):
//
//     C_m dV/dt = scale (V - V^3 / 3 - w),      dw/dt = epsilon (V + beta - gamma w),
//
// where w is the recovery variable. The model has no dimensions: V counts as mV, t as ms, the
// current as mA/cm2 and C_m as mF/cm2. The published equations have scale = C_m.
#include "cell/equations.h"

enum { EPSILON, BETA, GAMMA, SCALE, PARAMETERS };
enum { W, STATES };

static const CellParameter parameters[PARAMETERS] = {
    [EPSILON] = {"epsilon", "The rate of recovery.", DIMENSION_RATE, RANGE_NOT_NEGATIVE, 0.1, NULL},
    [BETA] = {"beta", "The offset of V in the equation for w.", DIMENSION_NONE, RANGE_ANY, 1, NULL},
    [GAMMA] = {"gamma", "The decay of w, relative to epsilon.", DIMENSION_NONE, RANGE_NOT_NEGATIVE,
               0.5, NULL},
    [SCALE] = {"scale",
               "A factor on the current. FitzHugh's equations have scale = C_m, in mF/cm2.",
               DIMENSION_NONE, RANGE_POSITIVE, 1, NULL},
};

CELL_EQUATIONS(STATES, {
    const double rate = p[SCALE] * p[PER_CAPACITANCE];
    drive[W] = p[EPSILON] * (v + p[BETA]);
    decay[W] = p[EPSILON] * p[GAMMA];
    *conductance = rate * (v * v * (1. / 3) - 1);
    return *conductance * v + rate * y[W];
})

// The cell rests at its fixed point. If there are three, it takes the outer one on the side of
// -beta. The cubic is concave to the left of that root, so Newton's method converges from there.
static CellState rest(const double *p) {
    const double beta = fabs(p[BETA]), gamma = p[GAMMA];
    double v = -2 - beta;
    for (int iteration = 0; iteration < 200; iteration++) {
        const double next =
            v - (v + beta + gamma * (v * v * v / 3 - v)) / (1 + gamma * (v * v - 1));
        if (!(next > v))
            break;
        v = next;
    }
    v = p[BETA] < 0 ? -v : v;
    return (CellState){.v = v, .y = {[W] = v - v * v * v / 3}};
}

static CellTraits traits(const double *p) {
    const double rate = p[SCALE] * p[PER_CAPACITANCE], v_rest = rest(p).v;
    // The current's slope is V^2 - 1. The peak passes too soon to set the limit, so this takes the
    // middle of the plateau, where w = 0 and V^2 = 3.
    const double steepest = rate * (fmax(3, v_rest * v_rest) - 1);
    // The knee at -1 is always passed on the way down, wherever the cell rests.
    const double recovery = fmin(-1, 0.9 * v_rest + 0.2);
    return (CellTraits){.threshold = 0,
                        .recovery = recovery,
                        .low = fmin(-2, v_rest),
                        .high = fmax(2, v_rest),
                        .step_limit = 2 / steepest,
                        .rise_time = CUBIC_RISE_TIME / (3 * rate),
                        .fastest_decay = p[EPSILON] * p[GAMMA]};
}

static const char *caution(const double *p, double capacitance) {
    if (p[BETA] == 0.7 && p[GAMMA] == 0.8 && p[EPSILON] == 0.08 &&
        fabs(p[SCALE] / capacitance - 1) > 0.01)
        return "epsilon, beta and gamma are FitzHugh's, but dV/dt is scale / C_m times his; for "
               "his model, give scale the value of heart.capacitance in mF/cm2";
    return NULL;
}

const CellModel cell_model_fitzhugh_nagumo = {
    .name = "fitzhugh_nagumo",
    .help = "The current in mA/cm2 is scale (w + V^3/3 - V), with "
            "dw/dt = epsilon (V + beta - gamma w).",
    .parameters = parameters,
    .parameter_count = PARAMETERS,
    .state_names = (const char *const[STATES]){"w"},
    .state_count = STATES,
    .default_capacitance = 0.1,
    .default_period = 50,
    .kernels = &(const CellKernels){CELL_KERNELS, .rest = rest, .traits = traits},
    .caution = caution,
};
