// A value from the case file that may vary in space and time.
#pragma once

#include "formula/formula.h"

typedef struct {
    bool given;       // false for a default
    Formula *formula; // NULL for a constant
    double factor;    // the constant, or what takes the formula to the program's units
    bool varies_in_space, varies_in_time;
    Range range;
    const char *name; // "heart.sigma_i"
    InputLocation origin;
} Field;

// In the program's units, and unchecked.
double field_value(const Field *field, const Coordinates *place, double time);
// Refuses a value that is not finite or is out of range, and names the place. Not collective.
Status field_sample(const Field *field, const Coordinates *places, Index count, double time,
                    Report *report, double *values);
// Continues `sum` over some fields. Fields with the same checksum have the same values.
Checksum field_checksum(Checksum sum, const Field *fields, int count);
