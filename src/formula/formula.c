#include "formula/formula.h"

#include "base/text.h"
#include "formula/switches.h"
#include "formula/tokens.h"

#include <muParserDLL.h>
#include <string.h>

struct Formula {
    muParserHandle_t parser;
    Coordinates place; // the parser reads its variables from here
    double time;
    Checksum checksum; // of the expression, and of the constants that it uses
    CompiledFormula *switches;
    int switch_count;
};

static const struct {
    const char *name;
    Dependence kind;
    size_t offset;
} variables[] = {
    {"x", VARIES_SPACE, offsetof(Formula, place.position.x[0])},
    {"y", VARIES_SPACE, offsetof(Formula, place.position.x[1])},
    {"z", VARIES_SPACE, offsetof(Formula, place.position.x[2])},
    {"depth", VARIES_ANATOMY, offsetof(Formula, place.depth)},
    {"height", VARIES_ANATOMY, offsetof(Formula, place.height)},
    {"side", VARIES_ANATOMY, offsetof(Formula, place.side)},
    {"t", VARIES_TIME, offsetof(Formula, time)},
};

// _pi is defined again because muParser's own has only 13 digits.
static const FormulaConstant numbers[] = {{.name = "pi", .value = M_PI},
                                          {.name = "_pi", .value = M_PI},
                                          {.name = "_e", .value = M_E},
                                          {.name = "true", .value = 1},
                                          {.name = "false", .value = 0}};

static const char *const functions[] = {
    "sin",   "cos",   "tan",   "asin", "acos", "atan", "atan2", "sinh",  "cosh", "tanh",
    "asinh", "acosh", "atanh", "exp",  "ln",   "log",  "log2",  "log10", "sqrt", "abs",
    "sign",  "rint",  "min",   "max",  "sum",  "avg",  "floor", "ceil",  "mod",  "pow"};

static double modulo(double a, double b) {
    return a - b * floor(a / b);
}

typedef struct {
    FormulaScope *scope;
    const QuantitySpec *quantity;
    const char *text;
    Arena *scratch;
    const char **names; // all that the formula may use
    int name_count;
    Formula *formula;
    CompiledFormula *compiled;
} FormulaCompiler;

static Status refuse_at(const FormulaCompiler *c, const char *at, const char *cause) {
    const int before = at - c->text < 40 ? (int)(at - c->text) : 40;
    return REFUSE(c->scope->report, c->quantity->origin, "%s: %s\n    %s%.*s\n    %*s^",
                  c->quantity->name, cause, at - before > c->text ? "..." : "   ", before + 40,
                  at - before, before + 3, "");
}

static void list_names(FormulaCompiler *c) {
    for (int i = 0; c->quantity->choices && c->quantity->choices[i]; i++)
        PUSH(c->scratch, c->names, c->name_count, c->quantity->choices[i]);
    for (int i = 0; i < c->scope->constant_count; i++)
        PUSH(c->scratch, c->names, c->name_count, c->scope->constants[i].name);
    for (int i = 0; i < LENGTH(variables); i++)
        PUSH(c->scratch, c->names, c->name_count, variables[i].name);
    for (int i = 0; i < LENGTH(numbers); i++)
        PUSH(c->scratch, c->names, c->name_count, numbers[i].name);
    for (int i = 0; i < LENGTH(functions); i++)
        PUSH(c->scratch, c->names, c->name_count, functions[i]);
}

// Returns the known name that matches exactly, else one that differs in letter case only, else
// NULL.
static const char *find_name(const FormulaCompiler *c, const char *name) {
    const char *alike = NULL;
    for (int i = c->name_count - 1; i >= 0; i--) {
        if (strcmp(c->names[i], name) == 0)
            return c->names[i];
        alike = text_same(c->names[i], name) ? c->names[i] : alike;
    }
    return alike;
}

static Status refuse_unknown_name(const FormulaCompiler *c, Token token) {
    const char *name = arena_format(c->scratch, "%.*s", token.length, token.start);
    const char *const *choices = c->quantity->choices;
    const char *nearest = text_nearest(name, c->names, c->name_count);
    const char *remedy = choices   ? text_suggest(c->scratch, name, choices, text_count(choices))
                         : nearest ? arena_format(c->scratch, "did you mean '%s'?", nearest)
                                   : "give a number, or define the name in [constants]";
    return refuse_at(
        c, token.start,
        arena_format(c->scratch, "the formula has the unknown name '%.80s'; %s", name, remedy));
}

