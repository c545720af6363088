// The norms in which a solution's error is given, and their integration.
#pragma once

#include "norms/solution_copy.h"

typedef enum {
    ERROR_VM,      // L2
    ERROR_GRAD_UE, // L2 of sigma_e grad u_e
    ERROR_GRAD_UT, // L2 of sigma_T grad u_T
    ERROR_UE,      // L2, as are the next two; up to a constant where the potential floats
    ERROR_UI,      // u_i is V_m + u_e
    ERROR_UT,
    ERROR_ENERGY_VM, // the root of the integral of grad . sigma_i grad
    ERROR_ENERGY_UE, // with sigma_e
    ERROR_ENERGY_UI, // with sigma_i
    ERROR_KINDS,
} ErrorKind;

typedef struct {
    const char *name;  // "grad_ue"
    const char *title; // of a chart
} ErrorName;

extern const ErrorName error_names[ERROR_KINDS];

// NAN where there is nothing to measure, or to measure from.
typedef struct {
    double norms[ERROR_KINDS];
} ErrorNorms;

// This rank's share of the integrals. It starts as zeros.
typedef struct {
    double volumes[2]; // of the heart and the torso
    // For a potential, these are its mean and the squares about the mean. A large constant offset
    // then costs no digits.
    double means[ERROR_KINDS], squares[ERROR_KINDS];
} ErrorIntegrals;

// Adds a point that stands for `volume`, in one of the elements, where a and b should
// agree.
void error_integrals_add(ErrorIntegrals *integrals, Domain domain,
                         const ElementPolynomials *polynomials, Index element, double volume,
                         const PointValues *a, const PointValues *b);
// If the potentials float, the mean error of u over the heart is taken off. Collective.
ErrorNorms error_integrals_norms(const Comm *comm, const ErrorIntegrals *integrals, bool floats);
ErrorNorms errors_unknown(void);
