#include "heart/reaction_diffusion/membrane.h"

#include "cell/pace.h"
#include "heart/reaction_diffusion/scheme.h"

// For each sample, the mean of a value over the heart elements that it belongs to.
static double *spread_to_samples(Arena *arena, const QuadraturePoints *samples, const bool *flags,
                                 const double *values) {
    const Space *space = samples->space;
    double *sums = NEW(arena, double, samples->count), *counts = NEW(arena, double, samples->count);
    const int per_element = space->continuous ? space->basis->size : samples->rule->count;
    for (size_t k = 0; k < (size_t)space->element_count * per_element; k++) {
        const Index element = space->elements[k / per_element];
        const size_t sample = space->continuous ? (size_t)space->dofs[k] : k;
        if (sample < (size_t)samples->count) {
            sums[sample] += values ? values[element] : flags[element];
            counts[sample]++;
        }
    }
    for (Index i = 0; i < samples->count; i++)
        sums[i] /= counts[i];
    return sums;
}

// Other than zero at the samples that a patch covers.
static Status cover(Arena *arena, const Heart *heart, const CellPatch *patch, double *inside) {
    const Scene *scene = heart->scene;
    const Index count = heart->samples->count;
    for (Index i = 0; i < count; i++)
        inside[i] = 1;
    if (patch->where.given)
        TRY(scene_sample(scene, &patch->where, heart->places, count, 0, inside));
    if (patch->regions.count) {
        bool *elements = NEW(arena, bool, scene->local_mesh->mesh.element_count);
        TRY(mesh_mark_regions(&scene->local_mesh->mesh, patch->regions, scene->report, elements));
        const double *share = spread_to_samples(arena, heart->samples, elements, NULL);
        for (Index i = 0; i < count; i++)
            inside[i] *= share[i];
    }
    bool any = false;
    for (Index i = 0; i < count; i++)
        any |= inside[i] != 0;
    if (!comm_any(&scene->local_mesh->comm, any))
        report_warning(scene->report, patch->origin,
                       "[cell.%s] covers no heart node, and changes nothing", patch->name);
    return STATUS_OK;
}

static Status sample_where(const Heart *heart, const Field *field, const double *inside,
                           double *values) {
    for (Index i = 0; i < heart->samples->count; i++)
        if (inside[i] != 0)
            TRY(field_sample(field, &heart->places[i], 1, 0, heart->scene->report, &values[i]));
    return STATUS_OK;
}

static Status sample_parameters(Arena *arena, const Heart *heart, CellsSetup *setup) {
    const Scene *scene = heart->scene;
    const CellOptions *cell = &scene->settings->cell;
    double *values[MAX_CELL_PARAMETERS];
    for (int p = 0; p < cell->model->parameter_count; p++) {
        setup->parameters[p] = values[p] = NEW(arena, double, setup->count);
        TRY(scene_sample(scene, &cell->base.parameters[p], heart->places, setup->count, 0,
                         values[p]));
    }
    double *inside = NEW(arena, double, setup->count);
    for (int k = 0; k < cell->patch_count; k++) {
        const CellPatch *patch = &cell->patches[k];
        TRY(cover(arena, heart, patch, inside));
        for (int p = 0; p < cell->model->parameter_count; p++)
            if (patch->parameters[p].given)
                TRY(comm_agree(&scene->local_mesh->comm, scene->report,
                               sample_where(heart, &patch->parameters[p], inside, values[p])));
    }
    return STATUS_OK;
}

static void sample_disease(Arena *arena, const Heart *heart, CellsSetup *setup) {
    const Anatomy *anatomy = heart->scene->anatomy;
    if (anatomy->ischaemia)
        setup->ischaemia = spread_to_samples(arena, heart->samples, NULL, anatomy->ischaemia);
    if (!anatomy->scar)
        return;
    const double *share = spread_to_samples(arena, heart->samples, anatomy->scar, NULL);
    bool *scar = NEW(arena, bool, setup->count);
    for (Index i = 0; i < setup->count; i++)
        scar[i] = share[i] == 1;
    setup->scar = scar;
}

