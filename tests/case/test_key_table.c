// Properties that every row of the table of keys must have.
#include "base/text.h"
#include "case/keys.h"
#include "case/sample.h"

#include <ctype.h>

#define THORAX "mesh.model=thorax\nmesh.unit=\n"
#define PRESCRIBED "heart.model=prescribed\nactivation.file=map.csv\n"

// Variations of the sample case. For each need, one of them meets it and another does not.
static const char *const variations[] = {
    "",
    "heart.model=monodomain",
    "heart.model=eikonal",
    "heart.model=prescribed",
    PRESCRIBED,
    "torso.bath=",
    "scheme.coupling=full\nsolver.linear=direct",
    "scheme.method=bdf2",
    "scheme.method=implicit\nspace.method=discontinuous",
    "scheme.method=operator_splitting\ninitial.paced_beats=1",
    "study.levels=2\nexact.vm=0",
    THORAX "fibres.rule=ldrb",
    THORAX "fibres.file=a.lon",
    THORAX "heart.model=eikonal\nscheme.coupling=lead_field\nconduction.block=left",
    THORAX "tissue.a.kind=scar",
};

// Valid values for the keys that have no default, and the keys that each section must have.
static const char *const samples[][2] = {
    {"regions", "a"},     {"wall", "left"},      {"kind", "ischaemic"}, {"model", "passive"},
    {"resistance", "1"},  {"ecg_interval", "1"}, {"tolerance", "1e-5"}, {"splitting", "coupled"},
    {"coupling", "full"}, {"reaction", "rk2"},   {"duration", "0.5"},   {"period", "9"},
    {"potential", "t"},
};
static const char *const companions[][2] = {
    {"cell.a", "cell.a.where=1\ncell.a.resistance=1"},
    {"tissue.a", "tissue.a.where=1\ntissue.a.kind=ischaemic"},
    {"stimulus.a", "stimulus.a.where=1\nstimulus.a.duration=0.5\nstimulus.a.strength=1"},
    {"root.a", "root.a.wall=left\nroot.a.height=1\nroot.a.angle=1"},
    {"boundary.a", "boundary.a.surface=a"},
};

static const char *look_up(const char *const (*pairs)[2], int count, const char *name,
                           const char *otherwise) {
    for (int i = 0; i < count; i++)
        if (strcmp(pairs[i][0], name) == 0)
            return pairs[i][1];
    return otherwise;
}

static const char *title_of(const Bench *bench, const Section *section) {
    return arena_format(bench->arena, "%s%s", section->kind,
                        section->presence == SECTION_NAMED ? ".a" : "");
}

// Parses a variation in which line 3 of key.ini gives the key. Returns false if that is refused.
static bool parse_with_key(const Bench *bench, const char *title, const Key *key,
                           const char *variation, Case *parsed) {
    Arena *arena = bench->arena;
    const char *value =
        look_up(samples, LENGTH(samples), key->name,
                key->default_text && !key->choose_default ? key->default_text : "1");
    CaseText base = {.path = "base.ini", .text = SAMPLE};
    const CaseText text = {
        "key.ini",
        arena_format(arena, "include = base.ini\n[%s]\n%s = %s", title, key->name, value), &base,
        1};
    char *rest = arena_format(arena, "%s\n%s", look_up(companions, LENGTH(companions), title, ""),
                              variation);
    const char *own = arena_format(arena, "%s.%s", title, key->name);
    SettingOverride *overrides = NULL;
    int count = 0;
    for (char *line; (line = strtok_r(rest, "\n", &rest));) {
        SettingOverride override;
        assert_ok(bench, override_parse(arena, line, bench->report, &override));
        if (strcmp(override.name, own) != 0)
            PUSH(arena, overrides, count, override);
    }
    bench->report->warning_count = 0;
    return case_parse(arena, &text, overrides, count, 0, bench->report, parsed) == STATUS_OK;
}

static void check_need(const Bench *bench, const Section *section, const Key *key) {
    const char *title = title_of(bench, section);
    const char *of_key = arena_format(bench->arena, "key.ini:3: %s.%s ", title, key->name);
    const char *of_section = arena_format(bench->arena, ": [%s] has no effect", title);
    int warnings = 0, silences = 0;
    for (int i = 0; i < LENGTH(variations); i++) {
        Case c;
        if (!parse_with_key(bench, title, key, variations[i], &c))
            continue;
        const bool said = warned(bench, of_key) || warned(bench, of_section);
        warnings += key->needs == NEEDS_NOTHING ? said : warned(bench, of_key);
        silences += !said;
    }
    // Where fibres.direction cannot act, it is displaced by the key that gives the fibres.
    const bool displaced = key->needs == NEEDS_FIBRE_DIRECTION && key->excludes;
    if ((warnings == 0 && !displaced) || silences == 0)
        fail_msg("%s.%s is warned of in %d variations, and not in %d", title, key->name, warnings,
                 silences);
}

