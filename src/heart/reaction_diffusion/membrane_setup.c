#include "heart/reaction_diffusion/membrane_setup.h"

#include "base/assert.h"
#include "cell/pace.h"

// The functions here work on one group, with memory that goes when it is made.
typedef struct {
    Arena *scratch;
    const HeartDomain *domain;
    const Comm *comm;
    Report *report;
    CellGroup *group;
} GroupBuilder;

static GroupBuilder builder_for(const HeartDomain *domain, CellGroup *group) {
    return (GroupBuilder){arena_create(domain->arena), domain, &domain->space->local_mesh->comm,
                          domain->context->report, group};
}

static Status sample(const GroupBuilder *builder, const Field *field, double *values) {
    return field_at_points(builder->comm, field, builder->group->coordinates, builder->group->count,
                           0, builder->report, values);
}

// Moves the group's values to the front of an array for all points. NULL stays NULL.
static double *restrict_to_group(const CellGroup *group, double *values) {
    for (Index i = 0; values && group->points && i < group->count; i++)
        values[i] = values[group->points[i]];
    return values;
}

// For each of the group's points, the fraction of its elements that have a flag.
static double *fraction_in(const GroupBuilder *builder, const bool *flags) {
    return restrict_to_group(builder->group, quadrature_points_fraction(
                                                 builder->scratch, builder->domain->points, flags));
}

// Sets `inside` to other than zero at the points that a patch covers.
static Status find_patch(const GroupBuilder *builder, const CellPatch *patch, double *inside) {
    const Index count = builder->group->count;
    for (Index i = 0; i < count; i++)
        inside[i] = 1;
    if (patch->where.given)
        TRY(sample(builder, &patch->where, inside));
    if (patch->regions.count) {
        const Mesh *mesh = &builder->domain->space->local_mesh->mesh;
        bool *elements = NEW(builder->scratch, bool, mesh->element_count);
        TRY(mesh_mark_regions(mesh, patch->regions, builder->report, elements));
        const double *fraction = fraction_in(builder, elements);
        for (Index i = 0; i < count; i++)
            inside[i] *= fraction[i];
    }
    bool any = false;
    for (Index i = 0; i < count; i++)
        any |= inside[i] != 0;
    if (!comm_any(builder->comm, any))
        report_warning(builder->report, patch->origin,
                       "[cell.%s] covers no heart node, and changes nothing", patch->name);
    return STATUS_OK;
}

static Status sample_inside(const GroupBuilder *builder, const Field *field, const double *inside,
                            double *values) {
    const CellGroup *group = builder->group;
    for (Index i = 0; i < group->count; i++)
        if (inside[i] != 0)
            TRY(field_sample(field, &group->coordinates[i], 1, 0, builder->report, &values[i]));
    return STATUS_OK;
}

static Status sample_parameters(const GroupBuilder *builder, CellsSetup *setup) {
    const CellOptions *cell = &builder->group->tissue->cell;
    double *values[MAX_CELL_PARAMETERS];
    for (int p = 0; p < cell->model->parameter_count; p++) {
        setup->parameters[p] = values[p] = NEW(builder->scratch, double, setup->count);
        TRY(sample(builder, &cell->base.parameters[p], values[p]));
    }
    double *inside = NEW(builder->scratch, double, setup->count);
    for (int k = 0; k < cell->patch_count; k++) {
        const CellPatch *patch = &cell->patches[k];
        TRY(find_patch(builder, patch, inside));
        for (int p = 0; p < cell->model->parameter_count; p++)
            if (patch->parameters[p].given)
                TRY(comm_agree(builder->comm, builder->report,
                               sample_inside(builder, &patch->parameters[p], inside, values[p])));
    }
    return STATUS_OK;
}

// A point is scar only if all its elements are, so that the border of a scar still fires.
static void sample_lesions(const GroupBuilder *builder, CellsSetup *setup) {
    const Lesions *lesions = &builder->domain->anatomy->lesions;
    setup->ischaemia = restrict_to_group(
        builder->group,
        quadrature_points_average(builder->scratch, builder->domain->points, lesions->ischaemia));
    const double *fraction = fraction_in(builder, lesions->scar);
    if (!fraction)
        return;
    bool *scar = NEW(builder->scratch, bool, setup->count);
    for (Index i = 0; i < setup->count; i++)
        scar[i] = fraction[i] == 1;
    setup->scar = scar;
}

static Status create_cells(const HeartDomain *domain, bool multistep, CellGroup *group) {
    const GroupBuilder builder = builder_for(domain, group);
    const CellOptions *cell = &group->tissue->cell;
    ASSERT(cell->model);
    CellsSetup setup = {.model = cell->model,
                        .count = group->count,
                        .capacitance = domain->options->capacitance,
                        .multistep = multistep};
    TRY(sample_parameters(&builder, &setup));
    sample_lesions(&builder, &setup);
    TRY(comm_agree(
        builder.comm, builder.report,
        cells_create(domain->arena, &setup, cell->base.origin, builder.report, &group->cells)));
    arena_destroy(builder.scratch);
    return STATUS_OK;
}