static Status set_initial_state(Arena *arena, Heart *heart) {
    const Scene *scene = heart->scene;
    const InitialOptions *initial = &scene->settings->initial;
    const Index count = heart->samples->count;
    double *v = NEW(arena, double, count);
    cells_rest_potential(heart->cells, v);
    if (initial->paced_beats) {
        const Pacing pacing = {.beats = initial->paced_beats,
                               .period = initial->paced_period,
                               .v_is_replaced = initial->vm.given,
                               .origin = case_origin(scene->settings, "initial", "paced_period")};
        TRY(cells_pace(heart->cells, &scene->local_mesh->comm, &pacing, scene->report, v));
    }
    if (initial->vm.given)
        TRY(scene_sample(scene, &initial->vm, heart->places, count, 0, v));
    for (int s = 0; s < scene->settings->cell.model->state_count; s++)
        if (initial->states[s].given)
            TRY(scene_sample(scene, &initial->states[s], heart->places, count, 0,
                             cells_state(heart->cells, s)));
    quadrature_points_project(heart->samples, v, heart->v);
    // The sources are evaluated unchecked from here on.
    TRY(scene_sample(scene, &scene->settings->membrane_source, heart->places, count, 0, v));
    return scene_sample(scene, &scene->settings->extracellular_source, heart->places, count, 0, v);
}

static void gather_traits(Heart *heart) {
    const CellTraits own = cells_traits(heart->cells);
    double least[] = {isnan(own.threshold) ? INFINITY : own.threshold,
                      isnan(own.recovery) ? INFINITY : own.recovery,
                      own.low,
                      -own.high,
                      own.step_limit,
                      own.rise_time};
    comm_min_array(&heart->scene->local_mesh->comm, least, LENGTH(least));
    heart->traits = (CellTraits){.threshold = isfinite(least[0]) ? least[0] : NAN,
                                 .recovery = least[1],
                                 .low = least[2],
                                 .high = -least[3],
                                 .step_limit = least[4],
                                 .rise_time = least[5]};
}

static Status check_step(const Heart *heart) {
    const Scene *scene = heart->scene;
    const Case *settings = scene->settings;
    const double limit = comm_min(&scene->local_mesh->comm, heart->scheme->step_limit(heart));
    if (settings->step <= limit || settings->scheme.allow_unstable || settings->step_count == 0)
        return STATUS_OK;
    return REFUSE(scene->report, case_origin(settings, "time", "step"),
                  "a step of %g ms is unstable: with these cells and this scheme the explicit "
                  "reaction limits it to %.3g ms; take a smaller step%s, or set "
                  "scheme.allow_unstable = true to see it fail",
                  settings->step, limit,
                  heart->scheme == &scheme_splitting ? " or more scheme.reaction_substeps" : "");
}

Status membrane_create(Heart *heart) {
    const Scene *scene = heart->scene;
    const Case *settings = scene->settings;
    Arena *scratch = arena_create(heart->arena);
    CellsSetup setup = {.model = settings->cell.model,
                        .count = heart->samples->count,
                        .capacitance = settings->heart.capacitance,
                        .multistep = heart->scheme->multistep || heart->scheme->varying};
    TRY(sample_parameters(scratch, heart, &setup));
    sample_disease(scratch, heart, &setup);
    TRY(comm_agree(&scene->local_mesh->comm, scene->report,
                   cells_create(heart->arena, &setup, settings->cell.base.origin, scene->report,
                                &heart->cells)));
    gather_traits(heart);
    TRY(check_step(heart));
    TRY(set_initial_state(scratch, heart));
    arena_destroy(scratch);
    return STATUS_OK;
}

void membrane_state(Heart *heart, State *state) {
    const CellModel *model = heart->scene->settings->cell.model;
    const QuadraturePoints *samples = heart->samples;
    for (int s = 0; s < model->state_count; s++) {
        const char *name = arena_format(state->arena, "cell_%s", model->state_names[s]);
        state_add(state,
                  (StateArray){name, cells_state(heart->cells, s), samples->count, samples->keys});
        if (heart->scheme->multistep)
            state_add(state, (StateArray){arena_format(state->arena, "%s_earlier", name),
                                          cells_earlier_state(heart->cells, s), samples->count,
                                          samples->keys});
    }
}
