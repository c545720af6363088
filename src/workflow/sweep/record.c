#include "workflow/sweep/record.h"

#include "base/table_column.h"
#include "base/text.h"
#include "output/atomic_file.h"
#include "output/csv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// member.csv has the columns name and value. These three rows come first, then the measurements.
enum { ROW_FORMAT, ROW_FINGERPRINT, ROW_WARNINGS, FIXED_ROWS };
enum { FORMAT_VERSION = 1 };

typedef struct FileChecksum {
    const char *path;
    Checksum sum;
} FileChecksum;

// A file that cannot be read counts as empty. The member's run then refuses it with a message.
static Checksum file_checksum(ChecksumCache *cache, const char *path) {
    for (int i = 0; i < cache->count; i++)
        if (strcmp(cache->files[i].path, path) == 0)
            return cache->files[i].sum;
    Report silent = {.arena = cache->arena};
    Bytes bytes = {0};
    file_read(cache->arena, path, NOWHERE, SIZE_MAX, &silent, &bytes);
    const FileChecksum file = {arena_format(cache->arena, "%s", path),
                               checksum_bytes(0, bytes.data, bytes.size)};
    arena_release(bytes.data);
    PUSH(cache->arena, cache->files, cache->count, file);
    return file.sum;
}

static Checksum add_file(Checksum sum, ChecksumCache *cache, const char *path) {
    const Checksum content = path ? file_checksum(cache, path) : 0;
    return checksum_bytes(sum, &content, sizeof content);
}

Checksum case_fingerprint(const Case *parsed, ChecksumCache *cache) {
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
        sum = add_file(sum, cache, paths[i]);
    for (int i = 0; i < parsed->leads.systems.count; i++)
        if (strpbrk(parsed->leads.systems.names[i], "./"))
            sum = add_file(sum, cache, parsed->leads.systems.names[i]);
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

Status record_write(Arena *arena, const char *directory, Checksum fingerprint,
                    const EcgMeasures *measures, Report *report) {
    AtomicFile *draft;
    TRY(atomic_file_open(arena, record_path(arena, directory), report, &draft));
    Csv csv = {.stream = draft->stream};
    put_text(&csv, "name", "value");
    put_number(&csv, "format_version", FORMAT_VERSION);
    put_text(&csv, "fingerprint", arena_format(arena, "0x%016" PRIx64, fingerprint));
    put_text(&csv, "warnings",
             text_join_with(arena, " | ", report->warnings, report->warning_count));
    for (int i = 0; i < MEASURE_COUNT && measures->lead_count > 0; i++)
        put_number(&csv, measure_names[i].key, measures->values[i]);
    for (int lead = 0; lead < measures->lead_count; lead++)
        for (int wave = 0; wave < WAVE_COUNT; wave++)
            put_number(
                &csv,
                arena_format(arena, "%s.%s", measures->leads[lead].name, wave_names[wave].key),
                measures->leads[lead].waves[wave]);
    return atomic_file_commit(draft, report);
}

Status record_read(Arena *arena, const char *directory, Report *report, MemberRecord *record) {
    *record = (MemberRecord){0};
    Report silent = {.arena = arena};
    Table table;
    double version;
    if (table_read(arena, record_path(arena, directory), NOWHERE, NULL, &silent, &table) !=
            STATUS_OK ||
        table.column_count != 2 || table.row_count < FIXED_ROWS ||
        table_number(&table, ROW_FORMAT, 1, &silent, &version) != STATUS_OK)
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
    AtomicFile *mark;
    TRY(atomic_file_open(arena, mark_path(arena, directory), report, &mark));
    return atomic_file_commit(mark, report);
}
