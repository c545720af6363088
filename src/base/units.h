// Units as people type them: mS/cm, S m-1, µF/cm², 1/mm, kOhm cm^2, microvolts, metres per second.
// Case files, options, tables and WFDB headers all use this one table of units.
#pragma once

#include "base/quantity.h"

enum { BASE_DIMENSIONS = 5, LONGEST_UNIT = 60 };

typedef struct {
    double factor;               // to cm, ms, mV, mA, S, mF and degrees
    int powers[BASE_DIMENSIONS]; // of length, time, voltage, current and angle
} Unit;

// Letter case matters here, as in mS and ms, except in words such as "millivolts". Returns false if
// the text is no unit.
bool unit_parse(const char *text, Unit *unit);
// The unit of this dimension that the text would be in another letter case, if there is one.
bool unit_parse_any_case(const char *text, Dimension dimension, Unit *unit);
// Whether the unit has this dimension.
bool unit_measures(Unit unit, Dimension dimension);

// For headings, whose letter case is often lost: the factor from a unit of this dimension to the
// program's unit. Returns false, and leaves `factor` as it is, if the text is no such unit.
bool unit_factor(const char *text, Dimension dimension, double *factor);
// Whether the text is a unit of any dimension, in any letter case.
bool unit_is_known(const char *text);

// The program's unit for a dimension, such as "S/cm". It is "" for DIMENSION_NONE.
const char *dimension_unit(Dimension dimension);
// For messages: "a conductivity, such as mS/cm or S/m"
const char *dimension_description(Dimension dimension);
