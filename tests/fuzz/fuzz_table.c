// A CSV file, read with and without knowing its columns.
#include "base/table_column.h"
#include "fuzz/fuzz.h"

static void parse(Report *report, const char *text, const TableSchema *schema) {
    Table table;
    double number;
    if (table_parse(report->arena, "table.csv", text, schema, report, &table) != STATUS_OK)
        return;
    for (Index row = 0; row < table.row_count; row++)
        for (int column = 0; column < table.column_count; column++)
            table_number(&table, row, column, report, &number);
    Vec3 *positions;
    table_positions(report->arena, &table, 1, 0.1, report, &positions);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Report report = {.arena = arena_create(NULL)};
    const char *text = fuzz_text(&report, data, size);
    if (text) {
        parse(&report, text, &(TableSchema){(ColumnSpec[]){POSITION_COLUMNS}, 3, NULL});
        parse(&report, text, NULL);
    }
    arena_destroy(report.arena);
    return 0;
}
