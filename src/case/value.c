#include "case/value.h"

#include "base/text.h"
#include "base/units.h"
#include "formula/tokens.h"

#include <string.h>

static bool is_known_name(FormulaScope *scope, Token token) {
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%.*s", token.length, token.start);
    return token.kind == TOKEN_NAME && formula_knows(scope, name);
}

// Whether a unit starts at this token, which follows a complete operand. A word cannot continue a
// formula there, so it counts as a unit even if it is misspelt. The exception is a name that
// formulas know: "2 x" is a product that lacks its operator.
static bool starts_unit(FormulaScope *scope, Token token) {
    Unit unit;
    if (*token.start == '/')
        return unit_parse(token.start, &unit) && !is_known_name(scope, token_after(token));
    if (token.kind == TOKEN_NUMBER)
        return *token.start == '1' && token.length == 1 && *token_after(token).start == '/';
    if (token.kind == TOKEN_STRAY)
        return unit_parse(token.start, &unit) ||
               (token.length == 2 && token_after(token).kind == TOKEN_NAME);
    return token.kind == TOKEN_NAME &&
           (unit_parse(token.start, &unit) || !is_known_name(scope, token));
}

const char *value_unit(FormulaScope *scope, const char *text) {
    int depth = 0;
    Token previous = {.kind = TOKEN_END}, token = token_at(text);
    for (; token.kind != TOKEN_END; previous = token, token = token_after(token)) {
        if (depth == 0 && token_ends_operand(previous) && starts_unit(scope, token))
            break;
        depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
    }
    return token.start;
}

Status value_unit_factor(FormulaScope *scope, const QuantitySpec *quantity, const char *unit,
                         double *factor) {
    Unit exact, other;
    const bool is_unit = unit_parse(unit, &exact);
    const bool in_other_case = unit_parse_any_case(unit, quantity->dimension, &other);
    *factor = is_unit ? exact.factor : other.factor;
    if (is_unit && unit_measures(exact, quantity->dimension))
        return STATUS_OK;
    if (!is_unit && in_other_case) {
        report_warning(scope->report, quantity->origin,
                       "%s: '%s' is in the wrong letter case, and is read as %g %s", quantity->name,
                       unit, *factor, dimension_unit(quantity->dimension));
        return STATUS_OK;
    }
    const bool is_condition = quantity->dimension == DIMENSION_NONE && quantity->varies;
    return REFUSE(scope->report, quantity->origin, "%s: '%.80s' is %s; this must be %s%s",
                  quantity->name, unit, is_unit ? "the wrong unit" : "not a known unit",
                  dimension_description(quantity->dimension),
                  in_other_case  ? " (letter case matters: s is seconds, S siemens)"
                  : is_condition ? " (x, y and z are in the mesh's unit)"
                                 : "");
}

static Status apply_unit(FormulaScope *scope, const QuantitySpec *quantity, const char *unit,
                         const CompiledFormula *compiled, double *factor) {
    *factor = 1;
    if (!*unit)
        return STATUS_OK;
    scope->has_units = true;
    TRY(value_unit_factor(scope, quantity, unit, factor));
    if (compiled->converted_constant && *factor != 1)
        return REFUSE(scope->report, quantity->origin,
                      "%s: the constant %s has its unit already; leave out '%s' here",
                      quantity->name, compiled->converted_constant, unit);
    return STATUS_OK;
}

Status value_parse(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                   Field *field) {
    const char *unit = value_unit(scope, text);
    const char *formula = text_trim(arena_format(scope->arena, "%.*s", (int)(unit - text), text));
    CompiledFormula compiled;
    double factor;
    TRY(formula_compile(scope, quantity, formula, &compiled));
    TRY(apply_unit(scope, quantity, unit, &compiled, &factor));
    *field = (Field){
        .given = true,
        .formula = compiled.formula,
        .factor = compiled.formula ? factor : factor * compiled.value,
        .varies_in_space = compiled.varies & VARIES_IN_HEART,
        .varies_in_time = compiled.varies & VARIES_TIME,
        .range = quantity->range,
        .name = quantity->name,
        .origin = quantity->origin,
    };
    if (!field->formula && !range_holds(field->range, field->factor))
        return REFUSE(scope->report, quantity->origin, "%s: '%.80s' is out of range; it must be %s",
                      quantity->name, text,
                      range_description(isfinite(field->factor) ? field->range : RANGE_ANY));
    return STATUS_OK;
}

Status value_number(const QuantitySpec *quantity, const char *text, Report *report,
                    double *number) {
    FormulaScope scope = {.arena = arena_create(report->arena), .report = report};
    Field field;
    const Status status = value_parse(&scope, quantity, text, &field);
    arena_destroy(scope.arena);
    if (status == STATUS_OK)
        *number = field.factor;
    return status;
}
