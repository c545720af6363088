// Parses a value of a case, which is a formula followed by an optional unit, into a field or a
// number in the program's units. Fields live in the scope's arena. No call is collective.
#pragma once

#include "formula/field.h"

// A constant is checked against its range here, and any other field where it is sampled.
Status value_parse(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                   Field *field);
// Parses a number outside a case, such as "0.5 ms" on the command line.
Status value_number(const QuantitySpec *quantity, const char *text, Report *report, double *number);

// Returns the part of the text that is the unit. It is empty if the value has none.
const char *value_unit(FormulaScope *scope, const char *text);
// Gives the factor from `unit` to the program's units. Refuses a unit of the wrong dimension.
Status value_unit_factor(FormulaScope *scope, const QuantitySpec *quantity, const char *unit,
                         double *factor);
