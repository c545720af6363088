#include "workflow/sweep/members.h"

#include "base/decimal.h"
#include "base/table_column.h"
#include "base/text.h"
#include "base/units.h"
#include "case/ini_merge.h"
#include "workflow/sweep/column.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_FOLDER = 200 };

// The table of a sweep while it is read.
typedef struct {
    Table table;
    int names; // the column with the members' names, or NO_INDEX
    SettingColumn *columns;
    int column_count;
    FormulaScope scope; // knows the names of the case's constants, but not their values
} SweepTable;

static bool has_values(const Table *table, int column) {
    for (Index row = 0; row < table->row_count; row++)
        if (*table_text(table, row, column))
            return true;
    return false;
}

// A column of text is taken for notes, unless its heading looks like a key that lacks its section.
static Status check_other_column(Arena *arena, const Table *table, int column, Report *report) {
    const char *heading = table->names[column];
    const InputLocation origin = table_header_origin(table);
    if (!*heading && column > 0 && has_values(table, column)) // the first may number the rows
        return REFUSE(report, origin, "column %d has values but no header; name its setting",
                      column + 1);
    if (!*heading)
        return STATUS_OK;
    if (table_has_numbers(table, column) ||
        setting_nearest_key(arena, text_lower(arena_format(arena, "%s", heading))))
        return REFUSE(report, origin,
                      "the column '%.80s' names no setting; call it section.key, as in "
                      "cell.tau_close, or 'name' or 'notes'",
                      heading);
    report_warning(report, origin, "the column '%.80s' names no setting, and is taken for notes",
                   heading);
    return STATUS_OK;
}

static Status read_header(Arena *arena, Report *report, SweepTable *input) {
    const Table *table = &input->table;
    input->names = table_find(table, "name");
    for (int index = 0; index < table->column_count; index++) {
        if (index == input->names || heading_is_note(table->names[index]))
            continue;
        const SettingColumn column = setting_column(arena, table, index);
        if (!strchr(column.setting, '.')) {
            TRY(check_other_column(arena, table, index, report));
            continue;
        }
        for (int i = 0; i < input->column_count; i++)
            if (strcmp(input->columns[i].setting, column.setting) == 0)
                report_warning(report, table_header_origin(table),
                               "two columns set %s; where both have a value, the later one counts",
                               column.setting);
        PUSH(arena, input->columns, input->column_count, column);
    }
    if (input->column_count == 0)
        return REFUSE(report, table_header_origin(table),
                      "the table varies nothing; add a column such as cell.tau_close");
    return STATUS_OK;
}

// A row of units has no number, and a unit that suits its setting. Elsewhere a word such as "cm" or
// "A" may be a value.
static bool starts_with_units(Arena *arena, SweepTable *input) {
    bool found = false;
    for (int i = 0; i < input->column_count && input->table.row_count > 1; i++) {
        const SettingColumn *column = &input->columns[i];
        const char *field = table_text(&input->table, 0, column->index);
        const char *unit = heading_plain_unit(arena, field);
        double factor = 0;
        if (decimal_length(field) > 0 && !unit_is_known(field))
            return false;
        if (!setting_is_numeric(column) || column->type == KEY_LENGTH_UNIT ||
            formula_knows(&input->scope, unit))
            continue;
        found |=
            column->key ? unit_factor(unit, column->key->dimension, &factor) : unit_is_known(unit);
    }
    return found;
}

static void read_units(Arena *arena, Report *report, SweepTable *input) {
    Table *table = &input->table;
    if (starts_with_units(arena, input))
        table_take_unit_row(arena, table);
    bool *numeric = NEW(arena, bool, table->column_count);
    for (int i = 0; i < input->column_count; i++) {
        SettingColumn *column = &input->columns[i];
        const Dimension dimension = column->key ? column->key->dimension : DIMENSION_NONE;
        column->unit = table_column_unit(table, column->index, dimension, column->unit, report);
        numeric[column->index] = setting_is_numeric(column);
        if (*column->unit && !setting_is_numeric(column) && column->type != KEY_POINT)
            report_warning(report, table_header_origin(table),
                           "%s takes no unit, so '%s' is ignored", column->setting, column->unit);
        if (*column->unit && text_starts_with(column->setting, "constants."))
            PUSH(arena, input->scope.constants, input->scope.constant_count,
                 ((FormulaConstant){.name = strchr(column->setting, '.') + 1, .converted = true}));
    }
    table_find_decimal_mark(table, numeric);
}

// The case may be incomplete without a row's values, so it is only merged here, and not parsed.
// Its faults are reported when the members are checked.
static FormulaScope list_constants(Arena *arena, const SweepPlan *plan) {
    Report silent = {.arena = arena};
    FormulaScope scope = {.arena = arena};
    Ini ini = {.arena = arena, .other_name = key_other_name};
    Status status = ini_load(&ini, &plan->text, &silent);
    for (int i = 0; status == STATUS_OK && i < plan->override_count; i++)
        status = ini_override(&ini, &plan->overrides[i], &silent);
    const IniSection *section = ini_section(&ini, "constants");
    for (int i = 0; section && i < section->entry_count && i < MOST_CONSTANTS; i++) {
        const char *unit = value_unit(&scope, section->entries[i].value);
        const FormulaConstant constant = {.name = section->entries[i].key,
                                          .converted = *unit && strcmp(unit, "%") != 0};
        PUSH(arena, scope.constants, scope.constant_count, constant);
    }
    return scope;
}

