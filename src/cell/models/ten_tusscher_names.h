// The names that the files of ten_tusscher_2006 share.
#pragma once

#include "cell/kernels.h"

typedef enum { TYPE_EPI, TYPE_MID, TYPE_ENDO, TYPES } CellType;

// `derive` turns each scale factor into the conductance itself.
enum {
    TYPE,
    G_NA,
    G_CAL,
    G_TO,
    G_KR,
    G_KS,
    G_K1,
    G_NAK,
    G_NACA,
    G_PCA,
    G_PK,
    G_BNA,
    G_BCA,
    G_UP,
    G_REL,
    K_O,
    PARAMETERS
};
enum { G_KATP = PARAMETERS, PER_K_O, PER_K_O_KS };

// The gates up to S depend on V alone.
enum {
    M,
    H,
    J,
    D,
    F,
    F2,
    XR1,
    XR2,
    XS,
    R,
    S,
    FCASS,
    R_PRIME,
    CA_I,
    CA_SS,
    CA_SR,
    NA_I,
    K_I,
    STATES
};
enum { VOLTAGE_GATES = S + 1 };

// Everything that depends on V alone: drive and decay of each gate, then factors of the currents.
enum {
    S_ENDO = VOLTAGE_GATES,
    TERM_DRIVE = 0,
    TERM_DECAY = S_ENDO + 1,
    TERM_CAL_OUT = 2 * TERM_DECAY,
    TERM_CAL_IN,
    TERM_NAK,
    TERM_NACA_OUT,
    TERM_NACA_IN,
    TERM_PK,
    TERMS
};

CellRatesKernel ten_tusscher_rates;
const struct CellTables *ten_tusscher_tabulate(Arena *arena);
