#include "run/profile.h"

#include "output/chart.h"
#include "output/csv.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double x;
    Index point;
} ProfilePoint;

// The whole line, in the order of x. A line is small enough to gather.
typedef struct {
    Index count;
    double *x;
    NamedValues *fields;
    int field_count;
} LineProfile;

static int compare_points(const void *a, const void *b) {
    const ProfilePoint *p = a, *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : p->point - q->point;
}

static LineProfile gather(Arena *arena, const Comm *comm, const FieldSnapshot *snapshot) {
    const Index here = snapshot->mesh.point_count;
    LineProfile profile = {.field_count = FIELD_KINDS};
    const Vec3 *points =
        comm_allgather(arena, comm, snapshot->mesh.points, here, sizeof(Vec3), &profile.count);
    ProfilePoint *sorted_points = NEW(arena, ProfilePoint, profile.count);
    for (Index i = 0; i < profile.count; i++)
        sorted_points[i] = (ProfilePoint){points[i].x[0], i};
    qsort(sorted_points, profile.count, sizeof(ProfilePoint), compare_points);
    profile.x = NEW(arena, double, profile.count);
    for (Index i = 0; i < profile.count; i++)
        profile.x[i] = sorted_points[i].x;
    profile.fields = NEW(arena, NamedValues, profile.field_count);
    for (int f = 0; f < profile.field_count; f++) {
        const NamedValues *field = &snapshot->point_fields[f];
        const double *all =
            comm_allgather(arena, comm, field->values, here, sizeof(double), &profile.count);
        double *sorted = NEW(arena, double, profile.count);
        for (Index i = 0; i < profile.count; i++)
            sorted[i] = all[sorted_points[i].point];
        profile.fields[f] = (NamedValues){field->name, sorted};
    }
    return profile;
}

static void write_table(FILE *stream, const LineProfile *profile) {
    Csv csv = {.stream = stream};
    csv_text(&csv, "x");
    for (int f = 0; f < profile->field_count; f++)
        csv_text(&csv, profile->fields[f].name);
    csv_end_row(&csv);
    for (Index i = 0; i < profile->count; i++) {
        csv_number(&csv, profile->x[i]);
        for (int f = 0; f < profile->field_count; f++)
            csv_number(&csv, profile->fields[f].values[i]);
        csv_end_row(&csv);
    }
}

// V_m is drawn only as far as the heart goes.
static const double *within_heart(const Run *run, const LineProfile *profile,
                                  const double *values) {
    const Box heart = simulation_metrics(run->simulation)->local_mesh->global.heart_box;
    const double slack = 1e-9 * box_longest_side(heart);
    double *kept = COPY(run->arena, double, values, profile->count);
    for (Index i = 0; i < profile->count; i++)
        if (profile->x[i] < heart.low.x[0] - slack || profile->x[i] > heart.high.x[0] + slack)
            kept[i] = NAN;
    return kept;
}

static void write_chart(const Run *run, FILE *stream, const LineProfile *profile) {
    Curve *curves = NULL;
    int count = 0;
    for (int f = 0; f < profile->field_count; f++) {
        const NamedValues *field = &profile->fields[f];
        const bool is_vm = strcmp(field->name, "vm") == 0;
        const Curve curve = {field->name, profile->x,
                             is_vm ? within_heart(run, profile, field->values) : field->values,
                             .count = profile->count};
        if (is_vm || strcmp(field->name, "u") == 0)
            PUSH(run->arena, curves, count, curve);
    }
    const Panel panel = {
        .x.label = "x", .y.label = "potential (mV)", .curves = curves, .curve_count = count};
    const char *title =
        arena_format(run->arena, "The potentials at t = %g ms", simulation_time(run->simulation));
    chart_write(run->arena, stream, &(Chart){.title = title, .panels = &panel, .panel_count = 1});
}

static Status stage_files(const Run *run, const LineProfile *profile) {
    FILE *table = NULL, *chart = NULL;
    TRY(folder_stage(run->folder, "profile.csv", run->report, &table));
    TRY(folder_stage(run->folder, "profile.svg", run->report, &chart));
    write_table(table, profile);
    write_chart(run, chart, profile);
    return STATUS_OK;
}

Status profile_stage(const Run *run) {
    const FieldSnapshot *snapshot = NULL;
    TRY(simulation_fields(run->simulation, &snapshot));
    const LineProfile profile = gather(run->arena, run->comm, snapshot);
    return ON_FIRST_RANK(run, stage_files(run, &profile));
}
