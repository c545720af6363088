// The equations of ten Tusscher and Panfilov (2006), in ms, mV, mmol/l and pA/pF. A gate x follows
// dx/dt = (x_inf(V) - x) / tau_x(V). A channel carries g (its gates) (V - E), where E is the Nernst
// potential of its ion. Calcium moves between the cytosol (ca_i), the subspace under the membrane
// (ca_ss) and the sarcoplasmic reticulum (ca_sr), and its buffers are always in equilibrium.
//
// The numbers are complex, for derivatives, unless a file defines REAL_EQUATIONS first.
#pragma once

#include "cell/models/ten_tusscher_names.h"

#ifdef REAL_EQUATIONS
typedef double Number;
#else
typedef Complex Number;
#endif

#define FARADAY 96485.3415
#define RT_OVER_F (8314.472 * 310 / FARADAY)
#define NA_O 140.0
#define CA_O 2.0
#define CYTOSOL 0.016404 // volumes
#define RETICULUM 0.001094
#define SUBSPACE 0.00005468
#define TO_FLUX (0.185 / (CYTOSOL * FARADAY)) // from a current to a rate in the cytosol

KERNEL Number square(Number x) {
    return x * x;
}

// Passes from 1 to 0 as V rises through `half`, or the other way for a negative width.
KERNEL Number sigmoid(Number v, double half, double width) {
    return INVERSE(1 + EXP((v - half) * (1 / width)));
}

KERNEL Number bell(Number v, double centre, double spread) {
    return EXP(square(v - centre) * (-1 / spread));
}

KERNEL void set_gate(Number *terms, int gate, Number steady, Number tau) {
    terms[TERM_DECAY + gate] = INVERSE(tau);
    terms[TERM_DRIVE + gate] = steady * terms[TERM_DECAY + gate];
}

static inline void sodium_gates(Number v, double v_switch, Number *terms) {
    set_gate(terms, M, square(sigmoid(v, -56.86, -9.03)),
             0.1 * sigmoid(v, -60, -5) * (sigmoid(v, -35, 5) + sigmoid(v, 50, 200)));
    Number h_rate, j_rate; // alpha + beta
    if (v_switch < -40) {
        h_rate = 0.057 * EXP(-(v + 80) / 6.8) + 2.7 * EXP(0.079 * v) + 310000 * EXP(0.3485 * v);
        j_rate = -(25428 * EXP(0.2444 * v) + 6.948e-6 * EXP(-0.04391 * v)) * (v + 37.78) *
                     sigmoid(v, -79.23, 1 / 0.311) +
                 0.02424 * EXP(-0.01052 * v) * sigmoid(v, -40.14, -1 / 0.1378);
    } else {
        h_rate = 0.77 / 0.13 * sigmoid(v, -10.66, -11.1);
        j_rate = 0.6 * EXP(0.057 * v) * sigmoid(v, -32, -10);
    }
    const Number available = square(sigmoid(v, -71.55, 7.43));
    set_gate(terms, H, available, INVERSE(h_rate));
    set_gate(terms, J, available, INVERSE(j_rate));
}

static inline void calcium_gates(Number v, Number *terms) {
    set_gate(terms, D, sigmoid(v, -8, -7.5),
             (1.4 * sigmoid(v, -35, -13) + 0.25) * 1.4 * sigmoid(v, -5, 5) + sigmoid(v, 50, -20));
    const Number recovery = sigmoid(v, -30, 10);
    set_gate(terms, F, sigmoid(v, -20, 7),
             1102.5 * bell(v, -27, 225) + 200 * sigmoid(v, 13, -10) + 180 * recovery + 20);
    set_gate(terms, F2, 0.67 * sigmoid(v, -35, 7) + 0.33,
             562 * bell(v, -27, 240) + 31 * sigmoid(v, 25, -10) + 80 * recovery);
}

