// The human ventricular cell of ten Tusscher and Panfilov (Am. J. Physiol. Heart Circ. Physiol.
// 291, 2006), with the constants and initial states of its CellML description:
//
//     dV/dt = -(I_Na + I_CaL + I_to + I_Kr + I_Ks + I_K1 + I_NaK + I_NaCa + I_pCa + I_pK + I_bNa
//               + I_bCa + I_KATP).
//
// The currents are in pA/pF, so C_m does not change the action potential. I_KATP is not in the
// paper, and flows only in ischaemia; it has the form of Ferrero et al. (Circ. Res. 79, 1996).
// This file has the parameters and the resting state. ten_tusscher_equations.h has the currents,
// and ten_tusscher_fast.c the vector kernel.
#include "cell/ischaemia.h"
#include "cell/models/ten_tusscher_equations.h"

#define SCALE(name, what)                                                                          \
    { name, "A factor on " what ".", DIMENSION_NONE, RANGE_NOT_NEGATIVE, 1, NULL }

static const CellParameter parameters[PARAMETERS] = {
    [TYPE] = {"type", "The layer of the wall.", DIMENSION_NONE, RANGE_NOT_NEGATIVE, TYPE_EPI,
              (const char *const[]){
                  [TYPE_EPI] = "epi", [TYPE_MID] = "mid", [TYPE_ENDO] = "endo", NULL}},
    [G_NA] = SCALE("g_na_scale", "the fast sodium current"),
    [G_CAL] = SCALE("g_cal_scale", "the L-type calcium current"),
    [G_TO] = SCALE("g_to_scale", "the transient outward current"),
    [G_KR] = SCALE("g_kr_scale", "the rapid delayed rectifier (hERG)"),
    [G_KS] = SCALE("g_ks_scale", "the slow delayed rectifier"),
    [G_K1] = SCALE("g_k1_scale", "the inward rectifier"),
    [G_NAK] = SCALE("g_nak_scale", "the sodium-potassium pump"),
    [G_NACA] = SCALE("g_naca_scale", "the sodium-calcium exchanger"),
    [G_PCA] = SCALE("g_pca_scale", "the sarcolemmal calcium pump"),
    [G_PK] = SCALE("g_pk_scale", "the plateau potassium current"),
    [G_BNA] = SCALE("g_bna_scale", "the background sodium current"),
    [G_BCA] = SCALE("g_bca_scale", "the background calcium current"),
    [G_UP] = SCALE("g_up_scale", "calcium uptake into the reticulum (SERCA)"),
    [G_REL] = SCALE("g_rel_scale", "calcium release from the reticulum"),
    [K_O] = {"k_o", "The extracellular potassium, in mmol/l.", DIMENSION_NONE, RANGE_POSITIVE, 5.4,
             NULL},
};

static Complex equations(const double *p, Complex v, double v_switch, const Complex *y,
                         Complex *drive, Complex *decay) {
    Complex terms[TERMS], conductance;
    voltage_terms(v, v_switch, terms);
    for (int gate = 0; gate < VOLTAGE_GATES; gate++) {
        const int source = gate == S && p[TYPE] == TYPE_ENDO ? S_ENDO : gate;
        drive[gate] = terms[TERM_DRIVE + source];
        decay[gate] = terms[TERM_DECAY + source];
    }
    return ion_rates(p, v, y, terms, drive, decay, &conductance);
}

static const char *contradiction(const double *p) {
    if (p[TYPE] != TYPE_EPI && p[TYPE] != TYPE_MID && p[TYPE] != TYPE_ENDO)
        return "type must be epi, mid or endo";
    return p[K_O] >= 1 && p[K_O] <= 50 ? NULL : "k_o must lie between 1 and 50 mmol/l";
}

// The published conductance of I_Na, in nS/pF.
static const double PUBLISHED_G_NA = 14.838;

static void derive(double *p) {
    const double severity = p[ISCHAEMIA];
    p[K_O] += ISCHAEMIA_POTASSIUM_RISE * severity;
    const double potassium = p[K_O] / 5.4;
    p[PER_K_O] = 1 / p[K_O];
    p[PER_K_O_KS] = 1 / (p[K_O] + 0.03 * NA_O);
    p[G_KATP] = ISCHAEMIA_G_KATP * severity * pow(potassium, 0.24);
    p[G_NA] *= PUBLISHED_G_NA * (1 - ISCHAEMIA_ACID_BLOCK * severity);
    p[G_CAL] *= 3.98e-5 * (1 - ISCHAEMIA_ACID_BLOCK * severity);
    p[G_TO] *= p[TYPE] == TYPE_ENDO ? 0.073 : 0.294;
    p[G_KR] *= 0.153 * sqrt(potassium);
    p[G_KS] *= p[TYPE] == TYPE_MID ? 0.098 : 0.392;
    p[G_K1] *= 5.405 * sqrt(potassium);
    p[G_NAK] *= 2.724 * p[K_O] / (p[K_O] + 1);
    p[G_NACA] *= 1000;
    p[G_PCA] *= 0.1238;
    p[G_PK] *= 0.0146;
    p[G_BNA] *= 0.00029;
    p[G_BCA] *= 0.000592;
    p[G_UP] *= 0.006375;
    p[G_REL] *= 0.102;
}

