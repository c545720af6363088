#include "heart/reaction_diffusion/plane_wave.h"

#include "fem/nodes.h"
#include "heart/heart.h"
#include "heart/velocity_fit.h"
#include "mesh/grid.h"

// The front starts this far along the heart. Lengths below are in strides: an edge of the mesh,
// and the width of the front.
static const double START = 0.25;
static const double SETTLING = 2, STRETCH = 5, MARGIN = 1;
// A trial ends when this share of the stretch has fired, or after so many times its expected
// length.
static const double ENOUGH = 0.9, PATIENCE = 4;

// Where a front is started and timed, along a coordinate axis and in the mesh's unit.
typedef struct {
    int coordinate;
    double start, from, to;
} Course;

// The case with nothing that disturbs a front, and a scene that keeps its doings to itself.
static Scene *quiet_scene(Arena *arena, const Scene *scene, HeartModel model, Case **settings) {
    *settings = COPY(arena, Case, scene->settings, 1);
    (*settings)->heart.model = model;
    (*settings)->stimulus_count = (*settings)->boundary_count = (*settings)->torso_count = 0;
    (*settings)->conduction.given = false;
    (*settings)->initial = (InitialOptions){0};
    (*settings)->membrane_source = (*settings)->extracellular_source = (Field){0};
    Scene *quiet = COPY(arena, Scene, scene, 1);
    quiet->settings = *settings;
    quiet->anatomy = COPY(arena, Anatomy,
                          (&(Anatomy){scene->anatomy->nodes, .frames = scene->anatomy->frames}), 1);
    quiet->inverses = NULL;
    quiet->ledger = COPY(arena, Ledger, &(Ledger){.arena = arena}, 1);
    quiet->timers = NEW(arena, StageTimers, 1);
    return quiet;
}

// The coordinate that the axis really runs along, if the heart is long enough that way, since a
// grid's spacing may differ between them.
static int choose_coordinate(const Scene *scene, Axis axis, double length) {
    const LocalMesh *local_mesh = scene->local_mesh;
    double alignments[3] = {0};
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART &&
            local_mesh->element_owners[element] == local_mesh->comm.rank)
            for (int d = 0; d < 3; d++)
                alignments[d] += pow(scene->anatomy->frames[element].axes[axis].x[d], 2);
    comm_sum_array(&local_mesh->comm, alignments, 3);
    const Vec3 size = vec3_sub(local_mesh->whole.heart_box.high, local_mesh->whole.heart_box.low);
    int longest = 0;
    for (int d = 0; d < local_mesh->mesh.dimension; d++) {
        if (alignments[d] > 0.9 * (double)local_mesh->whole.heart_elements && size.x[d] >= length)
            return d;
        longest = size.x[d] > size.x[longest] ? d : longest;
    }
    return longest;
}

static Course plan_course(const Scene *scene, const Trial *trial) {
    const LocalMesh *local_mesh = scene->local_mesh;
    const double stride = local_mesh->whole.heart_edge +
                          trial->rise_time * trial->expected[trial->axis] / local_mesh->scale;
    const double needed = (SETTLING + STRETCH + MARGIN) * stride / (1 - START);
    const int d = choose_coordinate(scene, trial->axis, needed);
    const double low = local_mesh->whole.heart_box.low.x[d];
    const double size = local_mesh->whole.heart_box.high.x[d] - low;
    // Off the planes of a grid's nodes, where round-off would decide.
    const double start = low + START * size * (1 + 1e-4), unit = stride * fmin(1, size / needed);
    return (Course){d, start, start + SETTLING * unit, start + (SETTLING + STRETCH) * unit};
}

static FibreFrame *straight_frames(Arena *arena, const Mesh *mesh, Axis along, int coordinate) {
    const int dimension = mesh->dimension;
    FibreFrame frame = {0}, *frames = NEW(arena, FibreFrame, mesh->element_count);
    for (int axis = 0; axis < dimension; axis++)
        frame.axes[axis].x[(coordinate + axis - (int)along + dimension) % dimension] = 1;
    for (Index element = 0; element < mesh->element_count; element++)
        frames[element] = frame;
    return frames;
}

