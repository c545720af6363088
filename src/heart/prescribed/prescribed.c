#include "heart/eikonal/eikonal.h"

#include "anatomy/lesions.h"
#include "base/table.h"
#include "fem/nodes.h"
#include "mesh/locate.h"

typedef struct {
    Index count;
    Vec3 *positions;
    double *depolarisation, *repolarisation; // the second is NAN where the file has none
} MapSamples;

static Status read_row(const Table *table, const int columns[5], Index row, Report *report,
                       MapSamples *samples) {
    double values[5] = {0, 0, 0, 0, NAN};
    for (int k = 0; k < 5; k++)
        if (columns[k] != NO_INDEX)
            TRY(table_number(table, row, columns[k], report, &values[k]));
    if (values[4] <= values[3])
        return REFUSE(report, ((Origin){table->path, table->lines[row]}),
                      "rep_ms is %g and dep_ms is %g; repolarisation must come after "
                      "depolarisation, both from the start of the run",
                      values[4], values[3]);
    samples->positions[row] = (Vec3){{values[0], values[1], values[2]}};
    samples->depolarisation[row] = values[3];
    samples->repolarisation[row] = values[4];
    return STATUS_OK;
}

static Status read_samples(Arena *arena, const ActivationOptions *settings, int dimension,
                           Report *report, MapSamples *samples) {
    static const char *const names[] = {"x", "y", "z", "dep_ms", "rep_ms", NULL};
    Table table;
    TRY(table_read(arena, settings->file, settings->origin, names, report, &table));
    int columns[5];
    for (int k = 0; k < 5; k++) {
        columns[k] = table_find(&table, names[k]);
        if (k < dimension || k == 3)
            TRY(table_require(&table, names[k], report, &columns[k]));
    }
    if (columns[4] == NO_INDEX && !settings->duration.given)
        TRY(table_require(&table, names[4], report, &columns[4]));
    const Index count = table.row_count;
    if (count == 0)
        return REFUSE(report, IN_FILE(table.path),
                      "the map has no samples; give rows of x,y,z,dep_ms,rep_ms");
    *samples = (MapSamples){count, NEW(arena, Vec3, count), NEW(arena, double, count),
                            NEW(arena, double, count)};
    for (Index row = 0; row < count; row++)
        TRY(read_row(&table, columns, row, report, samples));
    return STATUS_OK;
}

// Also gives how far the furthest node is from its sample.
static Status take_nearest(Arena *scratch, const ActivationOptions *settings,
                           const LocalMesh *local_mesh, const Anatomy *anatomy, Report *report,
                           Sequence sequence, double *furthest) {
    MapSamples samples;
    TRY(read_samples(scratch, settings, local_mesh->mesh.dimension, report, &samples));
    const Locator *locator = locator_create(scratch, samples.positions, NULL, 1, samples.count);
    const bool *excitable = tissue_at_nodes(scratch, local_mesh, anatomy).excitable;
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        if (!excitable[node])
            continue;
        const Location nearest = locator_find(locator, local_mesh->mesh.nodes[node]);
        *furthest = fmax(*furthest, nearest.distance);
        double *repolarisation = &sequence.repolarisation[node];
        sequence.depolarisation[node] = samples.depolarisation[nearest.simplex];
        *repolarisation = samples.repolarisation[nearest.simplex];
        if (isnan(*repolarisation)) {
            TRY(field_sample(&settings->duration, &anatomy->nodes[node], 1, 0, report,
                             repolarisation));
            *repolarisation += sequence.depolarisation[node];
        }
    }
    return STATUS_OK;
}

Status rhythm_from_file(Arena *arena, const ActivationOptions *settings,
                        const LocalMesh *local_mesh, const Anatomy *anatomy, Report *report,
                        Rhythm *rhythm) {
    const Sequence sequence = {nodes_filled(arena, local_mesh, INFINITY),
                               nodes_filled(arena, local_mesh, INFINITY)};
    Arena *scratch = arena_create(arena);
    double furthest = 0;
    TRY(comm_agree(
        &local_mesh->comm, report,
        take_nearest(scratch, settings, local_mesh, anatomy, report, sequence, &furthest)));
    arena_destroy(scratch);
    furthest = comm_max(&local_mesh->comm, furthest);
    const double size =
        vec3_distance(local_mesh->whole.heart_box.low, local_mesh->whole.heart_box.high);
    if (furthest > size / 3)
        report_warning(report, IN_FILE(settings->file),
                       "part of the heart, which is %.3g across, lies %.3g from the nearest sample "
                       "of the map; check that the map is in the mesh's unit and axes",
                       size, furthest);
    *rhythm = (Rhythm){COPY(arena, Sequence, &sequence, 1), NEW(arena, Beat, 1), 1, 1};
    return STATUS_OK;
}
