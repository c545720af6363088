#include "base/units.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_UNIT = 60 };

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
    const char *text;
    int decade; // kept apart from the factor, so that equal units have exactly equal factors
    int powers[BASE_DIMENSIONS];
    double factor; // 0 for a power of ten
} Symbol;

static const Symbol symbols[] = {
    {"m", 2, {1}, 0},
    {"s", 3, {0, 1}, 0},
    {"sec", 3, {0, 1}, 0},
    {"Hz", -3, {0, -1}, 0},
    {"V", 3, {0, 0, 1}, 0},
    {"A", 3, {0, 0, 0, 1}, 0},
    {"S", 0, {0, 0, -1, 1}, 0},
    {"F", 3, {0, 1, -1, 1}, 0},
    {"Ohm", 0, {0, 0, 1, -1}, 0},
    {"ohm", 0, {0, 0, 1, -1}, 0},
    {"\u03a9", 0, {0, 0, 1, -1}, 0},
    {"\u2126", 0, {0, 0, 1, -1}, 0},
    {"deg", 0, {0, 0, 0, 0, 1}, 0},
    {"degrees", 0, {0, 0, 0, 0, 1}, 0},
    {"°", 0, {0, 0, 0, 0, 1}, 0},
    {"rad", 0, {0, 0, 0, 0, 1}, 180 / M_PI},
    {"%", -2, {0}, 0},
};

static const struct {
    const char *text;
    int decade;
} prefixes[] = {{"", 0},   {"m", -3},  {"c", -2}, {"u", -6}, {"\u00b5", -6}, {"\u03bc", -6},
                {"n", -9}, {"p", -12}, {"d", -1}, {"k", 3},  {"M", 6},       {"G", 9}};

// In any case, s and S are told apart by trying each.
typedef enum { CASE_EXACT, CASE_ANY_SECONDS, CASE_ANY_SIEMENS } Spelling;

static bool skip(const char **text, const char *word, Spelling spelling) {
    const size_t length = strlen(word);
    if ((spelling == CASE_EXACT ? strncmp : strncasecmp)(*text, word, length) != 0)
        return false;
    *text += length;
    return true;
}

static bool may_join(int prefix_decade, const Symbol *symbol, Spelling spelling) {
    if (spelling != CASE_EXACT &&
        strcmp(symbol->text, spelling == CASE_ANY_SECONDS ? "S" : "s") == 0)
        return false;
    // Only resistances are ever that large: MS/cm and MV are slips of the shift key.
    return prefix_decade <= 3 || (spelling == CASE_EXACT && symbol->powers[3] < 0);
}

// Takes the longest prefixed symbol that the text starts with.
static bool read_symbol(const char **text, Spelling spelling, Symbol *found) {
    const char *start = *text;
    for (int p = 0; p < LENGTH(prefixes); p++)
        for (int s = 0; s < LENGTH(symbols); s++) {
            const char *end = start;
            if (!may_join(prefixes[p].decade, &symbols[s], spelling) ||
                !skip(&end, prefixes[p].text, spelling) || !skip(&end, symbols[s].text, spelling) ||
                end <= *text)
                continue;
            *text = end;
            *found = symbols[s];
            found->decade += prefixes[p].decade;
        }
    return *text > start;
}

// 0 if the power is broken.
static int read_power(const char **text) {
    static const char *const digits[][2] = {{"1", "¹"}, {"2", "²"}, {"3", "³"}};
    const bool raised = skip(text, "^", CASE_EXACT) || skip(text, "**", CASE_EXACT);
    const bool negative = skip(text, "-", CASE_EXACT) || skip(text, "⁻", CASE_EXACT);
    for (int i = 0; i < LENGTH(digits); i++)
        if (skip(text, digits[i][0], CASE_EXACT) || skip(text, digits[i][1], CASE_EXACT))
            return negative ? -(i + 1) : i + 1;
    return raised || negative ? 0 : 1;
}

// Passes what stands between two symbols. A slash divides by the next symbol or bracket only.
static bool read_joint(const char **text, int *bracket_sign, int *sign) {
    const char *start = *text;
    *text += strspn(*text, " \t");
    if (*bracket_sign && skip(text, ")", CASE_EXACT))
        *bracket_sign = 0;
    *text += strspn(*text, " \t");
    *sign = *bracket_sign ? *bracket_sign : 1;
    if (skip(text, "/", CASE_EXACT))
        *sign = -*sign;
    else if (!skip(text, "*", CASE_EXACT) && !skip(text, ".", CASE_EXACT))
        skip(text, "·", CASE_EXACT);
    *text += strspn(*text, " \t");
    if (!*bracket_sign && skip(text, "(", CASE_EXACT))
        *bracket_sign = *sign;
    return *text > start;
}

static bool parse(const char *text, Spelling spelling, Unit *unit) {
    *unit = (Unit){.factor = 1};
    if (strlen(text) > LONGEST_UNIT)
        return false;
    if (text[0] == '1' && text[1 + strspn(text + 1, " ")] == '/')
        text++;
    int decade = 0, bracket_sign = 0, sign;
    read_joint(&text, &bracket_sign, &sign);
    for (bool more = true; more;) {
        Symbol symbol = {0};
        const int power = read_symbol(&text, spelling, &symbol) ? sign * read_power(&text) : 0;
        if (power == 0)
            return false;
        decade += power * symbol.decade;
        unit->factor *= symbol.factor > 0 ? pow(symbol.factor, power) : 1;
        for (int i = 0; i < BASE_DIMENSIONS; i++)
            unit->powers[i] += power * symbol.powers[i];
        if (*text && !read_joint(&text, &bracket_sign, &sign))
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

bool unit_measures(Unit unit, Dimension dimension) {
    return memcmp(unit.powers, dimensions[dimension].powers, sizeof unit.powers) == 0;
}

const char *dimension_unit(Dimension dimension) {
    return dimensions[dimension].unit;
}

const char *dimension_description(Dimension dimension) {
    return dimensions[dimension].description;
}
