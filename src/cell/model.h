// What an ionic model tells the rest of the program. Its units are ms, mV, mA/cm2 and mF/cm2.
#pragma once

#include "base/quantity.h"

enum { MAX_CELL_PARAMETERS = 24, MAX_CELL_STATES = 24 };

typedef struct {
    const char *name;
    const char *help;
    Dimension dimension;
    Range range;
    double default_value;       // or NAN if the user must give one
    const char *const *choices; // for a word, whose value is its position here; ends in NULL
} CellParameter;

typedef struct {
    const char *name;
    const char *help;
    const CellParameter *parameters;
    int parameter_count;
    const char *const *state_names; // without V
    int state_count;
    double default_capacitance, default_period; // of `ecgsim cell`
    const struct CellKernels *kernels;          // see kernels.h
    // Optional. Returns a warning if the parameters look like those of a publication in which they
    // mean something else, or NULL. The text is static.
    const char *(*caution)(const double *parameters, double capacitance);
} CellModel;

// Ends in NULL.
extern const CellModel *const cell_models[];
// NULL if there is none of that name.
const CellModel *cell_model_named(const char *name);