// The published states between beats.
static const CellState published[TYPES] = {
    [TYPE_EPI] = {-85.23,
                  {0.00172, 0.7444, 0.7045, 3.373e-5, 0.7888, 0.9755, 0.00621, 0.4712, 0.0095,
                   2.42e-8, 0.999998, 0.9953, 0.9073, 0.000126, 0.00036, 3.64, 8.604, 136.89}},
    [TYPE_MID] = {-85.423,
                  {0.00165, 0.749, 0.6788, 3.288e-5, 0.7026, 0.9526, 0.0165, 0.473, 0.0174,
                   2.347e-8, 0.999998, 0.9942, 0.8978, 0.000153, 0.00042, 4.272, 10.132, 138.52}},
    [TYPE_ENDO] = {-86.709,
                   {0.00155, 0.7573, 0.7225, 3.164e-5, 0.8009, 0.9778, 0.00448, 0.476, 0.0087,
                    2.235e-8, 0.3212, 0.9948, 0.9068, 0.00013, 0.00036, 3.715, 10.355, 138.4}},
};

// Sets the fast gates to their steady state at V, and returns the current that then flows.
static Complex settled_current(const double *p, Complex v, CellState *rest) {
    Complex terms[TERMS], y[STATES], drive[STATES], decay[STATES], conductance;
    voltage_terms(v, creal(v), terms);
    for (int s = 0; s < STATES; s++) {
        const bool follows = s == M || s == H || s == J || s == D || s == XR2 || s == R;
        y[s] = follows ? terms[TERM_DRIVE + s] * INVERSE(terms[TERM_DECAY + s]) : rest->y[s];
        rest->y[s] = creal(y[s]);
    }
    return ion_rates(p, v, y, terms, drive, decay, &conductance);
}

static CellState rest(const double *p) {
    CellState state = published[(int)p[TYPE]];
    if (p[K_O] == parameters[K_O].default_value && p[ISCHAEMIA] == 0)
        return state;
    // Newton's method looks for zero current, starting at the reversal potential of potassium. With
    // little I_K1 there may be no rest near that, and the search stops.
    const double start = RT_OVER_F * log(p[K_O] / state.y[K_I]);
    state.v = start;
    for (int iteration = 0; iteration < 20; iteration++) {
        const Complex current = settled_current(p, complex_of(state.v, COMPLEX_STEP), &state);
        const double change = -creal(current) / cimag(current) * COMPLEX_STEP;
        if (!(cimag(current) > 0 && fabs(change) > 1e-9 && fabs(state.v + change - start) < 15))
            break;
        state.v += change;
    }
    return state;
}

// The levels are read from the action potentials of a healthy and of a severely ischaemic cell.
static CellTraits traits(const double *p) {
    const double low = rest(p).v, high = 40 - 30 * p[ISCHAEMIA];
    const double sodium = fmax(1, p[G_NA] / PUBLISHED_G_NA);
    return (CellTraits){.threshold = 0 - 20 * p[ISCHAEMIA],
                        .recovery = low + (high - low) / 10,
                        .low = low,
                        .high = high,
                        .step_limit = 0.25 / sodium,
                        .rise_time = 0.5,
                        .fastest_decay = 1300}; // of m, at rest
}

const CellModel cell_model_ten_tusscher_2006 = {
    .name = "ten_tusscher_2006",
    .help = "The human ventricular cell of ten Tusscher and Panfilov, with 12 currents.",
    .parameters = parameters,
    .parameter_count = PARAMETERS,
    .state_names =
        (const char *const[STATES]){"m", "h", "j", "d", "f", "f2", "xr1", "xr2", "xs", "r", "s",
                                    "fcass", "r_prime", "ca_i", "ca_ss", "ca_sr", "na_i", "k_i"},
    .state_count = STATES,
    .default_capacitance = 1e-3,
    .default_period = 1000,
    .kernels = &(const CellKernels){.has_ischaemia = true,
                                    .contradiction = contradiction,
                                    .derive = derive,
                                    .rest = rest,
                                    .traits = traits,
                                    .carrier = K_I,
                                    .carried_per_mv = TO_FLUX,
                                    .equations = equations,
                                    .rates = ten_tusscher_rates,
                                    .tabulate = ten_tusscher_tabulate},
};
