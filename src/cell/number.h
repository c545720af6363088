// Arithmetic for cell models. The real exp and log here have no branches and no calls, so that the
// compiler can vectorise the loops that use them; docs/architecture.md compares them with SLEEF.
// The complex functions serve the complex step, f(x + ih) = f(x) + ih f'(x), which is exact to
// rounding when h is tiny (Squire and Trapp, SIAM Review 40, 1998). They hold only for such steps.
#pragma once

#include "base/simd.h"

#include <complex.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

typedef double complex Complex;

#define COMPLEX_STEP 1e-30

KERNEL Complex complex_of(double real, double imaginary) {
    const double parts[2] = {real, imaginary};
    Complex z;
    memcpy(&z, parts, sizeof z);
    return z;
}

KERNEL uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

KERNEL double from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

// (exp(x) - 1) / x, to round-off for |x| <= 1/8.
KERNEL double exp_ratio_series(double x) {
    const double x2 = x * x, x4 = x2 * x2;
    const double low = 1 + x * (1. / 2) + x2 * (1. / 6 + x * (1. / 24));
    const double middle = 1. / 120 + x * (1. / 720) + x2 * (1. / 5040 + x * (1. / 40320));
    return low + x4 * (middle + x4 * (1. / 362880 + x * (1. / 3628800)));
}

// Within 1e-15 of exp(x), relatively, for |x| < 700, and constant beyond.
KERNEL double real_exp(double x) {
    const double rounder = 0x1.8p52; // adding it leaves the nearest integer in the low bits
    const double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;
    x = x < -700 ? -700 : x;
    x = x > 700 ? 700 : x;
    const double shifted = x * M_LOG2E + rounder, n = shifted - rounder;
    const double r = x - n * ln2_high - n * ln2_low, r2 = r * r, r4 = r2 * r2;
    const double tail = r4 * r4 * r2 * (1. / 39916800 + r * (1. / 479001600));
    return (1 + r * (exp_ratio_series(r) + tail)) * from_bits((bits_of(shifted) + 1023) << 52);
}

// Within 1e-15 of log(x), relatively, for positive normal x; not a number for x <= 0.
KERNEL double real_log(double x) {
    // x = 2^n m, with m between sqrt(1/2) and sqrt(2).
    const uint64_t biased = (bits_of(x) + (bits_of(1) - bits_of(M_SQRT1_2))) >> 52;
    const double n = from_bits(biased | bits_of(0x1p52)) - (0x1p52 + 1023);
    const double m = from_bits(bits_of(x) - ((biased - 1023) << 52));
    const double s = (m - 1) / (m + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
    const double low = 2 + z * (2. / 3) + z2 * (2. / 5 + z * (2. / 7));
    const double middle = 2. / 9 + z * (2. / 11) + z2 * (2. / 13 + z * (2. / 15));
    const double series = low + z4 * (middle + z4 * (2. / 17 + z * (2. / 19)));
    return (x > 0 ? n : NAN) * M_LN2 + s * series;
}

KERNEL Complex complex_exp(Complex z) {
    const double value = exp(creal(z));
    return complex_of(value, value * cimag(z));
}

KERNEL Complex complex_log(Complex z) {
    return complex_of(log(creal(z)), cimag(z) / creal(z));
}

KERNEL Complex complex_sqrt(Complex z) {
    const double root = sqrt(creal(z));
    return complex_of(root, cimag(z) / (2 * root));
}

KERNEL Complex complex_inverse(Complex z) {
    const double inverse = 1 / creal(z);
    return complex_of(inverse, -cimag(z) * inverse * inverse);
}

KERNEL double real_inverse(double x) {
    return 1 / x;
}

#define EXP(x) _Generic((x), Complex : complex_exp, default : real_exp)(x)
#define LOG(x) _Generic((x), Complex : complex_log, default : real_log)(x)
#define SQRT(x) _Generic((x), Complex : complex_sqrt, default : sqrt)(x)
// Much quicker than a complex division.
#define INVERSE(x) _Generic((x), Complex : complex_inverse, default : real_inverse)(x)
