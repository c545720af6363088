// A formula with its unit.
#include "case/value.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Report report = {.arena = arena_create(NULL)};
    FormulaScope scope = {.arena = report.arena, .report = &report, .has_anatomy = true};
    const QuantitySpec quantity = {.name = "value",
                                   .dimension = DIMENSION_CONDUCTIVITY,
                                   .varies = VARIES_IN_HEART | VARIES_TIME};
    const char *text = fuzz_text(&report, data, size);
    Field field;
    for (int sign = -1; sign <= 1; sign += 2)
        if (text && value_parse(&scope, &quantity, text, &field) == STATUS_OK)
            field_value(&field, &(Coordinates){.position = {{sign, 2, 3}}}, 1);
    arena_destroy(report.arena);
    return 0;
}
