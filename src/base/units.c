// A unit is a product of symbols, each with a prefix and a power. It is reduced to one factor and
// the powers of the base dimensions, so that any spelling of any unit can be converted and checked.
#include "base/units.h"

#include "base/text.h"

#include <string.h>

static const struct {
    const char *unit, *description;
    int powers[BASE_DIMENSIONS];
} dimensions[] = {
    [DIMENSION_NONE] = {"", "a plain number", {0}},
    [DIMENSION_LENGTH] = {"cm", "a length, such as mm or cm", {1}},
    [DIMENSION_PER_LENGTH] = {"1/cm", "an inverse length, such as 1/cm or 1/mm", {-1}},
    [DIMENSION_TIME] = {"ms", "a time, such as ms or s", {0, 1}},
    [DIMENSION_RATE] = {"1/ms", "a rate, such as 1/ms or Hz", {0, -1}},
    [DIMENSION_VELOCITY] = {"cm/ms", "a velocity, such as m/s or cm/s", {1, -1}},
    [DIMENSION_VOLTAGE] = {"mV", "a voltage, such as mV", {0, 0, 1}},
    [DIMENSION_CONDUCTIVITY] = {"S/cm", "a conductivity, such as mS/cm or S/m", {-1, 0, -1, 1}},
    [DIMENSION_CAPACITANCE] = {"mF/cm2", "a capacitance per area, such as uF/cm2", {-2, 1, -1, 1}},
    [DIMENSION_MEMBRANE_RESISTANCE] = {"Ohm cm2",
                                       "a resistance times area, such as kOhm cm2",
                                       {2, 0, 1, -1}},
    [DIMENSION_CURRENT_PER_AREA] = {"mA/cm2", "a current per area, such as uA/cm2", {-2, 0, 0, 1}},
    [DIMENSION_CURRENT_PER_VOLUME] = {"mA/cm3",
                                      "a current per volume, such as uA/cm3",
                                      {-3, 0, 0, 1}},
    [DIMENSION_ANGLE] = {"deg", "an angle, such as deg or rad", {0, 0, 0, 0, 1}},
};

typedef struct {
    const char *sign;     // "V", whose letter case matters; or NULL
    const char *words[3]; // "volt", in any letter case, and with or without a plural s
    int decade;           // kept apart from the factor, so that equal units have equal factors
    int powers[BASE_DIMENSIONS];
    double factor; // 0 for a power of ten
} UnitSymbol;

static const UnitSymbol symbols[] = {
    {"m", {"metre", "meter"}, 2, {1}, 0},
    {NULL, {"micron"}, -4, {1}, 0},
    {NULL, {"inch", "inches"}, 0, {1}, 2.54},
    {"s", {"second", "sec"}, 3, {0, 1}, 0},
    {NULL, {"minute", "min"}, 4, {0, 1}, 6},
    {"Hz", {"hertz"}, -3, {0, -1}, 0},
    {"V", {"volt"}, 3, {0, 0, 1}, 0},
    {"A", {"ampere", "amp"}, 3, {0, 0, 0, 1}, 0},
    {"S", {"siemens"}, 0, {0, 0, -1, 1}, 0},
    {"F", {"farad"}, 3, {0, 1, -1, 1}, 0},
    {"\u03a9", {"ohm"}, 0, {0, 0, 1, -1}, 0},
    {"\u2126", {NULL}, 0, {0, 0, 1, -1}, 0},
    {"°", {"degree", "deg"}, 0, {0, 0, 0, 0, 1}, 0},
    {NULL, {"radian", "rad"}, 0, {0, 0, 0, 0, 1}, 180 / M_PI},
    {"%", {"percent"}, -2, {0}, 0},
};

typedef struct {
    const char *sign, *word; // either may be NULL
    int decade;
} UnitPrefix;

static const UnitPrefix prefixes[] = {
    {"", NULL, 0},        {"m", "milli", -3},   {"c", "centi", -2}, {"u", "micro", -6},
    {"\u00b5", NULL, -6}, {"\u03bc", NULL, -6}, {"n", "nano", -9},  {"p", "pico", -12},
    {"d", "deci", -1},    {"k", "kilo", 3},     {"M", "mega", 6},   {"G", "giga", 9}};

// Where letter case is ignored, s and S are told apart by trying each.
typedef enum { CASE_EXACT, CASE_ANY_SECONDS, CASE_ANY_SIEMENS } UnitSpelling;

// Moves past `word` if the text starts with it. No text starts with NULL.
static bool skip(const char **text, const char *word, UnitSpelling spelling) {
    if (!word || !(spelling == CASE_EXACT ? strncmp(*text, word, strlen(word)) == 0
                                          : text_starts_with(*text, word)))
        return false;
    *text += strlen(word);
    return true;
}

static bool skip_word(const char **text, const char *word) {
    return skip(text, word, CASE_ANY_SECONDS);
}

// Where the longest spelling of the symbol ends; `text` itself if it starts with none.
static const char *symbol_end(const char *text, const UnitSymbol *symbol, UnitSpelling spelling) {
    const char *longest = text;
    const char *excluded = spelling == CASE_ANY_SECONDS   ? "S"
                           : spelling == CASE_ANY_SIEMENS ? "s"
                                                          : "";
    if (symbol->sign && strcmp(symbol->sign, excluded) != 0)
        skip(&longest, symbol->sign, spelling);
    for (const char *const *word = symbol->words; *word; word++) {
        const char *end = text;
        if (!skip_word(&end, *word))
            continue;
        skip_word(&end, "s");
        longest = end > longest ? end : longest;
    }
    return longest;
}

