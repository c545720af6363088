// The dimensions and ranges of physical quantities. The program computes in cm, ms, mV, mA, S and
// mF, and a number that is written without a unit is in those units.
#pragma once

#include "base/types.h"

typedef enum {
    DIMENSION_NONE,
    DIMENSION_LENGTH,              // cm
    DIMENSION_PER_LENGTH,          // 1/cm
    DIMENSION_TIME,                // ms
    DIMENSION_RATE,                // 1/ms
    DIMENSION_VELOCITY,            // cm/ms
    DIMENSION_VOLTAGE,             // mV
    DIMENSION_CONDUCTIVITY,        // S/cm
    DIMENSION_CAPACITANCE,         // mF/cm2
    DIMENSION_MEMBRANE_RESISTANCE, // Ohm cm2
    DIMENSION_CURRENT_PER_AREA,    // mA/cm2
    DIMENSION_CURRENT_PER_VOLUME,  // mA/cm3
    DIMENSION_ANGLE,               // degrees
} Dimension;

// Every range excludes infinity and NaN.
typedef enum { RANGE_ANY, RANGE_POSITIVE, RANGE_NOT_NEGATIVE, RANGE_FRACTION } Range;

bool range_holds(Range range, double value);
// For messages: "positive", or "from 0 to 1".
const char *range_description(Range range);
