// A membrane that only leaks, as in linear cable theory:
//
//     C_m dV/dt = -V / R_m,
//
// where R_m is the specific resistance of the membrane. It rests at 0 mV, and has no states.
#include "cell/equations.h"

enum { RESISTANCE, PARAMETERS };

static const CellParameter parameters[PARAMETERS] = {
    [RESISTANCE] = {"resistance", "The specific resistance of the membrane.",
                    DIMENSION_MEMBRANE_RESISTANCE, RANGE_POSITIVE, NAN, NULL},
};

CELL_EQUATIONS(0, {
    *conductance = p[PER_CAPACITANCE] / p[RESISTANCE];
    return *conductance * v;
})

static CellState rest(const double *p) {
    (void)p;
    return (CellState){.v = 0};
}

static CellTraits traits(const double *p) {
    return (CellTraits){.threshold = NAN,
                        .recovery = NAN,
                        .step_limit = 2 * p[RESISTANCE] / p[PER_CAPACITANCE],
                        .rise_time = INFINITY};
}

const CellModel cell_model_passive = {
    .name = "passive",
    .help = "A leak with no states, whose current is V / resistance.",
    .parameters = parameters,
    .parameter_count = PARAMETERS,
    .default_capacitance = 1e-3,
    .default_period = 20,
    .kernels = &(const CellKernels){CELL_KERNELS, .rest = rest, .traits = traits},
};