static Status bind_variable(const FormulaCompiler *c, Token token, int index) {
    const char *name = variables[index].name;
    const Dependence kind = variables[index].kind, allowed = c->quantity->varies;
    if (!(allowed & kind))
        return refuse_at(
            c, token.start,
            arena_format(c->scratch, "this value cannot depend on %s; %s %s", name,
                         allowed ? "it may use" : "give",
                         allowed ? formula_variables(c->scratch, allowed) : "a number"));
    if (kind == VARIES_ANATOMY && !c->scope->has_anatomy)
        return refuse_at(c, token.start,
                         arena_format(c->scratch,
                                      "%s needs the heart's surfaces; name them in [anatomy]",
                                      name));
    c->compiled->varies |= kind;
    mupDefineVar(c->formula->parser, name,
                 (double *)((char *)c->formula + variables[index].offset));
    return STATUS_OK;
}

// Tells the parser what a name from `c->names` stands for.
static void bind_constant(Formula *formula, const char *name, double value) {
    mupDefineConst(formula->parser, name, value);
    formula->checksum = checksum_numbers(formula->checksum, &value, 1);
}

static Status bind_name(const FormulaCompiler *c, Token token, const char *name) {
    for (int i = 0; c->quantity->choices && c->quantity->choices[i]; i++)
        if (name == c->quantity->choices[i])
            bind_constant(c->formula, name, i);
    for (int i = 0; i < c->scope->constant_count; i++) {
        FormulaConstant *constant = &c->scope->constants[i];
        if (name != constant->name)
            continue;
        bind_constant(c->formula, name, constant->value);
        constant->used = true;
        if (constant->converted)
            c->compiled->converted_constant = name;
    }
    for (int i = 0; i < LENGTH(variables); i++)
        if (name == variables[i].name)
            return bind_variable(c, token, i);
    return STATUS_OK;
}

// Why the token cannot stand here, or NULL. `compared` says for each level of brackets whether its
// current clause has a comparison.
static const char *syntax_error(Token previous, Token token, int *depth, bool *compared) {
    const bool starts_operand = token.kind == TOKEN_NUMBER || token.kind == TOKEN_NAME;
    if (token.kind == TOKEN_STRAY)
        return *token.start == '=' ? "a single = compares nothing; write =="
                                   : "formulas have no such character; see 'ecgsim keys'";
    if (starts_operand && token_ends_operand(previous))
        return "an operator is missing here; write * for a product, and a unit only at the end";
    if (token.kind == TOKEN_NUMBER && token.length > LONGEST_NAME)
        return "this number has too many digits; shorten it";
    if (*token.start == ',' && *depth == 0)
        return "one value is expected, with no comma; write decimals with a point";
    if (token.kind == TOKEN_COMPARISON && compared[*depth])
        return "comparisons cannot be chained; write a < x && x < b";
    *depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
    if (*depth < 0)
        return "this bracket closes nothing; remove it";
    if (*depth > DEEPEST_FORMULA)
        return "the brackets nest too deeply; move parts to [constants]";
    if (token.kind == TOKEN_OPEN || token.kind == TOKEN_CONNECTIVE ||
        token.kind == TOKEN_COMPARISON)
        compared[*depth] = token.kind == TOKEN_COMPARISON;
    return NULL;
}

// Writes the formula in muParser's syntax. `sources` gets the origin of each character in the
// user's text, so that an error can point to it.
static Status translate(const FormulaCompiler *c, char *out, const char **sources) {
    bool compared[DEEPEST_FORMULA + 1] = {false};
    int depth = 0;
    Token previous = {.kind = TOKEN_END}, token = token_at(c->text);
    for (; token.kind != TOKEN_END; previous = token, token = token_after(token)) {
        const char *cause = syntax_error(previous, token, &depth, compared);
        if (cause)
            return refuse_at(c, token.start, cause);
        const char *word = token.plain;
        if (!word)
            word = arena_format(c->scratch, "%.*s", token.length, token.start);
        if (token.kind == TOKEN_NAME) {
            word = find_name(c, word);
            TRY(word ? bind_name(c, token, word) : refuse_unknown_name(c, token));
        }
        for (; *word; word++) {
            *out++ = *word;
            *sources++ = token.start;
        }
    }
    return depth == 0 ? STATUS_OK : refuse_at(c, token.start, "a bracket is never closed; add )");
}

