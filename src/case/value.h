// A formula with its unit, from text to a field or a number.
#pragma once

#include "formula/field.h"

// A constant is checked against its range here, and any other field where it is sampled.
Status value_parse(Scope *scope, const Quantity *quantity, const char *text, Field *field);
// A number outside a case, such as "0.5 ms" on the command line.
Status value_number(const Quantity *quantity, const char *text, Report *report, double *number);

// Where the unit starts in a value; its end if it has none.
const char *value_unit(Scope *scope, const char *text);
// What takes a number in `unit` to the program's units.
Status value_unit_factor(Scope *scope, const Quantity *quantity, const char *unit, double *factor);
