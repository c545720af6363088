#include "sweep/record.h"

#include "base/table_column.h"
#include "base/text.h"
#include "output/csv.h"
#include "output/draft.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The file has the rows `name,value`: these three, and then the measurements.
enum { ROW_FORMAT, ROW_FINGERPRINT, ROW_WARNINGS, FIXED_ROWS };
enum { FORMAT_VERSION = 1 };

typedef struct KnownFile {
    const char *path;
    Checksum sum;
} KnownFile;

// A file that cannot be read is the run's to refuse.
static Checksum sum_file(FileSums *sums, const char *path) {
    for (int i = 0; i < sums->count; i++)
        if (strcmp(sums->files[i].path, path) == 0)
            return sums->files[i].sum;
    Report unheard = {.arena = sums->arena};
    Bytes bytes = {0};
    file_read(sums->arena, path, NOWHERE, SIZE_MAX, &unheard, &bytes);
    const KnownFile file = {arena_format(sums->arena, "%s", path),
                            checksum_bytes(0, bytes.data, bytes.size)};
    arena_release(bytes.data);
    PUSH(sums->arena, sums->files, sums->count, file);
    return file.sum;
}

static Checksum add_file(Checksum sum, FileSums *sums, const char *path) {
    const Checksum content = path ? sum_file(sums, path) : 0;
    return checksum_bytes(sum, &content, sizeof content);
}

Checksum case_fingerprint(const Case *parsed, FileSums *sums) {
    Checksum sum = 0;
    for (int i = 0; i < parsed->resolved_count; i++) {
        const ResolvedSetting *setting = &parsed->resolved[i];
        if (setting->given)
            sum = checksum_text(checksum_text(checksum_text(sum, setting->section), setting->key),
                                setting->text);
    }
    const char *const paths[] = {parsed->mesh.file, parsed->mesh.fibre_file,
                                 parsed->activation.file, parsed->leads.electrodes};
    for (int i = 0; i < LENGTH(paths); i++)
        sum = add_file(sum, sums, paths[i]);
    for (int i = 0; i < parsed->leads.systems.count; i++)
        if (strpbrk(parsed->leads.systems.names[i], "./"))
            sum = add_file(sum, sums, parsed->leads.systems.names[i]);
    return sum;
}

static const char *record_path(Arena *arena, const char *directory) {
    return arena_format(arena, "%s/member.csv", directory);
}

static const char *mark_path(Arena *arena, const char *directory) {
    return arena_format(arena, "%s/.replace", directory);
}

static void put_text(Csv *csv, const char *name, const char *text) {
    csv_text(csv, name);
    csv_text(csv, text);
    csv_end_row(csv);
}

static void put_number(Csv *csv, const char *name, double number) {
    csv_text(csv, name);
    csv_number(csv, number);
    csv_end_row(csv);
}

static const char *join_warnings(Arena *arena, const Report *report) {
    const char *joined = "";
    for (int i = 0; i < report->warning_count; i++)
        joined = arena_format(arena, "%s%s%s", joined, i ? " | " : "", report->warnings[i]);
    return joined;
}

Status record_write(Arena *arena, const char *directory, Checksum fingerprint,
                    const EcgMeasures *measures, Report *report) {
    Draft *draft;
    TRY(draft_open(arena, record_path(arena, directory), report, &draft));
    Csv csv = {.stream = draft->stream};
    put_text(&csv, "name", "value");
    put_number(&csv, "format_version", FORMAT_VERSION);
    put_text(&csv, "fingerprint", arena_format(arena, "0x%016" PRIx64, fingerprint));
    put_text(&csv, "warnings", join_warnings(arena, report));
    for (int i = 0; i < MEASURE_COUNT && measures->lead_count > 0; i++)
        put_number(&csv, measure_names[i].key, measures->values[i]);
    for (int lead = 0; lead < measures->lead_count; lead++)
        for (int wave = 0; wave < WAVE_COUNT; wave++)
            put_number(
                &csv,
                arena_format(arena, "%s.%s", measures->leads[lead].name, wave_names[wave].key),
                measures->leads[lead].waves[wave]);
    return draft_publish(draft, report);
}

Status record_read(Arena *arena, const char *directory, Report *report, Record *record) {
    *record = (Record){0};
    Report unheard = {.arena = arena};
    Table table;
    double version;
    if (table_read(arena, record_path(arena, directory), NOWHERE, NULL, &unheard, &table) !=
            STATUS_OK ||
        table.column_count != 2 || table.row_count < FIXED_ROWS ||
        table_number(&table, ROW_FORMAT, 1, &unheard, &version) != STATUS_OK)
        return STATUS_OK;
    if (version != FORMAT_VERSION)
        return REFUSE(report, IN_FILE(table.path),
                      "this is in format %g, and this ecgsim reads format %d; use a later one, or "
                      "--overwrite",
                      version, FORMAT_VERSION);
    record->found = true;
    record->replaceable = access(mark_path(arena, directory), F_OK) == 0;
    record->fingerprint = strtoull(table_text(&table, ROW_FINGERPRINT, 1), NULL, 16);
    record->warnings = csv_original_text(table_text(&table, ROW_WARNINGS, 1));
    record->count = table.row_count - FIXED_ROWS;
    record->names = NEW(arena, const char *, record->count);
    record->values = NEW(arena, double, record->count);
    for (int i = 0; i < record->count; i++) {
        record->names[i] = csv_original_text(table_text(&table, FIXED_ROWS + i, 0));
        if (!text_to_number(table_text(&table, FIXED_ROWS + i, 1), &record->values[i]))
            record->values[i] = NAN;
    }
    return STATUS_OK;
}

void record_remove(Arena *arena, const char *directory) {
    remove(record_path(arena, directory));
    remove(mark_path(arena, directory));
}

Status record_mark_replaceable(Arena *arena, const char *directory, Report *report) {
    if (access(record_path(arena, directory), F_OK) != 0)
        return STATUS_OK;
    Draft *mark;
    TRY(draft_open(arena, mark_path(arena, directory), report, &mark));
    return draft_publish(mark, report);
}