static void ignite(Arena *arena, Heart *heart, Course course) {
    double *values = quadrature_points_array(arena, heart->samples);
    quadrature_points_evaluate(heart->samples, heart->v, values);
    for (Index i = 0; i < heart->samples->count; i++)
        if (heart->places[i].position.x[course.coordinate] < course.start)
            values[i] = heart->traits.high;
    quadrature_points_project(heart->samples, values, heart->v);
}

typedef struct {
    Index node;
    ElementPoint site;
    double v;
} Watch;

// Each owned node of the stretch, seen from the one of its cells that has the least key.
static Watch *set_watches(Arena *arena, const Heart *heart, Course course, Index *count) {
    const LocalMesh *local_mesh = heart->scene->local_mesh;
    Watch *watches = NULL;
    Index *slots = NEW(arena, Index, local_mesh->owned_nodes); // from 1
    for (Index slot = 0; slot < heart->space->element_count; slot++)
        for (int c = 0; c <= local_mesh->mesh.dimension; c++) {
            Watch watch = {.site.element = heart->space->elements[slot], .v = heart->traits.low};
            watch.node = mesh_element(&local_mesh->mesh, watch.site.element)[c];
            watch.site.weights[c] = 1;
            const double place = local_mesh->mesh.nodes[watch.node].x[course.coordinate];
            if (watch.node >= local_mesh->owned_nodes || place < course.from || place > course.to)
                continue;
            if (!slots[watch.node]) {
                PUSH(arena, watches, *count, watch);
                slots[watch.node] = *count;
            }
            Watch *known = &watches[slots[watch.node] - 1];
            if (local_mesh->element_keys[watch.site.element] <
                local_mesh->element_keys[known->site.element])
                *known = watch;
        }
    return watches;
}

// Returns how many nodes have fired so far.
static Index note_arrivals(const Heart *heart, Watch *watches, Index count, double *times) {
    const double threshold = heart->traits.threshold, step = heart->scene->settings->step;
    Index fired = 0;
    for (Watch *watch = watches; watch < watches + count; watch++) {
        if (times[watch->node] == INFINITY) {
            const double v = heart->space->continuous
                                 ? heart->v[watch->node]
                                 : space_evaluate(heart->space, heart->v, watch->site).value;
            if (v >= threshold)
                times[watch->node] = heart_time(heart) - step * (v - threshold) / (v - watch->v);
            watch->v = v;
        }
        fired += times[watch->node] < INFINITY;
    }
    return fired;
}

static Status time_front(Arena *arena, Heart *heart, Course course, double expected,
                         double *times) {
    const LocalMesh *local_mesh = heart->scene->local_mesh;
    Index count = 0;
    Watch *watches = set_watches(arena, heart, course, &count);
    const double enough = ENOUGH * (double)comm_total(&local_mesh->comm, count);
    const double end = PATIENCE * (course.to - course.start) * local_mesh->scale / expected;
    ignite(arena, heart, course);
    for (double fired = 0; fired < enough && heart_time(heart) < end;) {
        TRY(heart_step(heart, NULL));
        layout_update(heart->space->layout, heart->v);
        fired = comm_sum(&local_mesh->comm, note_arrivals(heart, watches, count, times));
    }
    return STATUS_OK;
}

// The scene must be a quiet one.
static Status run(Arena *arena, Scene *scene, const Trial *trial, double *velocity) {
    const LocalMesh *local_mesh = scene->local_mesh;
    const Course course = plan_course(scene, trial);
    const Anatomy straight = {
        scene->anatomy->nodes,
        .frames = straight_frames(arena, &local_mesh->mesh, trial->axis, course.coordinate)};
    scene->anatomy = COPY(arena, Anatomy, &straight, 1);
    Heart *heart = NULL;
    TRY(heart_create(arena, scene, trial->scales, &heart));
    if (trial->model == HEART_BIDOMAIN)
        TRY(heart_connect(heart, &(Surroundings){0}));
    TRY(heart_start(heart));
    double *times = nodes_filled(arena, local_mesh, INFINITY);
    TRY(time_front(arena, heart, course, trial->expected[trial->axis], times));
    double fit[AXES] = {trial->expected[0], trial->expected[1], trial->expected[2]};
    velocity_fit(arena, local_mesh, &straight, times, fit);
    *velocity = fit[trial->axis];
    return STATUS_OK;
}

Status trial_on_mesh(Arena *arena, const Scene *scene, const Trial *trial, double *velocity) {
    Arena *scratch = arena_create(arena);
    Case *settings = NULL;
    TRY(run(scratch, quiet_scene(scratch, scene, trial->model, &settings), trial, velocity));
    arena_destroy(scratch);
    return STATUS_OK;
}

