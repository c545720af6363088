// The two-current model of Mitchell and Schaeffer (Bull. Math. Biol. 65, 2003):
//
//     du/dt = s (w u^2 (1 - u) / tau_in - u / tau_out),
//     dw/dt = (1 - w) / tau_open below v_gate, and -w / tau_close above it,
//
// where u = (V - v_min) / (v_max - v_min) is the scaled potential, and w is the gate of the inward
// current. There are two forms. In mitchell_schaeffer_2003, s = 1, as in that paper. In
// mitchell_schaeffer, the bracket is a current in mA/cm2, as in Fernandez and Zemzemi (Math.
// Biosci. 226, 2010), so that s = 1 / (C_m (v_max - v_min)). That is 10 for 1 uF/cm2 and 100 mV.
#include "cell/equations.h"
#include "cell/ischaemia.h"

enum { TAU_IN, TAU_OUT, TAU_OPEN, TAU_CLOSE, V_GATE, V_MIN, V_MAX, PARAMETERS };
enum { INWARD = PARAMETERS, OUTWARD, OPENING, CLOSING, PER_SPAN, BELOW_REST };
enum { W, STATES };

#define TAU(name, help, value)                                                                     \
    { name, help, DIMENSION_TIME, RANGE_POSITIVE, value, NULL }
#define POTENTIAL(name, help, value)                                                               \
    { name, help, DIMENSION_VOLTAGE, RANGE_ANY, value, NULL }
#define GATE_AND_POTENTIALS(tau_open, tau_close)                                                   \
    [TAU_OPEN] = TAU("tau_open", "The time constant with which the gate recovers.", tau_open),     \
    [TAU_CLOSE] =                                                                                  \
        TAU("tau_close",                                                                           \
            "The time constant with which the gate closes. It sets the length of the plateau.",    \
            tau_close),                                                                            \
    [V_GATE] = POTENTIAL("v_gate", "The potential above which the gate closes.", -67),             \
    [V_MIN] = POTENTIAL("v_min", "The resting potential.", -80),                                   \
    [V_MAX] = POTENTIAL("v_max", "The reversal potential of the inward current.", 20)

static const CellParameter scaled_parameters[PARAMETERS] = {
    [TAU_IN] = TAU("tau_in",
                   "The divisor of the inward current in mA/cm2. It is not itself a time "
                   "constant: that is tau_in C_m (v_max - v_min) in mF/cm2 and mV, or a tenth of "
                   "tau_in for 1 uF/cm2 and 100 mV.",
                   4.5),
    [TAU_OUT] = TAU("tau_out", "The divisor of the outward current, scaled as tau_in is.", 90),
    GATE_AND_POTENTIALS(100, 140),
};

static const CellParameter published_parameters[PARAMETERS] = {
    [TAU_IN] = TAU("tau_in", "The time constant of the inward current.", 0.3),
    [TAU_OUT] = TAU("tau_out", "The time constant of the outward current.", 6),
    GATE_AND_POTENTIALS(120, 150),
};

CELL_EQUATIONS(STATES, {
    const Number u = (v - p[V_MIN]) * p[PER_SPAN];
    const bool open = v_switch < p[V_GATE];
    drive[W] = open ? p[OPENING] : 0;
    decay[W] = open ? p[OPENING] : p[CLOSING];
    const double weight = creal(u) < 0 ? p[BELOW_REST] : 1;
    const Number factor = weight * (p[OUTWARD] - p[INWARD] * y[W] * u * (1 - u));
    *conductance = factor * p[PER_SPAN];
    return factor * u;
})

static const char *contradiction(const double *p) {
    if (p[V_MIN] < p[V_GATE] && p[V_GATE] < p[V_MAX])
        return NULL;
    return "v_min < v_gate < v_max must hold; when you move one, move the others with it";
}

// `unit_rate` is the dV/dt, in mV/ms, of a bracket that equals 1.
static void derive_rates(double *p, double unit_rate) {
    const double severity = p[ISCHAEMIA], span = p[V_MAX] - p[V_MIN];
    const double rest_rise = ISCHAEMIA_REST_RISE_BELOW_GATE, peak_fall = ISCHAEMIA_PEAK_FALL;
    const double shrink = 1 - (rest_rise + peak_fall) * severity;
    // An ischaemic region rests above the threshold of its healthy neighbours, and would pace them
    // if it kept its rest firmly. So its current is weakened below that rest.
    const double excess = 2 * rest_rise * severity * p[TAU_OUT] / p[TAU_IN];
    p[BELOW_REST] = 1 / (1 + excess * excess);
    p[V_GATE] += rest_rise * severity * span - (1 - shrink) * (p[V_GATE] - p[V_MIN]);
    p[V_MIN] += rest_rise * severity * span;
    p[V_MAX] -= peak_fall * severity * span;
    p[PER_SPAN] = 1 / (p[V_MAX] - p[V_MIN]);
    p[INWARD] = shrink * unit_rate / (p[TAU_IN] * (1 + ISCHAEMIA_SLOWING * severity));
    p[OUTWARD] = shrink * unit_rate / p[TAU_OUT];
    p[OPENING] = 1 / p[TAU_OPEN];
    p[CLOSING] = 1 / (p[TAU_CLOSE] * (1 - ISCHAEMIA_SHORTENING * severity));
}

