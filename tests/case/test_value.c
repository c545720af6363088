#include "case/sample.h"
#include "case/value.h"

static Status parse(const Bench *bench, const char *text, Dimension dimension, Field *field) {
    FormulaScope scope = {.arena = bench->arena, .report = bench->report};
    const QuantitySpec quantity = {
        .name = "a.b", .dimension = dimension, .varies = VARIES_SPACE | VARIES_TIME};
    return value_parse(&scope, &quantity, text, field);
}

// At x = 2, y = 3, z = 6 and t = 10.
static double evaluate(const Bench *bench, const char *text, Dimension dimension) {
    Field field;
    assert_ok(bench, parse(bench, text, dimension, &field));
    return field_value(&field, &(Coordinates){.position = {{2, 3, 6}}}, 10);
}

static void units_are_read_as_people_type_them(void **state) {
    static const struct {
        Dimension dimension;
        double value;
        const char *texts[12];
    } groups[] = {
        {DIMENSION_CONDUCTIVITY,
         2.4e-3,
         {"2.4e-3", "2.4mS/cm", "0.24 S/m", "0.24 mS / mm", "2.4 mS cm^-1", "0.24 S·m⁻¹",
          "2.4 1/(kOhm cm)", "2.4 MS/CM", "0.24 siemens/meter", "(x + 0.4) mS/cm"}},
        {DIMENSION_CAPACITANCE,
         1e-3,
         {"1 uF/cm2", "1 µF/cm^2", "1\u03bcF/cm²", "0.01 F/m2", "10 nF/mm**2", "1 uf/cm2"}},
        {DIMENSION_PER_LENGTH, 1400, {"140 1/mm", "140/mm", "140 /mm", "1400 cm-1", "1.4e5 1 / m"}},
        {DIMENSION_CURRENT_PER_VOLUME, 50, {"50000 uA/cm3", "50 uA/mm³", "5e4 A/m^3"}},
        {DIMENSION_MEMBRANE_RESISTANCE,
         2000,
         {"2 kOhm cm2", "0.2 Ω m^2", "2 kohm*cm^2", "0.002 MOhm.cm2"}},
        {DIMENSION_VELOCITY, 0.06, {"0.6 m/s", "60 cm/s", "0.6 mm/ms", "0.6 metres per second"}},
        {DIMENSION_VOLTAGE,
         100,
         {"50 * z / 3 mV", "0.1V", "1e5 microvolts", "t^2 mV", "x < 3 ? 100 : 0 mV"}},
        {DIMENSION_TIME,
         250,
         {"0.25 s", "250 msec", "2.5e5us", "250 MS", "0.25 Seconds", "250 milliseconds",
          "1/240 min"}},
        {DIMENSION_ANGLE, -90, {"-90°", "-pi/2 rad", "–90 deg"}},
        {DIMENSION_NONE, 0.5, {"50%", "1/x"}},
    };
    for (int g = 0; g < LENGTH(groups); g++)
        for (const char *const *text = groups[g].texts; *text; text++)
            assert_near(evaluate(*state, *text, groups[g].dimension) / groups[g].value, 1, 1e-14);
    assert_true(warned(*state, "'MS/CM' is in the wrong letter case"));
}

static void formulas_mean_what_they_say(void **state) {
    const struct {
        const char *text;
        double value;
    } formulas[] = {
        {"-x^2", -4},
        {"2^3^2", 512},
        {"x**y", 8},
        {"COS (Pi * X)", 1},
        {"_pi", M_PI},
        {"log(exp(y))", 3},
        {"mod(-t, z)", 2},
        {"x < y and y < z", 1},
        {"(x < y) == (z < y)", 0},
        {"min(z, y, t) + floor(2.7)", 5},
        {"x > 2 ? 1 : y ≥ 3 ? 2 : 3", 2},
    };
    for (int i = 0; i < LENGTH(formulas); i++)
        assert_near(evaluate(*state, formulas[i].text, DIMENSION_NONE), formulas[i].value, 1e-15);
}

static void what_would_be_misread_is_refused(void **state) {
    const Bench *bench = *state;
    const char *const cases[][2] = {
        {"x = 3", "write =="},
        {"0 < x < 1", "cannot be chained"},
        {"0,25", "decimals with a point"},
        {"1 000", "an operator is missing"},
        {"2 x", "an operator is missing"},
        {"sqrt(x", "never closed"},
        {"x)", "closes nothing"},
        {"3 * * x", "the formula is broken"},
        {"x ? 1", "the formula is broken"},
        {"sqr(x)", "did you mean 'sqrt'?"},
        {"1/0", "a finite number"},
        {"nan", "unknown name"},
        {"3 mV", "'mV' is the wrong unit; this must be a time"},
        {"3 mS", "s is seconds, S siemens"},
        {"3 weeks", "not a known unit"},
        {"3 ms/", "not a known unit"},
        {"1 + $", "no such character; see 'ecgsim keys'\n       1 + $\n           ^"},
    };
    Field field;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(bench, parse(bench, cases[i][0], DIMENSION_TIME, &field), cases[i][1]);
}

