// Compiles and evaluates the formulas of a case; case/value.h deals with their units. muParser does
// the arithmetic, after a check that refuses what it would accept with an unintended meaning, such
// as 0 < x < 1. No call is collective.
#pragma once

#include "base/checksum.h"
#include "base/quantity.h"
#include "base/report.h"

// The variables of a formula at one point.
typedef struct {
    Vec3 position;              // in the mesh's unit
    double depth, height, side; // the ventricular coordinates, each from 0 to 1
} Coordinates;

typedef struct Formula Formula;

enum { LONGEST_FORMULA = 16000, DEEPEST_FORMULA = 100, LONGEST_NAME = 64 };

// What a formula may depend on.
typedef enum {
    VARIES_NOT = 0,
    VARIES_SPACE = 1,   // x, y, z
    VARIES_ANATOMY = 2, // depth, height, side
    VARIES_TIME = 4,    // t
    VARIES_IN_HEART = VARIES_SPACE | VARIES_ANATOMY,
} Dependence;

typedef struct {
    const char *name;
    double value;
    bool converted; // it was written with a unit, and its value is in the program's units
    bool used;
} FormulaConstant;

// What the formulas of one case share.
typedef struct {
    Arena *arena;
    Report *report;
    FormulaConstant *constants;
    int constant_count;
    bool has_anatomy;
    bool has_units; // some value that has been read was written with a unit
} FormulaScope;

// The setting that a formula gives the value of.
typedef struct {
    const char *name; // "heart.sigma_i"
    InputLocation origin;
    Dimension dimension;
    Range range;
    Dependence varies;
    const char *const *choices; // words that evaluate to their index in this list; or NULL
} QuantitySpec;

typedef struct {
    Formula *formula; // NULL for a constant, which is in `value`
    double value;
    Dependence varies;
    const char *converted_constant; // a constant with a unit that the formula uses, or NULL
} CompiledFormula;

// The formula lives in the scope's arena.
Status formula_compile(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                       CompiledFormula *compiled);
// `time` is in ms. With a NULL `place`, the formula keeps the one from its previous evaluation.
double formula_value(Formula *formula, const Coordinates *place, double time);
// The parts of the formula that depend on t and change only where it jumps; see formula/switches.h.
const CompiledFormula *formula_switches(const Formula *formula, int *count);
// Two formulas with the same checksum give the same values.
Checksum formula_checksum(const Formula *formula);

// Whether formulas know this name, in exactly this spelling.
bool formula_knows(FormulaScope *scope, const char *name);
// Lists for messages and help, such as "x, y, z, t".
const char *formula_variables(Arena *arena, Dependence varies);
const char *formula_functions(Arena *arena);
const char *formula_library_version(Arena *arena);
