#include "heart/reaction_diffusion/plane_wave.h"

#include "fem/nodes.h"
#include "heart/reaction_diffusion/reaction_diffusion.h"
#include "heart/velocity_fit.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"

// The wave starts at this fraction of the heart's length. It gets one distance to settle, is timed
// over a second, and keeps a third from the far end. Their unit is an edge of the mesh plus the
// width of the front.
static const double START = 0.25;
static const double SETTLING = 2, TIMED = 5, MARGIN = 1;
// A run ends when this fraction of the timed nodes has fired, or after so many times its expected
// duration.
static const double ENOUGH = 0.9, TIMEOUT = 4;

// Where a wave is started and timed, along a coordinate axis and in the mesh's unit.
typedef struct {
    int coordinate;
    double start, from, to;
} WavePath;

// The simulation that a wave runs in.
typedef struct {
    MeshCoordinates coordinates;
    Tissue tissue;
    HeartOptions options;
    LinearPlan plan;
} WaveModel;

static WaveModel model_on_mesh(const PlaneWave *wave) {
    const HeartOptions *real = wave->options;
    WaveModel model = {.coordinates = wave->anatomy->coordinates,
                       .tissue = wave->anatomy->tissues[wave->tissue],
                       .options = {.origin = real->origin,
                                   .model = wave->model,
                                   .surface_to_volume = real->surface_to_volume,
                                   .capacitance = real->capacitance,
                                   .space = real->space,
                                   .scheme = real->scheme,
                                   .time = real->time},
                       .plan = wave->plan};
    model.tissue.initial = (InitialOptions){0};
    return model;
}

// The model and the wave must outlive the heart.
static Status create_heart(Arena *arena, const WaveModel *model, const PlaneWave *wave,
                           FibreFrame frame, Heart **heart) {
    SolverContext *context = NEW(arena, SolverContext, 1);
    *context = solver_context_create(arena, &model->coordinates.local_mesh->comm, model->plan,
                                     wave->report);
    Anatomy *anatomy = NEW(arena, Anatomy, 1);
    *anatomy = anatomy_uniform(arena, model->coordinates, &model->tissue, frame);
    HeartDomain *domain = NULL;
    TRY(heart_domain_create(arena, context, anatomy, &model->options, &wave->scales, &domain));
    return reaction_diffusion_create(domain, heart);
}

// The coordinate that the tissue's axis really runs along, if the heart is long enough that way,
// since the spacing of a grid may differ between coordinates. Otherwise it is the longest one.
static int choose_coordinate(const PlaneWave *wave, double length) {
    const Anatomy *anatomy = wave->anatomy;
    const LocalMesh *local_mesh = anatomy->local_mesh;
    enum { ELEMENTS = 3 };
    double sums[ELEMENTS + 1] = {0};
    for (Index element = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            anatomy->element_tissues[element] != wave->tissue ||
            local_mesh->element_owners[element] != local_mesh->comm.rank)
            continue;
        sums[ELEMENTS]++;
        for (int d = 0; d < 3; d++)
            sums[d] += pow(anatomy->frames[element].axes[wave->axis].x[d], 2);
    }
    comm_sum_array(&local_mesh->comm, sums, LENGTH(sums));
    const Vec3 size = vec3_sub(local_mesh->global.heart_box.high, local_mesh->global.heart_box.low);
    int longest = 0;
    for (int d = 0; d < local_mesh->mesh.dimension; d++) {
        if (sums[d] > 0.9 * sums[ELEMENTS] && size.x[d] >= length)
            return d;
        longest = size.x[d] > size.x[longest] ? d : longest;
    }
    return longest;
}

// The unit of the distances above, in the mesh's unit.
static double unit_length(const LocalMesh *local_mesh, const PlaneWave *wave) {
    return local_mesh->global.heart_edge +
           wave->rise_time * wave->expected[wave->axis] / local_mesh->scale;
}

static double needed_length(double unit) {
    return (SETTLING + TIMED + MARGIN) * unit / (1 - START);
}

static WavePath plan_path(const LocalMesh *local_mesh, const PlaneWave *wave, int coordinate) {
    const double low = local_mesh->global.heart_box.low.x[coordinate];
    const double size = local_mesh->global.heart_box.high.x[coordinate] - low;
    double unit = unit_length(local_mesh, wave);
    unit *= fmin(1, size / needed_length(unit));
    // The start is moved off the planes of a grid's nodes, where round-off would decide.
    const double start = low + START * size * (1 + 1e-4);
    return (WavePath){coordinate, start, start + SETTLING * unit,
                      start + (SETTLING + TIMED) * unit};
}

