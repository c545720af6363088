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
                        .required = with_defaults && isnan(parameter->default_value)};
        if (with_defaults && !keys[i].required)
            keys[i].default_text = parameter->choices
                                       ? parameter->choices[(int)parameter->default_value]
                                       : arena_format(arena, "%.15g", parameter->default_value);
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
    {.name = "model", .type = KEY_CELL_MODEL, .help = "The ionic model.", .required = true},
    {0},
};

// There is no mesh yet, so a parameter that varies is judged where all coordinates are 0.
static void warn_of_parameters(const CaseReader *reader, const CellPatch *patch) {
    const CellOptions *cell = &reader->parsed->cell;
    if (!cell->model || !cell->model->caution)
        return;
    double values[MAX_CELL_PARAMETERS] = {0};
    bool any_given = false;
    for (int i = 0; i < cell->model->parameter_count; i++) {
        const CellPatch *source = patch->parameters[i].given ? patch : &cell->base;
        values[i] = field_value(&source->parameters[i], &(Coordinates){0}, 0);
        any_given |= patch->parameters[i].given;
    }
    const char *caution = cell->model->caution(values, reader->parsed->heart.capacitance);
    if (caution && any_given)
        report_warning(reader->report, patch->origin, "%s", caution);
}

static Status close_cell(CaseReader *reader, void *target) {
    if (!case_meets(reader->parsed, NEEDS_CELLS))
        reader->parsed->cell.model = NULL;
    warn_of_parameters(reader, target);
    return STATUS_OK;
}

const Section section_cell = {
    .kind = "cell",
    .presence = SECTION_REQUIRED,
    .help = "Chooses the ionic model of the cells, and sets its parameters for the whole heart. "
            "The formula of a parameter that is a word may use its choices as names, as in "
            "`type = depth < 0.3 ? endo : epi`.",
    .keys = cell_keys,
    .open = open_cell,
    .model_keys = base_keys,
    .close = close_cell,
    .needs = NEEDS_CELLS,
};

static const Key patch_place_keys[] = {
    {FIELD("where", CellPatch, where, NONE, ANY, VARIES_IN_HEART),
     "A formula that is true in this part of the heart."},
    {NAMES("regions", CellPatch, regions),
     "The regions of the mesh that make up this part. If `where` is also given, a point must "
     "satisfy both."},
    {0},
};

static void *open_patch(CaseReader *reader) {
    CellOptions *cell = &reader->parsed->cell;
    CellPatch *patch = APPEND(reader, cell->patches, cell->patch_count);
    *patch = (CellPatch){.name = reader->section->name, .origin = reader->section->origin};
    return patch;
}

static Status close_patch(CaseReader *reader, void *target) {
    warn_of_parameters(reader, target);
    return reader_require_any(reader, WORDS("where", "regions"));
}

const Section section_cell_patch = {
    .kind = "cell",
    .presence = SECTION_NAMED,
    .help = "Changes parameters of the model in `[cell]` for a part of the heart. Where two of "
            "these sections set the same parameter at the same point, the later one applies.",
    .keys = patch_place_keys,
    .open = open_patch,
    .model_keys = patch_keys,
    .close = close_patch,
    .needs = NEEDS_CELLS,
};

static const Key initial_keys[] = {
    {FIELD("vm", Case, initial.vm, VOLTAGE, ANY, VARIES_IN_HEART),
     "The initial membrane potential."},
    {COUNT("paced_beats", Case, initial.paced_beats, 0, 100000),
     "The number of beats for which a single cell is paced before the run. The tissue starts "
     "from that cell's final state.",
     "0"},
    {NUMBER("paced_period", Case, initial.paced_period, TIME, POSITIVE),
     "The time from one of those beats to the next.", "1000 ms", .needs = NEEDS_PACED_BEATS},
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
    .help = "Sets the state at t = 0, with these keys and with the name of any state of the cell "
            "model. Whatever is not given starts at rest.",
    .keys = initial_keys,
    .model_keys = state_keys,
    .needs = NEEDS_CELLS,
};