static void derive_scaled(double *p) {
    derive_rates(p, p[PER_CAPACITANCE]);
}

static void derive_published(double *p) {
    derive_rates(p, p[V_MAX] - p[V_MIN]);
}

static const char *caution_of_gate(const double *p) {
    if (p[V_GATE] > 0 && p[V_GATE] < 1 && p[V_MIN] < -10)
        return "v_gate is a potential in mV, but looks like a share of the span from v_min to "
               "v_max; the published 0.13 is -67 mV on a span from -80 to 20 mV";
    return NULL;
}

// The bounds lie between the values that are published for the two forms.
static const char *caution_scaled(const double *p, double capacitance) {
    const double s = 1 / (capacitance * (p[V_MAX] - p[V_MIN]));
    if ((p[TAU_IN] < 0.7 || p[TAU_OUT] < 13) && (s > 2 || s < 0.5))
        return "tau_in and tau_out look like the time constants that Mitchell and Schaeffer "
               "published, but mitchell_schaeffer multiplies them by C_m (v_max - v_min), which is "
               "0.1 for 1 uF/cm2 and 100 mV; for the published form, use the model "
               "mitchell_schaeffer_2003";
    return caution_of_gate(p);
}

static const char *caution_published(const double *p, double capacitance) {
    (void)capacitance;
    if (p[TAU_IN] > 3 && p[TAU_OUT] > 60)
        return "tau_in and tau_out look like the divisors of Fernandez and Zemzemi, but "
               "mitchell_schaeffer_2003 takes them as times; for their form, use the model "
               "mitchell_schaeffer";
    return caution_of_gate(p);
}

static CellState rest(const double *p) {
    return (CellState){.v = p[V_MIN], .y = {[W] = 1}};
}

static CellTraits traits(const double *p) {
    const double span = p[V_MAX] - p[V_MIN];
    // The current is steepest at the start of the plateau: its upper zero with the gate open.
    const double peak = (1 + sqrt(fmax(0, 1 - 4 * p[OUTWARD] / p[INWARD]))) / 2;
    const double steepest = (p[OUTWARD] + fmax(0, p[INWARD] * peak * (3 * peak - 2))) / span;
    return (CellTraits){.threshold = p[V_MIN] + span / 2,
                        .recovery = p[V_MIN] + span * peak / 10,
                        .low = p[V_MIN],
                        .high = p[V_MAX],
                        .step_limit = 2 / steepest,
                        .rise_time = CUBIC_RISE_TIME * span / p[INWARD],
                        .fastest_decay = fmax(p[OPENING], p[CLOSING])};
}

const CellModel cell_model_mitchell_schaeffer = {
    .name = "mitchell_schaeffer",
    .help = "An inward current, an outward current and one gate, which give a realistic beat at "
            "the least cost. The currents are scaled as by Fernandez and Zemzemi.",
    .parameters = scaled_parameters,
    .parameter_count = PARAMETERS,
    .state_names = (const char *const[STATES]){"w"},
    .state_count = STATES,
    .default_capacitance = 1e-3,
    .default_period = 1000,
    .kernels =
        &(const CellKernels){CELL_KERNELS, .has_ischaemia = true, .contradiction = contradiction,
                             .derive = derive_scaled, .rest = rest, .traits = traits},
    .caution = caution_scaled,
};

const CellModel cell_model_mitchell_schaeffer_2003 = {
    .name = "mitchell_schaeffer_2003",
    .help = "The model of Mitchell and Schaeffer as published in 2003, with its constants. All "
            "four taus are times, whatever the capacitance.",
    .parameters = published_parameters,
    .parameter_count = PARAMETERS,
    .state_names = (const char *const[STATES]){"w"},
    .state_count = STATES,
    .default_capacitance = 1e-3,
    .default_period = 1000,
    .kernels =
        &(const CellKernels){CELL_KERNELS, .has_ischaemia = true, .contradiction = contradiction,
                             .derive = derive_published, .rest = rest, .traits = traits},
    .caution = caution_published,
};
