#include "heart/prescribed/prescribed.h"

#include "base/table_column.h"
#include "fem/nodes.h"
#include "mesh/locate.h"

typedef struct {
    Index count;
    Vec3 *positions;
    double *depolarisation, *repolarisation; // the second is NAN where the file has none
} MapSamples;

static const ColumnSpec map_columns[] = {
    POSITION_COLUMNS,
    {"dep_ms", (const char *const[]){"dep", "depolarisation", "depolarization", NULL},
     DIMENSION_TIME},
    {"rep_ms", (const char *const[]){"rep", "repolarisation", "repolarization", NULL},
     DIMENSION_TIME},
};
enum { COLUMN_DEPOLARISATION = 3, COLUMN_REPOLARISATION };

// Mapping systems list points at which they found no activation time. Those are left out.
static Status keep_timed_samples(const Table *table, Report *report, MapSamples *samples) {
    Index first_gap = NO_INDEX;
    for (Index row = 0; row < table->row_count; row++) {
        const double depolarisation = samples->depolarisation[row];
        const double repolarisation = samples->repolarisation[row];
        if (repolarisation <= depolarisation)
            return REFUSE(report, table_row_origin(table, row),
                          "rep_ms is %g and dep_ms is %g; repolarisation must come after "
                          "depolarisation, both from the start of the run",
                          repolarisation, depolarisation);
        if (isnan(depolarisation)) {
            first_gap = first_gap == NO_INDEX ? row : first_gap;
            continue;
        }
        samples->positions[samples->count] = samples->positions[row];
        samples->depolarisation[samples->count] = depolarisation;
        samples->repolarisation[samples->count++] = repolarisation;
    }
    if (samples->count == 0)
        return REFUSE(report, IN_FILE(table->path),
                      "the map has no samples; give rows of x,y,z,dep_ms,rep_ms");
    if (first_gap != NO_INDEX)
        report_warning(report, table_row_origin(table, first_gap),
                       "this point has no activation time and is left out (%d of %d points); the "
                       "tissue there takes the time of the nearest point that has one",
                       table->row_count - samples->count, table->row_count);
    return STATUS_OK;
}

static Status read_samples(Arena *arena, const ActivationOptions *options,
                           const LocalMesh *local_mesh, Report *report, MapSamples *samples) {
    const TableSchema schema = {map_columns, LENGTH(map_columns), NULL};
    Table table;
    *samples = (MapSamples){0};
    TRY(table_read(arena, options->file, options->origin, &schema, report, &table));
    TRY(table_positions(arena, &table, local_mesh->mesh.dimension, local_mesh->scale, report,
                        &samples->positions));
    TRY(table_quantity(arena, &table, &map_columns[COLUMN_DEPOLARISATION],
                       (ColumnOptions){.allows_gaps = true}, report, &samples->depolarisation));
    TRY(table_quantity(arena, &table, &map_columns[COLUMN_REPOLARISATION],
                       (ColumnOptions){.optional = options->apd.given, .allows_gaps = true}, report,
                       &samples->repolarisation));
    if (!samples->repolarisation) {
        samples->repolarisation = NEW(arena, double, table.row_count);
        for (Index row = 0; row < table.row_count; row++)
            samples->repolarisation[row] = NAN;
    }
    for (Index row = 0; row < table.row_count && !options->apd.given; row++)
        if (isnan(samples->repolarisation[row]) && !isnan(samples->depolarisation[row]))
            return REFUSE(report, table_row_origin(&table, row),
                          "this point has no repolarisation time; give one, or set "
                          "activation.apd for such points");
    bool any_gap = false;
    for (Index row = 0; row < table.row_count; row++)
        any_gap |= isnan(samples->repolarisation[row]) && !isnan(samples->depolarisation[row]);
    if (options->apd.given && !any_gap)
        report_warning(report, options->apd.origin,
                       "%s has no effect, since the map gives rep_ms for every point; remove it",
                       options->apd.name);
    return keep_timed_samples(&table, report, samples);
}

// Also gives how far the furthest node is from its sample.
static Status take_nearest(Arena *scratch, const ActivationOptions *options,
                           const LocalMesh *local_mesh, const Anatomy *anatomy, Report *report,
                           ActivationSequence sequence, double *furthest) {
    MapSamples samples;
    TRY(read_samples(scratch, options, local_mesh, report, &samples));
    const Locator *locator = locator_create(scratch, samples.positions, NULL, 1, samples.count);
    const bool *excitable = lesions_at_nodes(scratch, local_mesh, &anatomy->lesions).excitable;
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        if (!excitable[node])
            continue;
        const Location nearest = locator_find(locator, local_mesh->mesh.nodes[node]);
        *furthest = fmax(*furthest, nearest.distance);
        double *repolarisation = &sequence.repolarisation[node];
        sequence.depolarisation[node] = samples.depolarisation[nearest.simplex];
        *repolarisation = samples.repolarisation[nearest.simplex];
        if (isnan(*repolarisation)) {
            TRY(field_sample(&options->apd, &anatomy->coordinates.nodes[node], 1, 0, report,
                             repolarisation));
            *repolarisation += sequence.depolarisation[node];
        }
    }
    return STATUS_OK;
}

Status prescribed_rhythm(Arena *arena, const Anatomy *anatomy, const ActivationOptions *options,
                         Report *report, Rhythm *rhythm) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    const ActivationSequence sequence = {nodes_filled(arena, local_mesh, INFINITY),
                                         nodes_filled(arena, local_mesh, INFINITY)};
    Arena *scratch = arena_create(arena);
    double furthest = 0;
    TRY(comm_agree(
        &local_mesh->comm, report,
        take_nearest(scratch, options, local_mesh, anatomy, report, sequence, &furthest)));
    arena_destroy(scratch);
    furthest = comm_max(&local_mesh->comm, furthest);
    const double size =
        vec3_distance(local_mesh->global.heart_box.low, local_mesh->global.heart_box.high);
    if (furthest > size / 3)
        report_warning(report, IN_FILE(options->file),
                       "part of the heart, which is %.3g across, lies %.3g from the nearest sample "
                       "of the map; check that the map is in the mesh's unit and axes",
                       size, furthest);
    *rhythm =
        (Rhythm){COPY(arena, ActivationSequence, &sequence, 1), NEW(arena, ScheduledBeat, 1), 1, 1};
    return STATUS_OK;
}

// The same on any number of ranks. Checkpoints hold it, so it must never change.
static Checksum add_times(Checksum checksum, const VectorLayout *layout,
                          ActivationSequence sequence) {
    GlobalIndex sum = 0;
    for (Index i = 0; i < layout->owned; i++) {
        const double times[] = {sequence.depolarisation[i], sequence.repolarisation[i]};
        sum += (GlobalIndex)(checksum_bytes(layout->keys[i], times, sizeof times) >> 32);
    }
    sum = comm_sum_count(&layout->comm, sum);
    return checksum_bytes(checksum, &sum, sizeof sum);
}

Status prescribed_heart_create(HeartDomain *domain, Heart **heart) {
    timers_switch(domain->context->timers, STAGE_ANATOMY);
    Rhythm rhythm;
    TRY(prescribed_rhythm(domain->arena, domain->anatomy, &domain->options->activation,
                          domain->context->report, &rhythm));
    *heart = waveform_heart_create(domain, rhythm);
    (*heart)->inputs = add_times((*heart)->inputs, domain->space->layout, rhythm.sequences[0]);
    return STATUS_OK;
}
