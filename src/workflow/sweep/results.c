#include "workflow/sweep/results.h"

#include "base/name_index.h"
#include "base/text.h"
#include "output/csv.h"
#include "workflow/sweep/record.h"

// The names of the measurements of all members, which may differ in their leads.
typedef struct {
    const char **names;
    NameIndex by_name;
    int count;
} SweepColumns;

static Status read_member(Arena *arena, const Sweep *sweep, const MemberState *states, int member,
                          Report *report, MemberRecord *record) {
    *record = (MemberRecord){0};
    if (states[member].status != MEMBER_DONE)
        return STATUS_OK;
    const char *directory = member_directory(arena, sweep, member);
    TRY(record_read(arena, directory, report, record));
    return record->found ? STATUS_OK
                         : FAIL(report,
                                "%s has lost its member.csv; check that all ranks see one file "
                                "system, and go on with --resume",
                                directory);
}

static Status list_columns(Arena *arena, const Sweep *sweep, const MemberState *states,
                           Report *report, SweepColumns *columns) {
    for (int member = 0; member < sweep->member_count; member++) {
        Arena *scratch = arena_create(arena);
        MemberRecord record;
        TRY(read_member(scratch, sweep, states, member, report, &record));
        for (int i = 0; i < record.count; i++) {
            if (name_index_find(&columns->by_name, record.names[i]) != NO_INDEX)
                continue;
            const char *name = arena_format(arena, "%s", record.names[i]);
            name_index_add(&columns->by_name, name, columns->count);
            PUSH(arena, columns->names, columns->count, name);
        }
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static void write_header(Csv *csv, const Sweep *sweep, SweepColumns columns) {
    csv_text(csv, "name");
    csv_text(csv, "status");
    for (int i = 0; i < sweep->setting_count; i++)
        csv_text(csv, sweep->settings[i]);
    for (int i = 0; i < columns.count; i++)
        csv_text(csv, columns.names[i]);
    csv_text(csv, "message");
    csv_end_row(csv);
}

static void write_row(Arena *arena, Csv *csv, const Sweep *sweep, const SweepMember *member,
                      const MemberState *state, const MemberRecord *record, SweepColumns columns) {
    static const char *const status_names[MEMBER_STATUS_COUNT] = {"waiting", "done", "failed",
                                                                  "refused"};
    csv_text(csv, member->name);
    csv_text(csv, status_names[state->status]);
    for (int i = 0; i < sweep->setting_count; i++) {
        double number;
        if (text_to_number(member->values[i], &number))
            csv_number(csv, number);
        else
            csv_text(csv, member->values[i]);
    }
    const NameIndex own = name_index_create(arena, record->names, record->count);
    for (int i = 0; i < columns.count; i++) {
        const int found = record->count ? name_index_find(&own, columns.names[i]) : NO_INDEX;
        csv_number(csv, found == NO_INDEX ? NAN : record->values[found]);
    }
    csv_text(csv, record->found ? record->warnings : state->error ? state->error : "");
    csv_end_row(csv);
}

Status sweep_results_write(Arena *arena, const Sweep *sweep, const MemberState *states,
                           FILE *stream, Report *report) {
    SweepColumns columns = {.by_name = {.arena = arena}};
    TRY(list_columns(arena, sweep, states, report, &columns));
    Csv csv = {.stream = stream};
    write_header(&csv, sweep, columns);
    int warned = 0;
    for (int member = 0; member < sweep->member_count; member++) {
        Arena *scratch = arena_create(arena);
        MemberRecord record;
        TRY(read_member(scratch, sweep, states, member, report, &record));
        write_row(scratch, &csv, sweep, &sweep->members[member], &states[member], &record, columns);
        if (record.found && *record.warnings && warned++ == 0)
            report_warning(report, NOWHERE, "run '%s': %s", sweep->members[member].name,
                           record.warnings);
        arena_destroy(scratch);
    }
    if (warned > 1)
        report_warning(report, NOWHERE,
                       "%d more runs have warnings, in the last column of sweep.csv", warned - 1);
    return STATUS_OK;
}