static const char *safe_folder(Arena *arena, const char *name) {
    char *folder = arena_format(arena, "%s", name);
    for (char *c = folder; *c; c++)
        if ((unsigned char)*c < ' ' || strchr("/\\:", *c) || (c == folder && *c == '.'))
            *c = '_';
    return folder;
}

static int by_folder_and_line(const void *left, const void *right) {
    const SweepMember *a = left, *b = right;
    const int order = strcmp(a->folder, b->folder);
    return order ? order : a->origin.line - b->origin.line;
}

static Status check_folders(Arena *arena, const Sweep *sweep, Report *report) {
    SweepMember *sorted = COPY(arena, SweepMember, sweep->members, sweep->member_count);
    qsort(sorted, (size_t)sweep->member_count, sizeof *sorted, by_folder_and_line);
    for (int i = 0; i < sweep->member_count; i++) {
        if (strlen(sorted[i].folder) > LONGEST_FOLDER)
            return REFUSE(report, sorted[i].origin, "the name is over %d bytes long; shorten it",
                          LONGEST_FOLDER);
        if (i > 0 && strcmp(sorted[i].folder, sorted[i - 1].folder) == 0)
            return REFUSE(report, sorted[i].origin,
                          "'%s' would share its folder with the run on line %d; rename one",
                          sorted[i].name, sorted[i - 1].origin.line);
    }
    return STATUS_OK;
}

// Spreadsheets for accounts write -5 as (5), which is also a formula with the value 5.
static void warn_of_bracketed_numbers(const SweepTable *input, Report *report) {
    for (int i = 0; i < input->column_count; i++)
        for (Index row = 0; row < input->table.row_count; row++) {
            const char *field = table_text(&input->table, row, input->columns[i].index);
            if (!setting_is_numeric(&input->columns[i]) || field[0] != '(' || field[1] == '-' ||
                strcmp(field + 1 + decimal_length(field + 1), ")") != 0)
                continue;
            report_warning(
                report, table_row_origin(&input->table, row),
                "%s is read as a positive number; write a negative one with a minus sign", field);
            break;
        }
}

static SweepMember read_member(Arena *arena, SweepTable *input, Index row) {
    const Table *table = &input->table;
    SweepMember member = {.name =
                              input->names == NO_INDEX ? "" : table_text(table, row, input->names),
                          .origin = table_row_origin(table, row),
                          .values = NEW(arena, const char *, input->column_count)};
    if (!*member.name)
        member.name = arena_format(arena, "%04d", row + 1);
    member.folder = safe_folder(arena, member.name);
    for (int i = 0; i < input->column_count; i++)
        member.values[i] = setting_value(&input->scope, table, row, &input->columns[i]);
    return member;
}

Status sweep_read(Arena *arena, const SweepPlan *plan, Report *report, Sweep *sweep) {
    const TableSchema schema = {.is_heading = setting_is_heading};
    SweepTable input = {.scope = list_constants(arena, plan)};
    const Table *table = &input.table;
    TRY(table_read(arena, plan->table_path, NOWHERE, &schema, report, &input.table));
    TRY(read_header(arena, report, &input));
    read_units(arena, report, &input);
    warn_of_bracketed_numbers(&input, report);
    if (table->row_count == 0 || table->row_count > MOST_MEMBERS)
        return REFUSE(report, IN_FILE(table->path),
                      "the table has %d rows; give from 1 to %d, one for each run",
                      table->row_count, MOST_MEMBERS);
    *sweep =
        (Sweep){plan, NEW(arena, const char *, input.column_count),
                NEW(arena, SweepMember, table->row_count), input.column_count, table->row_count};
    for (int i = 0; i < input.column_count; i++)
        sweep->settings[i] = input.columns[i].setting;
    for (Index row = 0; row < table->row_count; row++)
        sweep->members[row] = read_member(arena, &input, row);
    return check_folders(arena, sweep, report);
}

Status member_case(Arena *arena, const Sweep *sweep, int member, Report *report, Case *parsed) {
    const SweepPlan *plan = sweep->plan;
    const SweepMember *own = &sweep->members[member];
    SettingOverride *overrides =
        COPY(arena, SettingOverride, plan->overrides, plan->override_count);
    int count = plan->override_count;
    for (int i = 0; i < sweep->setting_count; i++)
        if (*own->values[i])
            PUSH(arena, overrides, count,
                 ((SettingOverride){sweep->settings[i], own->values[i], own->origin}));
    TRY(case_parse(arena, &plan->text, overrides, count, 0, report, parsed));
    if (parsed->study.levels > 0)
        return REFUSE(report, parsed->study.origin,
                      "a study cannot be swept; add --set study.levels=0");
    return STATUS_OK;
}

char *member_directory(Arena *arena, const Sweep *sweep, int member) {
    return arena_format(arena, "%s/runs/%s", sweep->plan->directory, sweep->members[member].folder);
}