static inline void potassium_gates(Number v, Number *terms) {
    set_gate(terms, XR1, sigmoid(v, -26, -7),
             450 * sigmoid(v, -45, -10) * 6 * sigmoid(v, -30, 11.5));
    set_gate(terms, XR2, sigmoid(v, -88, 24), 3 * sigmoid(v, -60, -20) * 1.12 * sigmoid(v, 60, 20));
    set_gate(terms, XS, sigmoid(v, -5, -14),
             1400 * SQRT(sigmoid(v, 5, -6)) * sigmoid(v, 35, 15) + 80);
    set_gate(terms, R, sigmoid(v, 20, -6), 9.5 * bell(v, -40, 1800) + 0.8);
    set_gate(terms, S, sigmoid(v, -20, 5), 85 * bell(v, -45, 320) + 5 * sigmoid(v, 20, 5) + 3);
    set_gate(terms, S_ENDO, sigmoid(v, -28, 5), 1000 * bell(v, -67, 1000) + 8);
}

static inline void current_factors(Number v, Number *terms) {
    // The Goldman-Hodgkin-Katz flux is 0/0 at 15 mV, where its series takes over.
    const Number z = (v - 15) * (2 / RT_OVER_F), growth = EXP(z);
    const Number flux = fabs(creal(z)) < 1e-3 ? 1 - z / 2 + z * z / 12 : z * INVERSE(growth - 1);
    terms[TERM_CAL_OUT] = 2 * FARADAY * flux * 0.25 * growth;
    terms[TERM_CAL_IN] = 2 * FARADAY * flux * CA_O;

    const Number u = v / RT_OVER_F;
    terms[TERM_NAK] = INVERSE(1 + 0.1245 * EXP(-0.1 * u) + 0.0353 * EXP(-u));
    const Number inward = EXP(-0.65 * u);
    const double sodium_cubed = NA_O * NA_O * NA_O;
    const Number saturation =
        INVERSE((87.5 * 87.5 * 87.5 + sodium_cubed) * (1.38 + CA_O) * (1 + 0.1 * inward));
    terms[TERM_NACA_OUT] = saturation * EXP(0.35 * u) * CA_O;
    terms[TERM_NACA_IN] = saturation * inward * sodium_cubed * 2.5;
    terms[TERM_PK] = sigmoid(v, 25, -5.98);
}

static inline void voltage_terms(Number v, double v_switch, Number *terms) {
    sodium_gates(v, v_switch, terms);
    calcium_gates(v, terms);
    potassium_gates(v, terms);
    current_factors(v, terms);
}

typedef struct {
    Number sodium, potassium, calcium; // all that each ion carries, but for the L-type current
    Number l_type;
    Number conductance;
} IonicCurrents;

// alpha / (alpha + beta) of the inward rectifier, over one denominator.
KERNEL Number rectifier_open(Number driving) {
    const Number e = EXP(0.02 * driving), e2 = e * e, e5 = e2 * e2 * e;
    const Number e25 = square(square(e5)) * e5;
    const Number alpha = 0.1 * (1 + e25);
    const Number beta =
        (3 * EXP(0.0002 * (driving + 100)) + e5 * exp(-1.0)) * e25 * (1 + e2 * e * exp(-12.0));
    return alpha * INVERSE(alpha + beta);
}