Coordinates trial_place(const LocalMesh *local_mesh) {
    const Box box = local_mesh->whole.heart_box;
    return (Coordinates){vec3_scale(0.5, vec3_add(box.low, box.high)), .depth = 0.5, .height = 0.5};
}

static void freeze(Field *field, const Coordinates *place) {
    field->factor = field_value(field, place, 0);
    field->formula = NULL;
    field->varies_in_space = false;
}

// A scene on a line of its own, in cm, whose tissue is all like the middle of the heart.
static Status line_scene(Arena *arena, const Scene *scene, const Trial *trial, double spacing,
                         double step, Scene **line) {
    Case *settings = NULL;
    *line = quiet_scene(arena, scene, trial->model, &settings);
    const Coordinates middle = trial_place(scene->local_mesh);
    settings->step = step;
    settings->cell.patch_count = 0;
    for (int p = 0; p < settings->cell.model->parameter_count; p++)
        freeze(&settings->cell.base.parameters[p], &middle);
    settings->heart.sigma_i[AXIS_ALONG] = settings->heart.sigma_i[trial->axis];
    settings->heart.sigma_e[AXIS_ALONG] = settings->heart.sigma_e[trial->axis];
    freeze(&settings->heart.sigma_i[AXIS_ALONG], &middle);
    freeze(&settings->heart.sigma_e[AXIS_ALONG], &middle);

    const double stride = spacing + trial->rise_time * trial->expected[trial->axis];
    const int elements = (int)ceil((SETTLING + STRETCH + MARGIN) * stride / (1 - START) / spacing);
    const Mesh mesh =
        mesh_grid(arena, 1, (Vec3){{elements * spacing}}, (const int[3]){elements, 0, 0});
    const Comm alone = comm_create(arena, MPI_COMM_SELF);
    const BodyPlan plan = {
        .heart = {(const char *[]){"heart"}, 1, NOWHERE}, .scale = 1, .element_neighbours = true};
    LocalMesh *local_mesh = NEW(arena, LocalMesh, 1);
    TRY(local_mesh_create(arena, &alone, &mesh, &plan, scene->report, local_mesh));
    Coordinates *places = NEW(arena, Coordinates, local_mesh->mesh.node_count);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++)
        places[node].position = local_mesh->mesh.nodes[node];
    const Anatomy anatomy = {places, .frames = straight_frames(arena, &local_mesh->mesh, 0, 0)};
    (*line)->local_mesh = local_mesh;
    (*line)->anatomy = COPY(arena, Anatomy, &anatomy, 1);
    (*line)->plan.elliptic = PRECONDITION_DIRECT;
    (*line)->plan.all_direct = true;
    return STATUS_OK;
}

Status trial_on_line(Arena *arena, const Scene *scene, const Trial *trial, double spacing,
                     double step, double *velocity) {
    Arena *scratch = arena_create(arena);
    Scene *line = NULL;
    TRY(line_scene(scratch, scene, trial, spacing, step, &line));
    Trial along = *trial;
    along.axis = AXIS_ALONG;
    along.expected[AXIS_ALONG] = trial->expected[trial->axis];
    along.scales.conductivity[AXIS_ALONG] = trial->scales.conductivity[trial->axis];
    along.scales.propagation[AXIS_ALONG] = trial->scales.propagation[trial->axis];
    TRY(run(scratch, line, &along, velocity));
    arena_destroy(scratch);
    return STATUS_OK;
}

Status trial_rise_time(Arena *arena, const Scene *scene, double *rise_time) {
    Arena *scratch = arena_create(arena);
    Case *settings = NULL;
    Heart *heart = NULL;
    TRY(heart_create(scratch, quiet_scene(scratch, scene, HEART_MONODOMAIN, &settings), UNSCALED,
                     &heart));
    *rise_time = heart->traits.rise_time;
    if (isnan(heart->traits.threshold) || !isfinite(*rise_time))
        return REFUSE(scene->report, settings->heart.origin,
                      "%s cells carry no front, so they have no conduction velocity; remove "
                      "heart.velocity_*, or choose another cell.model",
                      settings->cell.model->name);
    arena_destroy(scratch);
    return STATUS_OK;
}
