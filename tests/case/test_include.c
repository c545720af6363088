#include "base/text.h"
#include "case/ini.h"
#include "case/sample.h"
#include "case/template.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// Like assert_ok, but the static analyser can see that a failure does not return.
static void require_ok(const Bench *bench, Status status) {
    assert_ok(bench, status);
    if (status != STATUS_OK)
        abort();
}

static const char *in_folder(const Bench *bench, const char *name) {
    return arena_format(bench->arena, "%s/%s", bench->folder, name);
}

// Also makes the folders that the name contains.
static const char *write_file(const Bench *bench, const char *name, const char *text) {
    for (const char *slash = name; (slash = strchr(slash, '/')); slash++)
        mkdir(in_folder(bench, arena_format(bench->arena, "%.*s", (int)(slash - name), name)),
              0700);
    return bench_write(bench, name, text);
}

static Status load(const Bench *bench, const char *path, const SettingOverride *override,
                   Case *parsed) {
    const Comm alone = {.size = 1, .traffic = &(CommCounters){0}};
    CaseText text;
    bench->report->warning_count = 0;
    TRY(case_read(bench->arena, &alone, path, bench->report, &text));
    return case_parse(bench->arena, &text, override, override != NULL, 0, bench->report, parsed);
}

// Reads top.ini with this text, beside which lies sub/base.ini with the sample case.
static Status load_top(const Bench *bench, const char *text, Case *parsed) {
    write_file(bench, "sub/base.ini", SAMPLE);
    return load(bench, write_file(bench, "top.ini", text), NULL, parsed);
}

static void later_lines_and_later_includes_override(void **state) {
    const Bench *bench = *state;
    write_file(bench, "short.ini",
               "[time]\nend = 5\nstep = 0.5\n[heart]\nsigma_i_along = 4\nsigma_i_across = 1");
    Case c;
    require_ok(bench,
               load_top(bench,
                        "Include: 'sub\\base.ini'\ninclude = short.ini # why\n[TIME]\nStep = 0.25\n"
                        "[torso.bone]\nregions = 9\nsigma = 1\n[torso.bath]\nsigma = "
                        "7\n[fibres]\ndirection = 0, 1",
                        &c));
    assert_true(c.step == 0.25 && c.step_count == 20);
    assert_near(c.heart.sigma_i[AXIS_ACROSS].factor, 1, 0); // which displaces sigma_i
    assert_int_equal(c.torso_count, 2);
    assert_string_equal(c.torsos[0].regions.names[0], "bath");
    assert_near(c.torsos[0].sigma.factor, 7, 0);
    assert_string_equal(c.output.directory, "top.out");
    assert_int_equal(bench->report->warning_count, 0);
    require_ok(bench,
               load(bench, c.path, &(SettingOverride){"heart.sigma_i", "2", IN_FILE("--set")}, &c));
    assert_near(c.heart.sigma_i[AXIS_ACROSS].factor, 2, 0);
}

static void a_path_is_relative_to_the_file_that_names_it(void **state) {
    const Bench *bench = *state;
    write_file(bench, "sub/middle.ini",
               "include = base.ini\n[leads]\nsystem = frank, own.csv\n"
               "[study]\nlevels = 0\n[study.fine]\nmesh.file = fine.msh");
    Case c;
    require_ok(bench, load_top(bench, "include = sub/middle.ini\n[leads]\nelectrodes = e.csv", &c));
    assert_string_equal(c.mesh.file, in_folder(bench, "sub/a.msh"));
    assert_string_equal(c.leads.systems.names[1], in_folder(bench, "sub/own.csv"));
    assert_string_equal(c.leads.electrodes, in_folder(bench, "e.csv"));
    require_ok(bench,
               load(bench, c.path, &(SettingOverride){"mesh.file", "b.msh", IN_FILE("--set")}, &c));
    assert_string_equal(c.mesh.file, in_folder(bench, "b.msh"));
}

static void an_overriding_constant_changes_the_included_formulas(void **state) {
    const Bench *bench = *state;
    write_file(bench, "c.ini",
               "include = sub/base.ini\n[constants]\na = 1\nb = 2 * a\nr = 5\n[time]\nend = b + r");
    Case c;
    require_ok(bench, load_top(bench, "include = c.ini\n[constants]\nR = r + 1\na = R", &c));
    assert_int_equal(c.step_count, 170);
    assert_refused(bench, load_top(bench, "include = c.ini\n[constants]\na = b", &c),
                   "unknown name 'a'");
}

static void remove_drops_included_sections_and_keys(void **state) {
    const Bench *bench = *state;
    Case c;
    require_ok(bench,
               load_top(bench,
                        "include = sub/base.ini\nremove = cell, torso.bath, \\\n"
                        "heart.capacitance, heart.surface_to_volume\n[heart]\nmodel = eikonal",
                        &c));
    assert_int_equal(c.torso_count, 0);
    assert_int_equal(bench->report->warning_count, 0);
}