// Takes the longest prefixed symbol that the text starts with.
static bool read_symbol(const char **text, UnitSpelling spelling, UnitSymbol *found) {
    const char *start = *text;
    for (const UnitPrefix *prefix = prefixes; prefix < prefixes + LENGTH(prefixes); prefix++) {
        const char *stem = start;
        if (skip_word(&stem, prefix->word))
            stem += *stem == '-' || *stem == ' ';
        else if (!skip(&stem, prefix->sign, spelling))
            continue;
        for (const UnitSymbol *symbol = symbols; symbol < symbols + LENGTH(symbols); symbol++) {
            // Only resistances are ever that large: MS/cm and MV are slips of the shift key.
            if (prefix->decade > 3 && (spelling != CASE_EXACT || symbol->powers[3] >= 0))
                continue;
            const char *end = symbol_end(stem, symbol, spelling);
            if (end == stem || end <= *text)
                continue;
            *text = end;
            *found = *symbol;
            found->decade += prefix->decade;
        }
    }
    return *text > start;
}

// Gives 1 where no power is written, and 0 for one that cannot be read.
static int read_power(const char **text) {
    static const char *const digits[][2] = {{"1", "¹"}, {"2", "²"}, {"3", "³"}};
    const bool raised = skip(text, "^", CASE_EXACT) || skip(text, "**", CASE_EXACT);
    const bool negative = skip(text, "-", CASE_EXACT) || skip(text, "⁻", CASE_EXACT);
    for (int i = 0; i < LENGTH(digits); i++)
        if (skip(text, digits[i][0], CASE_EXACT) || skip(text, digits[i][1], CASE_EXACT))
            return negative ? -(i + 1) : i + 1;
    return raised || negative ? 0 : 1;
}

// Moves past the operator or the space between two symbols, and gives the sign of the next power.
// A slash divides by the next symbol or bracket only.
static bool read_operator(const char **text, int *bracket_sign, int *sign) {
    const char *start = *text;
    *text += strspn(*text, " \t");
    if (*bracket_sign && skip(text, ")", CASE_EXACT))
        *bracket_sign = 0;
    *text += strspn(*text, " \t");
    *sign = *bracket_sign ? *bracket_sign : 1;
    if (skip(text, "/", CASE_EXACT) || skip_word(text, "per "))
        *sign = -*sign;
    else if (!skip(text, "*", CASE_EXACT) && !skip(text, ".", CASE_EXACT))
        skip(text, "·", CASE_EXACT);
    *text += strspn(*text, " \t");
    if (!*bracket_sign && skip(text, "(", CASE_EXACT))
        *bracket_sign = *sign;
    return *text > start;
}

static bool parse(const char *text, UnitSpelling spelling, Unit *unit) {
    *unit = (Unit){.factor = 1};
    if (strlen(text) > LONGEST_UNIT)
        return false;
    if (text[0] == '1' && text[1 + strspn(text + 1, " ")] == '/')
        text++;
    int decade = 0, bracket_sign = 0, sign;
    read_operator(&text, &bracket_sign, &sign);
    for (bool more = true; more;) {
        UnitSymbol symbol = {0};
        const int power = read_symbol(&text, spelling, &symbol) ? sign * read_power(&text) : 0;
        if (power == 0)
            return false;
        decade += power * symbol.decade;
        unit->factor *= symbol.factor > 0 ? pow(symbol.factor, power) : 1;
        for (int i = 0; i < BASE_DIMENSIONS; i++)
            unit->powers[i] += power * symbol.powers[i];
        if (*text && !read_operator(&text, &bracket_sign, &sign))
            return false;
        more = *text || text[-1] == '/' || text[-1] == '*';
    }
    unit->factor *= pow(10, decade);
    return bracket_sign == 0;
}

bool unit_parse(const char *text, Unit *unit) {
    return parse(text, CASE_EXACT, unit);
}

bool unit_parse_any_case(const char *text, Dimension dimension, Unit *unit) {
    return (parse(text, CASE_ANY_SECONDS, unit) && unit_measures(*unit, dimension)) ||
           (parse(text, CASE_ANY_SIEMENS, unit) && unit_measures(*unit, dimension));
}

bool unit_factor(const char *text, Dimension dimension, double *factor) {
    Unit unit;
    if (!(unit_parse(text, &unit) && unit_measures(unit, dimension)) &&
        !unit_parse_any_case(text, dimension, &unit))
        return false;
    *factor = unit.factor;
    return true;
}

bool unit_is_known(const char *text) {
    Unit unit;
    return unit_parse(text, &unit) || parse(text, CASE_ANY_SECONDS, &unit);
}

bool unit_measures(Unit unit, Dimension dimension) {
    return memcmp(unit.powers, dimensions[dimension].powers, sizeof unit.powers) == 0;
}

const char *dimension_unit(Dimension dimension) {
    return dimensions[dimension].unit;
}

const char *dimension_description(Dimension dimension) {
    return dimensions[dimension].description;
}