static FibreFrame straight_frame(int dimension, Axis along, int coordinate) {
    FibreFrame frame = {0};
    for (int axis = 0; axis < dimension; axis++)
        frame.axes[axis].x[(coordinate + axis - (int)along + dimension) % dimension] = 1;
    return frame;
}

static void depolarise_behind_start(Arena *arena, Heart *heart, WavePath path) {
    const HeartDomain *domain = heart->domain;
    double *values = quadrature_points_array(arena, domain->points);
    quadrature_points_evaluate(domain->points, heart->v, values);
    for (Index i = 0; i < domain->points->count; i++)
        if (domain->coordinates[i].position.x[path.coordinate] < path.start)
            values[i] = reaction_diffusion_stepper(heart)->membrane.traits.high;
    quadrature_points_project(domain->points, values, heart->v);
}

// A node, as a corner of one of its elements, and its V_m after the last step.
typedef struct {
    Index node, element;
    int corner;
    double v;
} TimedNode;

// Each owned node on the timed part of the path. It is seen from its element with the least key, so
// that a discontinuous V_m gives the same times on any number of ranks.
static TimedNode *list_timed_nodes(Arena *arena, Heart *heart, WavePath path, Index *count) {
    const LocalMesh *local_mesh = heart->space->local_mesh;
    const double rest = reaction_diffusion_stepper(heart)->membrane.traits.low;
    TimedNode *nodes = NULL;
    Index *positions = NEW(arena, Index, local_mesh->owned_nodes); // in `nodes`, from 1
    for (Index slot = 0; slot < heart->space->element_count; slot++)
        for (int c = 0; c <= local_mesh->mesh.dimension; c++) {
            const Index element = heart->space->elements[slot];
            const TimedNode timed = {mesh_element(&local_mesh->mesh, element)[c], element, c, rest};
            const double x = local_mesh->mesh.nodes[timed.node].x[path.coordinate];
            if (timed.node >= local_mesh->owned_nodes || x < path.from || x > path.to)
                continue;
            if (!positions[timed.node]) {
                PUSH(arena, nodes, *count, timed);
                positions[timed.node] = *count;
            }
            TimedNode *known = &nodes[positions[timed.node] - 1];
            if (local_mesh->global_element_numbers[element] <
                local_mesh->global_element_numbers[known->element])
                *known = timed;
        }
    return nodes;
}

// Returns how many of this rank's nodes have fired so far.
static Index record_arrivals(Heart *heart, TimedNode *nodes, Index count, double *times) {
    const TimeStepper *stepper = reaction_diffusion_stepper(heart);
    const double threshold = stepper->membrane.traits.threshold;
    Index fired = 0;
    for (TimedNode *timed = nodes; timed < nodes + count; timed++) {
        if (times[timed->node] == INFINITY) {
            const double v =
                space_corner_value(heart->space, heart->v, timed->element, timed->corner);
            if (v >= threshold)
                times[timed->node] =
                    heart_time(heart) - stepper->step * (v - threshold) / (v - timed->v);
            timed->v = v;
        }
        fired += times[timed->node] < INFINITY;
    }
    return fired;
}

static Status time_wave(Arena *arena, Heart *heart, WavePath path, double expected, double *times) {
    const LocalMesh *local_mesh = heart->space->local_mesh;
    Index count = 0;
    TimedNode *nodes = list_timed_nodes(arena, heart, path, &count);
    const double enough = ENOUGH * (double)comm_sum_count(&local_mesh->comm, count);
    const double end = TIMEOUT * (path.to - path.start) * local_mesh->scale / expected;
    depolarise_behind_start(arena, heart, path);
    for (double fired = 0; fired < enough && heart_time(heart) < end;) {
        TRY(heart_step(heart, NULL));
        layout_update_ghosts(heart->space->layout, heart->v);
        fired = comm_sum(&local_mesh->comm, record_arrivals(heart, nodes, count, times));
    }
    return STATUS_OK;
}

