// Finds the one cell that `ecgsim cell` is to pace.
#include "base/text.h"
#include "case/ini.h"
#include "cli/cell.h"

#include <string.h>
#include <unistd.h>

// A model's name stands for a minimal case with that model, so that its parameters are read and
// checked like any others.
static void add_case_of(Arena *arena, const CellModel *model, SettingOverride **overrides,
                        int *count) {
    const char *const settings[][2] = {
        {"mesh.model", "box"},
        {"time.step", "1"},
        {"time.end", "0"},
        {"heart.regions", "heart"},
        {"heart.surface_to_volume", "1"},
        {"heart.sigma_i", "1"},
        {"heart.sigma_e", "1"},
        {"heart.capacitance", arena_format(arena, "%.17g", model->default_capacitance)},
        {"cell.model", model->name},
    };
    for (int i = 0; i < LENGTH(settings); i++)
        PUSH(arena, *overrides, *count,
             ((SettingOverride){settings[i][0], settings[i][1], IN_FILE(model->name)}));
}

static Status read_text(const CommandInvocation *call, CaseText *text) {
    const char *operand = call->operands[0], **names = NULL;
    if (strpbrk(operand, "./") || access(operand, F_OK) == 0)
        return case_read(call->arena, &call->comm, operand, call->report, text);
    int count = 0;
    for (const CellModel *const *model = cell_models; *model; model++)
        PUSH(call->arena, names, count, (*model)->name);
    return REFUSE(call->report, NOWHERE, "'%s' is neither a cell model nor a case file; %s",
                  operand, text_suggest(call->arena, operand, names, count));
}

static Status read_case(const CommandInvocation *call, Case *parsed) {
    const CellModel *model =
        cell_model_named(text_lower(arena_format(call->arena, "%s", call->operands[0])));
    CaseText text = {.path = call->operands[0], .text = ""};
    SettingOverride *overrides = NULL, *given;
    int count = 0, given_count;
    if (model)
        add_case_of(call->arena, model, &overrides, &count);
    else
        TRY(read_text(call, &text));
    TRY(option_overrides(call, &given, &given_count));
    for (int i = 0; i < given_count; i++) {
        if (!strchr(given[i].name, '.'))
            given[i].name = arena_format(call->arena, "cell.%s", given[i].name);
        PUSH(call->arena, overrides, count, given[i]);
    }
    TRY(case_parse(call->arena, &text, overrides, count, 0, call->report, parsed));
    if (!parsed->cell.model)
        return REFUSE(call->report, case_origin(parsed, "heart", "model"),
                      "this heart has no cells; name a cell model, or a case with heart.model = "
                      "bidomain or monodomain");
    return STATUS_OK;
}

// Reads --at, whose text is like "x=1, depth=0.5".
static Status read_place(const CommandInvocation *call, Coordinates *place) {
    static const char *const names[] = {"x", "y", "z", "depth", "height", "side"};
    double *const x = place->position.x;
    double *const coordinates[] = {x, x + 1, x + 2, &place->depth, &place->height, &place->side};
    const char *text = option_text(call, "--at");
    int count = 0;
    char **items = text ? ini_split(call->arena, text, &count) : NULL;
    for (int i = 0; i < count; i++) {
        char *equals = strchr(items[i], '=');
        if (equals)
            *equals = '\0';
        int k = 0;
        while (k < LENGTH(names) && !text_same(text_trim(items[i]), names[k]))
            k++;
        if (!equals || k == LENGTH(names) || !text_to_number(text_trim(equals + 1), coordinates[k]))
            return REFUSE(call->report, NOWHERE,
                          "--at %s names no place; give numbers for any of %s, as in --at "
                          "x=10,depth=0.5",
                          text, text_join(call->arena, names, LENGTH(names)));
    }
    return STATUS_OK;
}

// Finds the parameters that apply at the place. There is no mesh, so a section that names mesh
// regions applies only if --part names it.
static Status gather_fields(const CommandInvocation *call, const CellOptions *cell,
                            const Coordinates *place, const Field **fields) {
    const char *wanted = option_text(call, "--part"), **names = NULL;
    bool found = !wanted;
    int count = 0;
    for (int c = 0; c < MAX_CELL_PARAMETERS; c++)
        fields[c] = &cell->base.parameters[c];
    for (int i = 0; i < cell->patch_count; i++) {
        const CellPatch *patch = &cell->patches[i];
        PUSH(call->arena, names, count, patch->name);
        if (wanted ? !text_same(wanted, patch->name)
                   : !option_given(call, "--at") || patch->regions.count > 0 ||
                         field_value(&patch->where, place, 0) == 0)
            continue;
        found = true;
        report_note(call->report, "[cell.%s] applies", patch->name);
        for (int c = 0; c < cell->model->parameter_count; c++)
            if (patch->parameters[c].given)
                fields[c] = &patch->parameters[c];
    }
    if (!found)
        return REFUSE(call->report, NOWHERE, "there is no section [cell.%s]; %s", wanted,
                      count ? text_suggest(call->arena, wanted, names, count) : "leave out --part");
    return STATUS_OK;
}

Status cell_choose(const CommandInvocation *call, SingleCell *cell) {
    Case parsed;
    Coordinates place = {0};
    const Field *fields[MAX_CELL_PARAMETERS];
    double values[MAX_CELL_PARAMETERS], ischaemia = 0;
    TRY(read_case(call, &parsed));
    TRY(read_place(call, &place));
    TRY(option_number(call, "--ischaemia", DIMENSION_NONE, RANGE_FRACTION, &ischaemia));
    TRY(gather_fields(call, &parsed.cell, &place, fields));
    *cell = (SingleCell){.model = parsed.cell.model, .capacitance = parsed.heart.capacitance};
    CellsSetup setup = {.model = cell->model,
                        .count = 1,
                        .capacitance = cell->capacitance,
                        .ischaemia = &ischaemia};
    for (int c = 0; c < cell->model->parameter_count; c++) {
        if (fields[c]->varies_in_space && !option_given(call, "--at"))
            report_warning(call->report, fields[c]->origin,
                           "%s varies in space, and is taken where all coordinates are 0; choose "
                           "the place with --at",
                           fields[c]->name);
        TRY(field_sample(fields[c], &place, 1, 0, call->report, &values[c]));
        setup.parameters[c] = &values[c];
    }
    return cells_create(call->arena, &setup, IN_FILE(parsed.path), call->report, &cell->cells);
}
