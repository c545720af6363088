// [study] and [study.NAME].
#include "base/text.h"
#include "case/reader.h"

#include <string.h>

static const Key study_keys[] = {
    {COUNT("levels", Case, study.levels, 0, 30),
     "The number of refinement levels. The case is run once for each value of `level` from 0 to "
     "`levels` - 1. With 0, the case is an ordinary run.",
     .required = true},
    {0},
};

static Status close_study(CaseReader *reader, void *target) {
    Case *parsed = target;
    parsed->study.origin = reader->section->origin;
    const bool has_exact =
        parsed->exact.vm.given || parsed->exact.ue.given || parsed->exact.ut.given;
    if (parsed->study.levels > 0 && !has_exact && !ini_section(&reader->ini, "study.reference"))
        return REFUSE(reader->report, parsed->study.origin,
                      "the study has nothing to measure its errors from; add [exact] or "
                      "[study.reference]");
    return STATUS_OK;
}

const Section section_study = {
    .kind = "study",
    .presence = SECTION_OPTIONAL,
    .help = "Turns the case into a convergence study. Use the variable `level` in formulas to "
            "refine the mesh or the time step; outside a study it is 0. Errors are measured from "
            "`[exact]`, or else from one run with the settings of `[study.reference]`.",
    .keys = study_keys,
    .close = close_study,
};

static void *open_series(CaseReader *reader) {
    StudySettings *study = &reader->parsed->study;
    StudySeries *series = text_same(reader->section->name, "reference")
                              ? (study->reference = NEW(reader->arena, StudySeries, 1))
                              : APPEND(reader, study->series, study->series_count);
    series->name = reader->section->name;
    return series;
}

// The value is checked when the series is made into a case of its own.
static Status read_override(CaseReader *reader, const IniEntry *entry, void *target) {
    StudySeries *series = target;
    const char *kind =
        arena_format(reader->arena, "%.*s", (int)strcspn(entry->key, "."), entry->key);
    if (text_same(kind, "study") || (*entry->value && !strchr(entry->key, '.')))
        return REFUSE(reader->report, entry->origin,
                      "a series cannot set '%.80s'; name a section other than [study] and its key, "
                      "as in scheme.splitting",
                      entry->key);
    SettingOverride override = {.name = entry->key, .origin = entry->origin};
    TRY(reader_take(reader, &(Key){TEXT(entry->key, SettingOverride, value)}, entry, &override));
    PUSH(reader->arena, series->overrides, series->override_count, override);
    return STATUS_OK;
}

static Status close_series(CaseReader *reader, void *target) {
    (void)target;
    if (ini_section(&reader->ini, "study"))
        return STATUS_OK;
    return REFUSE(reader->report, reader->section->origin,
                  "[%s] is a series of no study; add [study] with its levels",
                  reader->section->title);
}

const Section section_series = {
    .kind = "study",
    .presence = SECTION_NAMED,
    .help = "Adds a series to the study, which is one curve in its plot. Each line has the form "
            "`section.key = value`, and changes the case as `--set` does: it may add a section, "
            "and an empty value removes a key or a section.",
    .open = open_series,
    .read_any = read_override,
    .close = close_series,
};