static Formula *create_formula(Arena *arena) {
    Formula *formula = NEW(arena, Formula, 1);
    formula->parser = mupCreate(muBASETYPE_FLOAT);
    arena_defer(arena, mupRelease, formula->parser);
    for (int i = 0; i < LENGTH(numbers); i++)
        mupDefineConst(formula->parser, numbers[i].name, numbers[i].value);
    mupDefineFun1(formula->parser, "floor", floor, true);
    mupDefineFun1(formula->parser, "ceil", ceil, true);
    mupDefineFun2(formula->parser, "mod", modulo, true);
    mupDefineFun2(formula->parser, "pow", pow, true);
    return formula;
}

static Status compile(FormulaCompiler *c) {
    const size_t length = strlen(c->text); // no token grows in translation
    char *plain = NEW(c->scratch, char, length + 1);
    const char **sources = NEW(c->scratch, const char *, length + 1);
    list_names(c);
    TRY(translate(c, plain, sources));
    mupSetExpr(c->formula->parser, plain);
    c->formula->checksum = checksum_text(c->formula->checksum, plain);
    c->compiled->value = mupEval(c->formula->parser);
    if (!mupError(c->formula->parser))
        return STATUS_OK;
    const int at = mupGetErrorPos(c->formula->parser);
    const char *cause = mupGetErrorMsg(c->formula->parser);
    const char *position = strstr(cause, " at "); // a position in the translated text
    return refuse_at(c, at >= 0 && at < (int)strlen(plain) ? sources[at] : c->text + length,
                     arena_format(c->scratch, "the formula is broken (%.*s); correct it",
                                  position ? (int)(position - cause) : 100, cause));
}

static Status compile_text(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                           CompiledFormula *compiled) {
    Arena *own = arena_create(scope->arena);
    FormulaCompiler c = {scope,   quantity, text, arena_create(own), NULL, 0, create_formula(own),
                         compiled};
    const Status status = compile(&c);
    arena_destroy(compiled->varies ? c.scratch : own);
    compiled->formula = compiled->varies ? c.formula : NULL;
    return status;
}

static Status compile_switches(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                               Formula *formula) {
    int count = 0;
    const char **texts = switches_of(scope->arena, text, &count);
    for (int k = 0; k < count; k++) {
        CompiledFormula part = {0};
        TRY(compile_text(scope, quantity, texts[k], &part));
        if (part.varies & VARIES_TIME)
            PUSH(scope->arena, formula->switches, formula->switch_count, part);
    }
    return STATUS_OK;
}

Status formula_compile(FormulaScope *scope, const QuantitySpec *quantity, const char *text,
                       CompiledFormula *compiled) {
    *compiled = (CompiledFormula){0};
    if (text_to_number(text, &compiled->value))
        return STATUS_OK;
    if (strlen(text) > LONGEST_FORMULA)
        return REFUSE(scope->report, quantity->origin,
                      "%s: the formula is over the limit of %d characters; spread it over several "
                      "sections",
                      quantity->name, LONGEST_FORMULA);
    TRY(compile_text(scope, quantity, text, compiled));
    return compiled->varies & VARIES_TIME
               ? compile_switches(scope, quantity, text, compiled->formula)
               : STATUS_OK;
}

double formula_value(Formula *formula, const Coordinates *place, double time) {
    if (place)
        formula->place = *place;
    formula->time = time;
    return mupEval(formula->parser);
}

const CompiledFormula *formula_switches(const Formula *formula, int *count) {
    *count = formula->switch_count;
    return formula->switches;
}

Checksum formula_checksum(const Formula *formula) {
    return formula->checksum;
}

bool formula_knows(FormulaScope *scope, const char *name) {
    FormulaCompiler c = {
        .scope = scope, .quantity = &(QuantitySpec){0}, .scratch = arena_create(scope->arena)};
    list_names(&c);
    const char *found = find_name(&c, name);
    arena_destroy(c.scratch);
    return found && strcmp(found, name) == 0;
}

const char *formula_variables(Arena *arena, Dependence varies) {
    const char *names[LENGTH(variables)];
    int count = 0;
    for (int i = 0; i < LENGTH(variables); i++)
        if (variables[i].kind & varies)
            names[count++] = variables[i].name;
    return text_join(arena, names, count);
}

const char *formula_functions(Arena *arena) {
    return text_join(arena, functions, LENGTH(functions));
}

const char *formula_library_version(Arena *arena) {
    Arena *scratch = arena_create(arena);
    const char *version = mupGetVersion(create_formula(scratch)->parser);
    version = arena_format(arena, "muParser %.*s", (int)strcspn(version, " "), version);
    arena_destroy(scratch);
    return version;
}