static Status run(Arena *arena, const WaveModel *model, const PlaneWave *wave, int coordinate,
                  double *velocity) {
    const LocalMesh *local_mesh = model->coordinates.local_mesh;
    Heart *heart = NULL;
    TRY(create_heart(arena, model, wave,
                     straight_frame(local_mesh->mesh.dimension, wave->axis, coordinate), &heart));
    if (heart_is_bidomain(&model->options))
        TRY(heart_connect(heart, &(HeartSurroundings){0}));
    TRY(heart_start(heart));
    double *times = nodes_filled(arena, local_mesh, INFINITY);
    TRY(time_wave(arena, heart, plan_path(local_mesh, wave, coordinate), wave->expected[wave->axis],
                  times));
    double fit[AXES] = {wave->expected[0], wave->expected[1], wave->expected[2]};
    velocity_fit(arena, heart->domain->anatomy, times, fit);
    *velocity = fit[wave->axis];
    return STATUS_OK;
}

Status plane_wave_on_mesh(Arena *arena, const PlaneWave *wave, double *velocity) {
    Arena *scratch = arena_create(arena);
    const WaveModel model = model_on_mesh(wave);
    const double length = needed_length(unit_length(wave->anatomy->local_mesh, wave));
    TRY(run(scratch, &model, wave, choose_coordinate(wave, length), velocity));
    arena_destroy(scratch);
    return STATUS_OK;
}

static Field constant_at(Field field, const Coordinates *point) {
    field.factor = field_value(&field, point, 0);
    field.formula = NULL;
    field.varies_in_space = false;
    return field;
}

// The tissue as it is in the middle of the heart, with the wave's axis as its first.
static void make_uniform(const PlaneWave *wave, Tissue *tissue) {
    const Coordinates middle = anatomy_middle(wave->anatomy);
    CellOptions *cell = &tissue->cell;
    cell->patch_count = 0;
    for (int p = 0; p < cell->model->parameter_count; p++)
        cell->base.parameters[p] = constant_at(cell->base.parameters[p], &middle);
    tissue->sigma_i[AXIS_ALONG] = constant_at(tissue->sigma_i[wave->axis], &middle);
    tissue->sigma_e[AXIS_ALONG] = constant_at(tissue->sigma_e[wave->axis], &middle);
}

// A line in cm, on this rank alone.
static Status create_line(Arena *arena, const PlaneWave *wave, double spacing, LocalMesh *line) {
    const double unit = spacing + wave->rise_time * wave->expected[wave->axis];
    const int elements = (int)ceil(needed_length(unit) / spacing);
    const Mesh mesh =
        mesh_grid(arena, 1, (Vec3){{elements * spacing}}, (const int[3]){elements, 0, 0});
    const Comm alone = comm_create(arena, MPI_COMM_SELF);
    const LocalMeshOptions plan = {
        .heart = {(const char *[]){"heart"}, 1, NOWHERE}, .scale = 1, .element_neighbours = true};
    return local_mesh_create(arena, &alone, &mesh, &plan, wave->report, line);
}

Status plane_wave_on_line(Arena *arena, const PlaneWave *wave, double spacing, double step,
                          double *velocity) {
    Arena *scratch = arena_create(arena);
    LocalMesh line;
    TRY(create_line(scratch, wave, spacing, &line));
    WaveModel model = model_on_mesh(wave);
    model.coordinates = mesh_coordinates_create(scratch, &line);
    model.options.time.step = step;
    model.plan.elliptic = PRECONDITIONER_DIRECT;
    model.plan.all_direct = true;
    make_uniform(wave, &model.tissue);
    PlaneWave along = *wave;
    along.axis = AXIS_ALONG;
    along.expected[AXIS_ALONG] = wave->expected[wave->axis];
    along.scales.conductivity[AXIS_ALONG] = wave->scales.conductivity[wave->axis];
    along.scales.propagation[AXIS_ALONG] = wave->scales.propagation[wave->axis];
    TRY(run(scratch, &model, &along, 0, velocity));
    arena_destroy(scratch);
    return STATUS_OK;
}

Status plane_wave_find_rise_time(Arena *arena, PlaneWave *wave) {
    Arena *scratch = arena_create(arena);
    const WaveModel model = model_on_mesh(wave);
    const int dimension = wave->anatomy->local_mesh->mesh.dimension;
    Heart *heart = NULL;
    TRY(create_heart(scratch, &model, wave, straight_frame(dimension, AXIS_ALONG, 0), &heart));
    const CellTraits traits = reaction_diffusion_stepper(heart)->membrane.traits;
    arena_destroy(scratch);
    wave->rise_time = traits.rise_time;
    if (isnan(traits.threshold) || !isfinite(traits.rise_time))
        return REFUSE(wave->report, model.tissue.origin,
                      "%s cells carry no front, so they have no conduction velocity; remove "
                      "heart.velocity_*, or choose another cell.model",
                      model.tissue.cell.model->name);
    return STATUS_OK;
}