KERNEL IonicCurrents membrane_currents(const double *p, Number v, const Number *y,
                                       const Number *terms) {
    const Number v_na = v + RT_OVER_F * LOG(y[NA_I] * (1 / NA_O));
    const Number v_k = v + RT_OVER_F * LOG(y[K_I] * p[PER_K_O]);
    const Number v_ks = v + RT_OVER_F * LOG((y[K_I] + 0.03 * y[NA_I]) * p[PER_K_O_KS]);
    const Number v_ca = v + RT_OVER_F / 2 * LOG(y[CA_I] * (1 / CA_O));

    const Number g_na = p[G_NA] * square(y[M]) * y[M] * y[H] * y[J] + p[G_BNA];
    const Number g_k = p[G_K1] * rectifier_open(v_k) + p[G_TO] * y[R] * y[S] +
                       p[G_KR] * y[XR1] * y[XR2] + p[G_PK] * terms[TERM_PK] + p[G_KATP];
    const Number g_ks = p[G_KS] * square(y[XS]);
    const Number g_cal = p[G_CAL] * y[D] * y[F] * y[F2] * y[FCASS];
    const Number nak = p[G_NAK] * terms[TERM_NAK] * y[NA_I] * INVERSE(y[NA_I] + 40);
    const Number naca = p[G_NACA] * (terms[TERM_NACA_OUT] * square(y[NA_I]) * y[NA_I] -
                                     terms[TERM_NACA_IN] * y[CA_I]);
    const Number pump = p[G_PCA] * y[CA_I] * INVERSE(y[CA_I] + 0.0005);
    return (IonicCurrents){.sodium = g_na * v_na + 3 * (nak + naca),
                           .potassium = g_k * v_k + g_ks * v_ks - 2 * nak,
                           .calcium = p[G_BCA] * v_ca + pump - 2 * naca,
                           .l_type = g_cal * (terms[TERM_CAL_OUT] * y[CA_SS] - terms[TERM_CAL_IN]),
                           .conductance = g_na + g_k + g_ks + p[G_BCA]};
}

// The part of a flux of calcium that its buffer leaves free.
KERNEL Number unbuffered(Number calcium, double buffer, double affinity) {
    const Number free = square(calcium + affinity);
    return free * INVERSE(free + buffer * affinity);
}

KERNEL void calcium_rates(const double *p, const Number *y, const IonicCurrents *currents,
                          Number *drive, Number *decay) {
    const Number ss2 = square(y[CA_SS]), sr2 = square(y[CA_SR]), i2 = square(y[CA_I]);
    const Number bound = 1 + 400 * ss2, per_time = INVERSE(80 + 2 * bound);
    drive[FCASS] = (0.6 + 0.4 * bound) * per_time;
    decay[FCASS] = bound * per_time;

    const Number k_casr = 2.5 - 1.5 * sr2 * INVERSE(sr2 + 1.5 * 1.5);
    drive[R_PRIME] = 0.005;
    decay[R_PRIME] = 0.005 + 0.045 * k_casr * y[CA_SS];

    const Number release = p[G_REL] * y[R_PRIME] * 0.15 * ss2 * INVERSE(0.06 * k_casr + 0.15 * ss2);
    const Number uptake = p[G_UP] * i2 * INVERSE(i2 + 0.00025 * 0.00025);
    const Number leak = 0.00036 * (y[CA_SR] - y[CA_I]);
    const double transfer = 0.0038;
    drive[CA_I] = unbuffered(y[CA_I], 0.2, 0.001) *
                  ((leak - uptake) * (RETICULUM / CYTOSOL) + transfer * (y[CA_SS] - y[CA_I]) -
                   currents->calcium * (TO_FLUX / 2));
    drive[CA_SR] =
        unbuffered(y[CA_SR], 10, 0.3) * (uptake - leak - release * (y[CA_SR] - y[CA_SS]));
    decay[CA_I] = decay[CA_SR] = 0;

    const Number free = unbuffered(y[CA_SS], 0.4, 0.00025) * (1 / SUBSPACE);
    drive[CA_SS] = free * (release * RETICULUM * y[CA_SR] + transfer * CYTOSOL * y[CA_I] -
                           currents->l_type * (TO_FLUX * CYTOSOL / 2));
    decay[CA_SS] = free * (release * RETICULUM + transfer * CYTOSOL);
}

// Fills in the rates of all that is not a voltage gate, and gives the current.
KERNEL Number ion_rates(const double *p, Number v, const Number *y, const Number *terms,
                        Number *drive, Number *decay, Number *conductance) {
    const IonicCurrents currents = membrane_currents(p, v, y, terms);
    calcium_rates(p, y, &currents, drive, decay);
    drive[NA_I] = -TO_FLUX * currents.sodium;
    drive[K_I] = -TO_FLUX * currents.potassium;
    decay[NA_I] = decay[K_I] = 0;
    *conductance = currents.conductance;
    return currents.sodium + currents.potassium + currents.calcium + currents.l_type;
}