static void messages_name_the_file_and_line_at_fault(void **state) {
    const Bench *bench = *state;
    write_file(bench, "sub/typo.ini", "include = base.ini\n[time]\nstpe = 1");
    write_file(bench, "sub/syntax.ini", "\n[time");
    static const char *const refusals[][2] = {
        {"include = sub/typo.ini", "sub/typo.ini:3: unknown key 'stpe'"},
        {"include = sub/syntax.ini", "sub/syntax.ini:2: '[time' is no section title"},
        {"\ninclude = sub/base.ini\n[time]\nstep = -1", "top.ini:4: time.step"},
        {"include = sub/base.ini\n[cell]\nmodel = cubic",
         "sub/base.ini:12: unknown key 'resistance'"},
        {"include = sub/base.ini\n[time]\nend = 1\nend = 2", "top.ini:4: 'end' is given twice"},
        {"include = sub/base.ini\n[time]\nend =", "top.ini:3: time.end has no value"},
        {"\ninclude = none.ini", "top.ini:2: cannot open"},
        {"include = sub", "top.ini:1: "},
        {"include =", "top.ini:1: 'include' has no value"},
        {"[constants]\ninclude = sub/base.ini", "top.ini:2: 'include' stands inside [constants]"},
        {"include = sub/base.ini\nremove = fibres",
         "top.ini:2: the files included above have no 'fibres'"},
    };
    Case c;
    for (int i = 0; i < LENGTH(refusals); i++)
        assert_refused(bench, load_top(bench, refusals[i][0], &c), refusals[i][1]);
    require_ok(bench, load_top(bench, "include = sub/base.ini\n[heart]\nmodel = eikonal", &c));
    assert_true(warned(bench, "sub/base.ini:7: heart.capacitance has no effect"));
}

static void a_cycle_is_refused_by_any_path_but_a_shared_file_is_not(void **state) {
    const Bench *bench = *state;
    Case c;
    write_file(bench, "sub/back.ini", "\ninclude = ../sub/../top.ini");
    assert_refused(bench, load_top(bench, "include = sub/back.ini", &c),
                   "back.ini:2: the includes form a cycle");
    assert_refused(bench, load_top(bench, "include = top.ini", &c),
                   "top.ini:1: the includes form a cycle");
    assert_int_equal(symlink("top.ini", in_folder(bench, "link.ini")), 0);
    assert_refused(bench, load_top(bench, "include = link.ini", &c), "form a cycle");
    write_file(bench, "other.ini", "include = sub/base.ini");
    require_ok(bench, load_top(bench, "include = sub/base.ini\ninclude = other.ini", &c));
}

// Writes the files 1.ini to N.ini, each of which includes the one before `copies` times.
static const char *write_chain(const Bench *bench, const char *first, int length, int copies) {
    const char *path = write_file(bench, "0.ini", first);
    for (int i = 1; i <= length; i++) {
        const char *text = "";
        for (int k = 0; k < copies; k++)
            text = arena_format(bench->arena, "%sinclude = %d.ini\n", text, i - 1);
        path = write_file(bench, arena_format(bench->arena, "%d.ini", i), text);
    }
    return path;
}

static void the_limits_hold_for_all_files_together(void **state) {
    const Bench *bench = *state;
    Case c;
    require_ok(bench, load(bench, write_chain(bench, SAMPLE, DEEPEST_INCLUDE, 1), NULL, &c));
    assert_refused(bench, load(bench, write_chain(bench, SAMPLE, DEEPEST_INCLUDE + 1, 1), NULL, &c),
                   "deeper than the limit of 16");
    assert_refused(bench, load(bench, write_chain(bench, SAMPLE, 12, 10), NULL, &c),
                   "limit of 100 includes");
    const char *large = arena_format(bench->arena, SAMPLE "#%*s", LARGEST_CASE / 3, "");
    assert_refused(bench, load(bench, write_chain(bench, large, 1, 3), NULL, &c), "limit of 4 MiB");
    const char *many = "[probes]\n";
    for (int i = 0; i < 250; i++)
        many = arena_format(bench->arena, "%sp%d = 0\n", many, i);
    assert_refused(bench, load(bench, write_chain(bench, many, 1, 90), NULL, &c),
                   "limit of 20000 sections and keys");
}

static void assert_same_settings(const Case *a, const Case *b) {
    assert_int_equal(a->resolved_count, b->resolved_count);
    for (int i = 0; i < a->resolved_count; i++) {
        assert_string_equal(a->resolved[i].section, b->resolved[i].section);
        assert_string_equal(a->resolved[i].key, b->resolved[i].key);
        assert_string_equal(a->resolved[i].text, b->resolved[i].text);
        assert_int_equal(a->resolved[i].given, b->resolved[i].given);
    }
}

static void each_template_has_the_settings_of_its_example_and_no_warning(void **state) {
    const Bench *bench = *state;
    int count, compared = 0;
    const Asset *assets = asset_list(&count);
    for (int i = 0; i < count; i++)
        write_file(bench, assets[i].path, assets[i].text);
    for (int i = 0; i < count; i++) {
        if (strcmp(path_extension(assets[i].path), "ini") != 0)
            continue;
        Case example, alone;
        const char *text;
        require_ok(bench, load(bench, in_folder(bench, assets[i].path), NULL, &example));
        if (bench->report->warning_count > 0)
            fail_msg("%s", bench->report->warnings[0]);
        require_ok(bench, template_text(bench->arena, &assets[i], bench->report, &text));
        require_ok(bench, parse_case(bench, text, "", 0, &alone));
        assert_same_settings(&example, &alone);
        compared++;
    }
    assert_true(compared > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(later_lines_and_later_includes_override),
        TEST(a_path_is_relative_to_the_file_that_names_it),
        TEST(an_overriding_constant_changes_the_included_formulas),
        TEST(remove_drops_included_sections_and_keys),
        TEST(messages_name_the_file_and_line_at_fault),
        TEST(a_cycle_is_refused_by_any_path_but_a_shared_file_is_not),
        TEST(the_limits_hold_for_all_files_together),
        TEST(each_template_has_the_settings_of_its_example_and_no_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
