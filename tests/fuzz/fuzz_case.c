// A case file. What follows its first tab is an override.
#include "case/case.h"
#include "fuzz/fuzz.h"

#include <string.h>

static void parse(Report *report, char *text) {
    SettingOverride override = {.value = ""};
    char *tab = strchr(text, '\t'), *equals = tab ? strchr(tab, '=') : NULL;
    if (equals) {
        *tab = *equals = '\0';
        override = (SettingOverride){.name = tab + 1, .value = equals + 1};
    }
    Case parsed;
    if (case_parse(report->arena, &(CaseText){.path = "case.ini", .text = text}, &override,
                   equals ? 1 : 0, 1, report, &parsed) != STATUS_OK)
        return;
    const Coordinates place = {.position = {{1, 2, 3}}};
    double value;
    field_sample(&parsed.initial.vm, &place, 1, 0, report, &value);
    field_sample(&parsed.membrane_source, &place, 1, 1, report, &value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Report report = {.arena = arena_create(NULL)};
    const char *text = fuzz_text(&report, data, size);
    if (text)
        parse(&report, arena_format(report.arena, "%s", text));
    arena_destroy(report.arena);
    return 0;
}
