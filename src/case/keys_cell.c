// [cell], [cell.NAME] and [initial], whose keys come from the cell model.
#include "case/reader.h"

static const Key *parameter_keys(Arena *arena, const CellModel *model, bool with_defaults) {
    Key *keys = NEW(arena, Key, model->parameter_count + 1);
    for (int i = 0; i < model->parameter_count; i++) {
        const CellParameter *parameter = &model->parameters[i];
        keys[i] = (Key){.name = parameter->name,
                        .type = KEY_FIELD,
                        .dimension = parameter->dimension,
                        .range = parameter->choices ? RANGE_NOT_NEGATIVE : parameter->range,
                        .varies = VARIES_IN_HEART,
                        .choices = parameter->choices,
                        .offset = offsetof(CellPatch, parameters) + i * sizeof(Field),
                        .help = parameter->help,
                        .required = with_defaults && isnan(parameter->standard)};
        if (with_defaults && !keys[i].required)
            keys[i].default_text = parameter->choices
                                       ? parameter->choices[(int)parameter->standard]
                                       : arena_format(arena, "%.15g", parameter->standard);
    }
    return keys;
}

static const Key *base_keys(Arena *arena, const CellModel *model) {
    return parameter_keys(arena, model, true);
}

static const Key *patch_keys(Arena *arena, const CellModel *model) {
    return parameter_keys(arena, model, false);
}

static void *open_cell(CaseReader *reader) {
    reader->parsed->cell.base.origin = reader->section->origin;
    return &reader->parsed->cell.base;
}

static const Key cell_keys[] = {
    {.name = "model", .type = KEY_CELL_MODEL, .help = "the ionic model", .required = true},
    {0},
};

static Status close_cell(CaseReader *reader, void *target) {
    (void)target;
    if (!case_meets(reader->parsed, NEEDS_CELLS))
        reader->parsed->cell.model = NULL;
    return STATUS_OK;
}

const Section section_cell = {
    .kind = "cell",
    .presence = SECTION_REQUIRED,
    .help = "The ionic model and its parameters. In the formula of a parameter that is a word, the "
            "choices are names: `type = depth < 0.3 ? endo : epi`.",
    .keys = cell_keys,
    .open = open_cell,
    .model_keys = base_keys,
    .close = close_cell,
    .needs = NEEDS_CELLS,
};

static const Key patch_place_keys[] = {
    {FIELD("where", CellPatch, where, NONE, ANY, VARIES_IN_HEART),
     "a formula that is true where the parameters hold"},
    {NAMES("regions", CellPatch, regions),
     "the regions of the mesh in which they hold; with `where`, both must be met"},
    {0},
};

static void *open_patch(CaseReader *reader) {
    CellOptions *cell = &reader->parsed->cell;
    CellPatch *patch = APPEND(reader, cell->patches, cell->patch_count);
    *patch = (CellPatch){.name = reader->section->name, .origin = reader->section->origin};
    return patch;
}

static Status close_patch(CaseReader *reader, void *target) {
    (void)target;
    return reader_require_any(reader, WORDS("where", "regions"));
}

const Section section_cell_patch = {
    .kind = "cell",
    .presence = SECTION_NAMED,
    .help = "Any parameters of the model in `[cell]`, for a part of the heart.",
    .keys = patch_place_keys,
    .open = open_patch,
    .model_keys = patch_keys,
    .close = close_patch,
    .needs = NEEDS_CELLS,
};

static const Key initial_keys[] = {
    {FIELD("vm", Case, initial.vm, VOLTAGE, ANY, VARIES_IN_HEART), "the membrane potential"},
    {COUNT("paced_beats", Case, initial.paced_beats, 0, 100000),
     "start from the state of a lone cell after this many beats", "0"},
    {NUMBER("paced_period", Case, initial.paced_period, TIME, POSITIVE),
     "the time from one of those beats to the next", "1000 ms", .needs = NEEDS_PACED_BEATS},
    {0},
};

static const Key *state_keys(Arena *arena, const CellModel *model) {
    Key *keys = NEW(arena, Key, model->state_count + 1);
    for (int i = 0; i < model->state_count; i++)
        keys[i] = (Key){.name = model->state_names[i],
                        .type = KEY_FIELD,
                        .varies = VARIES_IN_HEART,
                        .offset = offsetof(Case, initial.states) + i * sizeof(Field)};
    return keys;
}

const Section section_initial = {
    .kind = "initial",
    .presence = SECTION_WITH_DEFAULTS,
    .help =
        "The state at t = 0: these keys, and any state of the cell model by its name. What is not "
        "given starts at rest.",
    .keys = initial_keys,
    .model_keys = state_keys,
    .needs = NEEDS_CELLS,
};
