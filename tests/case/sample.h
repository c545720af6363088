// A small case for the tests of this folder to vary.
#pragma once

#include "case/case.h"
#include "support/check.h"

#include <string.h>

#define SAMPLE                                                                                     \
    "[mesh]\nfile = a.msh\nunit = mm\n" /* lines 1 to 3 */                                         \
    "[heart]\nregions = wall\nsurface_to_volume = 500 1/cm\ncapacitance = 1 uF/cm2\n"              \
    "sigma_i = 3 mS/cm\nsigma_e = 0.2 S/m\n"             /* 4 to 9 */                              \
    "[cell]\nmodel = passive\nresistance = 2 kOhm cm2\n" /* 10 to 12 */                            \
    "[torso.bath]\nregions = bath, 7\nsigma = 2 mS/cm\n" /* 13 to 15 */                            \
    "[time]\nstep = 0.1 ms\nend = 1 s\n"                 /* 16 to 18 */

// `settings` are overrides, one to a line: "time.end=5\nscheme.theta=0.5".
static inline Status parse_case(const Bench *bench, const char *text, const char *settings,
                                int level, Case *parsed) {
    SettingOverride *overrides = NULL;
    int count = 0;
    char *rest = arena_format(bench->arena, "%s", settings);
    for (char *line; (line = strtok_r(rest, "\n", &rest));) {
        char *value = line + strcspn(line, "=");
        *value++ = '\0';
        PUSH(bench->arena, overrides, count, ((SettingOverride){line, value, IN_FILE("--set")}));
    }
    bench->report->warning_count = 0;
    return case_parse(bench->arena, &(CaseText){.path = "in/case.ini", .text = text}, overrides,
                      count, level, bench->report, parsed);
}

static inline Case sample_with(const Bench *bench, const char *settings) {
    Case parsed;
    assert_ok(bench, parse_case(bench, SAMPLE, settings, 0, &parsed));
    return parsed;
}

static inline bool warned(const Bench *bench, const char *words) {
    for (int i = 0; i < bench->report->warning_count; i++)
        if (strstr(bench->report->warnings[i], words))
            return true;
    return false;
}