static const char *repeated(Arena *arena, const char *word, int times) {
    char *text = NEW(arena, char, strlen(word) * times + 1), *end = text;
    for (int i = 0; i < times; i++)
        end = stpcpy(end, word);
    return text;
}

static void formulas_may_be_long_up_to_the_limits(void **state) {
    const Bench *bench = *state;
    Arena *arena = bench->arena;
    const int terms = LONGEST_FORMULA / 2 - 1;
    Field field;
    assert_near(
        evaluate(bench, arena_format(arena, "%s0", repeated(arena, "x+", terms)), DIMENSION_NONE),
        2 * terms, 0);
    assert_refused(bench, parse(bench, repeated(arena, "x+", terms + 2), DIMENSION_NONE, &field),
                   "over the limit");
    assert_refused(bench,
                   parse(bench, repeated(arena, "(", DEEPEST_FORMULA + 1), DIMENSION_NONE, &field),
                   "nest too deeply");
}

static const char *random_formula(Bench *bench, int depth, double *value) {
    const int kind = (int)(bench_random(bench) * (depth ? 6 : 2)) + (depth ? 2 : 0);
    if (kind < 2) {
        *value = kind ? 2 : floor(bench_random(bench) * 80) / 8;
        return kind ? "x" : arena_format(bench->arena, "%g", *value);
    }
    double a, b;
    const char *left = random_formula(bench, depth - 1, &a),
               *right = random_formula(bench, depth - 1, &b);
    const char *const signs[] = {"+", " - ", "*", " < ", "<=", " != "};
    const double results[] = {a + b, a - b, a * b, a < b, a <= b, a != b};
    *value = results[kind - 2];
    return arena_format(bench->arena, "(%s%s%s)", left, signs[kind - 2], right);
}

static void random_formulas_have_the_value_that_c_gives(void **state) {
    Bench *bench = *state;
    for (int trial = 0; trial < 500; trial++) {
        double value;
        const char *text = arena_format(bench->arena, "%s s", random_formula(bench, 3, &value));
        assert_near(evaluate(bench, text, DIMENSION_TIME), 1000 * value, 1e-9 * fabs(value));
    }
}

static void a_damaged_case_is_read_or_refused_with_its_file(void **state) {
    Bench *bench = *state;
    static const char letters[] = "[]=.,#\\\"()\n -e1x\xb5";
    int refusals = 0;
    for (int trial = 0; trial < 2000; trial++) {
        char text[] = SAMPLE "[initial]\nvm = x < 1 ? sin(y) : 2 mV\n[probes]\na = 1, 2\n";
        for (int i = 0; i <= trial % 3; i++)
            text[(int)(bench_random(bench) * (sizeof text - 1))] =
                letters[(int)(bench_random(bench) * sizeof letters)];
        Case parsed;
        const Status status = parse_case(bench, text, "", 0, &parsed);
        if (status != STATUS_OK)
            assert_refused(bench, status, "in/case.ini");
        refusals += status != STATUS_OK;
    }
    assert_in_range(refusals, 1000, 1999);
}

static void sampling_names_the_place_of_a_bad_value(void **state) {
    const Bench *bench = *state;
    const Case c = sample_with(bench, "torso.bath.sigma=x mS/cm");
    const Coordinates places[] = {{.position = {{4, 0, 0}}}, {.position = {{-1, 2, 3}}}};
    double values[2];
    assert_refused(bench, field_sample(&c.torsos[0].sigma, places, 2, 0, bench->report, values),
                   "torso.bath.sigma is -0.001 at (-1, 2, 3)");
    assert_near(values[0], 4e-3, 1e-18);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(units_are_read_as_people_type_them),
        TEST(formulas_mean_what_they_say),
        TEST(what_would_be_misread_is_refused),
        TEST(formulas_may_be_long_up_to_the_limits),
        TEST(random_formulas_have_the_value_that_c_gives),
        TEST(a_damaged_case_is_read_or_refused_with_its_file),
        TEST(sampling_names_the_place_of_a_bad_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