// The tissue of each point: the last one that any of its elements has.
static const int *find_tissues(Arena *scratch, const HeartDomain *domain) {
    const Anatomy *anatomy = domain->anatomy;
    const Index element_count = anatomy->local_mesh->mesh.element_count;
    int *tissues = NEW(scratch, int, domain->points->count);
    bool *flags = NEW(scratch, bool, element_count);
    for (int t = 1; t < anatomy->tissue_count; t++) {
        for (Index element = 0; element < element_count; element++)
            flags[element] = anatomy->element_tissues[element] == t;
        const double *fraction = quadrature_points_fraction(scratch, domain->points, flags);
        for (Index i = 0; i < domain->points->count; i++)
            tissues[i] = fraction[i] > 0 ? t : tissues[i];
    }
    return tissues;
}

static CellGroup select_points(const HeartDomain *domain, const int *tissues, int tissue) {
    Arena *arena = domain->arena;
    const QuadraturePoints *all = domain->points;
    CellGroup group = {.tissue = &domain->anatomy->tissues[tissue],
                       .count = all->count,
                       .keys = all->keys,
                       .coordinates = domain->coordinates};
    if (domain->anatomy->tissue_count == 1)
        return group;
    group.count = 0;
    for (Index i = 0; i < all->count; i++)
        group.count += tissues[i] == tissue;
    Index *points = NEW(arena, Index, group.count);
    GlobalIndex *keys = NEW(arena, GlobalIndex, group.count);
    Coordinates *coordinates = NEW(arena, Coordinates, group.count);
    for (Index i = 0, k = 0; i < all->count; i++)
        if (tissues[i] == tissue) {
            points[k] = i;
            keys[k] = all->keys[i];
            coordinates[k++] = domain->coordinates[i];
        }
    group.points = points;
    group.keys = keys;
    group.coordinates = coordinates;
    for (int k = 0; k < LENGTH(group.buffers); k++)
        group.buffers[k] = NEW(arena, double, group.count);
    return group;
}

static CellTraits combine_traits(const Comm *comm, const Membrane *membrane) {
    enum { THRESHOLD, RECOVERY, LOW, MINUS_HIGH, STEP_LIMIT, RISE_TIME, TRAITS };
    double least[TRAITS] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    for (int g = 0; g < membrane->group_count; g++) {
        const CellTraits own = cells_traits(membrane->groups[g].cells);
        const double values[TRAITS] = {own.threshold, own.recovery,   own.low,
                                       -own.high,     own.step_limit, own.rise_time};
        for (int k = 0; k < TRAITS; k++) // fmin passes over the NAN of cells that cannot fire
            least[k] = fmin(least[k], values[k]);
    }
    comm_min_array(comm, least, TRAITS);
    return (CellTraits){.threshold = isfinite(least[THRESHOLD]) ? least[THRESHOLD] : NAN,
                        .recovery = least[RECOVERY],
                        .low = least[LOW],
                        .high = -least[MINUS_HIGH],
                        .step_limit = least[STEP_LIMIT],
                        .rise_time = least[RISE_TIME]};
}

Status membrane_create(const HeartDomain *domain, bool multistep, Membrane *membrane) {
    const int count = domain->anatomy->tissue_count;
    *membrane = (Membrane){.groups = NEW(domain->arena, CellGroup, count), .group_count = count};
    Arena *scratch = arena_create(domain->arena);
    const int *tissues = find_tissues(scratch, domain);
    for (int t = 0; t < count; t++) {
        membrane->groups[t] = select_points(domain, tissues, t);
        TRY(create_cells(domain, multistep, &membrane->groups[t]));
    }
    arena_destroy(scratch);
    membrane->traits = combine_traits(&domain->space->local_mesh->comm, membrane);
    return STATUS_OK;
}

static Status initialise_group(const HeartDomain *domain, CellGroup *group, double *at_points) {
    const GroupBuilder builder = builder_for(domain, group);
    const InitialOptions *initial = &group->tissue->initial;
    double *v = NEW(builder.scratch, double, group->count);
    cells_rest_potential(group->cells, v);
    const Pacing pacing = {.beats = initial->paced_beats,
                           .period = initial->paced_period,
                           .v_is_replaced = initial->vm.given,
                           .origin = initial->period_origin};
    if (pacing.beats)
        TRY(cells_pace(group->cells, builder.comm, &pacing, builder.report, v));
    if (initial->vm.given)
        TRY(sample(&builder, &initial->vm, v));
    for (int s = 0; s < group->tissue->cell.model->state_count; s++)
        if (initial->states[s].given)
            TRY(sample(&builder, &initial->states[s], cells_state(group->cells, s)));
    cell_group_scatter(group, v, at_points);
    arena_destroy(builder.scratch);
    return STATUS_OK;
}

Status membrane_initialise(const HeartDomain *domain, const Membrane *membrane, double *v) {
    double *at_points = quadrature_points_array(domain->arena, domain->points);
    for (int g = 0; g < membrane->group_count; g++)
        TRY(initialise_group(domain, &membrane->groups[g], at_points));
    quadrature_points_project(domain->points, at_points, v);
    arena_release(at_points);
    return STATUS_OK;
}