static void every_key_with_a_need_is_warned_of_in_some_cases_and_not_in_others(void **state) {
    int checked = 0;
    for (const Section *const *section = sections; *section; section++)
        for (const Key *key = (*section)->keys; key && key->name; key++)
            if (key->needs != NEEDS_NOTHING || (*section)->needs != NEEDS_NOTHING) {
                check_need(*state, *section, key);
                checked++;
            }
    assert_true(checked > 50);
}

static void every_need_has_its_wording(void **state) {
    const Case c = sample_with(*state, "");
    for (KeyRequirement need = NEEDS_NOTHING + 1; need < NEED_COUNT; need++) {
        const KeyCondition condition = condition_of(&c, NULL, need);
        assert_non_null(condition.when_unmet);
        assert_true(condition.prerequisite < need); // so the chain of prerequisites ends
    }
}

static void assert_is_prose(const char *help) {
    if (!isupper((unsigned char)help[0]) || help[strlen(help) - 1] != '.')
        fail_msg("this needs a capital letter and a full stop: %s", help);
}

static void every_key_has_its_own_names_and_a_description(void **state) {
    (void)state;
    for (const Section *const *section = sections; *section; section++) {
        assert_is_prose((*section)->help);
        for (const Key *key = (*section)->keys; key && key->name; key++) {
            assert_is_prose(key->help);
            assert_ptr_equal(key_find((*section)->keys, key->name), key);
            assert_ptr_equal(key_find((*section)->keys, key_stored_name(key)), key);
        }
    }
}

static const ResolvedSetting *find_resolved(const Case *parsed, const char *section,
                                            const char *key) {
    for (int i = 0; i < parsed->resolved_count; i++)
        if (strcmp(parsed->resolved[i].section, section) == 0 &&
            strcmp(parsed->resolved[i].key, key) == 0)
            return &parsed->resolved[i];
    fail_msg("%s.%s is not among the resolved settings", section, key);
    return parsed->resolved;
}

static void check_alias(const Bench *bench, const char *title, const Key *key, const char *first,
                        const char *second) {
    Arena *arena = bench->arena;
    const char *variation = THORAX "heart.model=eikonal\nconduction.block=left\n";
    const char *text = arena_format(arena, SAMPLE "[%s]\n%s = 7\n", title, first);
    Case c;
    assert_ok(bench, parse_case(bench, text, variation, 0, &c));
    assert_near(find_resolved(&c, title, key->alias)->number, 7, 0);
    assert_int_equal(case_origin(&c, title, second).line, 20);
    assert_ok(bench, parse_case(bench, text,
                                arena_format(arena, "%s%s.%s=8", variation, title, second), 0, &c));
    assert_near(find_resolved(&c, title, key->alias)->number, 8, 0);
    assert_ok(bench, parse_case(bench, text,
                                arena_format(arena, "%s%s.%s=", variation, title, second), 0, &c));
    assert_false(find_resolved(&c, title, key->alias)->given);
    assert_refused(
        bench,
        parse_case(bench, text, arena_format(arena, "%s%s.%s=-1", variation, title, second), 0, &c),
        arena_format(arena, "%s.%s: '-1'", title, second));
    assert_refused(
        bench, parse_case(bench, arena_format(arena, "%s%s = 8", text, second), variation, 0, &c),
        "under its other name");
}

static void an_alias_and_its_key_are_one_setting_that_is_stored_under_the_alias(void **state) {
    int checked = 0;
    for (const Section *const *section = sections; *section; section++)
        for (const Key *key = (*section)->keys; key && key->name; key++)
            if (key->alias) {
                check_alias(*state, (*section)->kind, key, key->name, key->alias);
                check_alias(*state, (*section)->kind, key, key->alias, key->name);
                checked++;
            }
    assert_true(checked >= 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_key_with_a_need_is_warned_of_in_some_cases_and_not_in_others),
        TEST(every_need_has_its_wording),
        TEST(every_key_has_its_own_names_and_a_description),
        TEST(an_alias_and_its_key_are_one_setting_that_is_stored_under_the_alias),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
