// The action potential is 1 / ((1 + exp((dep - t) / upstroke)) (1 + exp((t - rep) / downstroke))).
// Each exponential is a factor of the node times a factor of the time, so a sample costs one
// division at each node.
#include "heart/waveform.h"

#include "anatomy/lesions.h"
#include "heart/eikonal/eikonal.h"

// A node's exponent must be within this for its factors to be stored, and a time's is cut off
// where it has outweighed all of those.
static const double NODE_EXPONENT = 300, TIME_EXPONENT = 345;
// A beat is nothing this many upstrokes before it begins, and downstrokes after it ends.
static const double TAIL = 25;
// Severe ischaemia takes these shares of the action potential from its bottom and its top.
static const double REST_RISE = 0.15, PEAK_FALL = 0.15;

// One flank of the action potential at all nodes: exp((times - t) / width).
typedef struct {
    const double *times;
    double width; // negative for the downstroke
    double first, last, middle;
    double *factors;
} Flank;

typedef struct {
    Flank up, down;
    Index *outliers; // the nodes whose factors would overflow
    Index outlier_count;
} Shape;

struct ActivationMap {
    Index count;
    Rhythm rhythm;
    Shape *shapes; // of each sequence
    double *rests, *amplitudes;
};

static Flank flank_create(Arena *arena, const double *times, Index count, double width) {
    Flank flank = {times, width, INFINITY, -INFINITY, 0, NEW(arena, double, count)};
    for (Index node = 0; node < count; node++)
        if (times[node] < INFINITY) {
            flank.first = fmin(flank.first, times[node]);
            flank.last = fmax(flank.last, times[node]);
        }
    flank.middle = flank.first < INFINITY ? (flank.first + flank.last) / 2 : 0;
    for (Index node = 0; node < count; node++)
        flank.factors[node] = exp((times[node] - flank.middle) / width);
    return flank;
}

static bool is_outlier(const Flank *flank, Index node) {
    return flank->times[node] < INFINITY &&
           fabs(flank->times[node] - flank->middle) > NODE_EXPONENT * fabs(flank->width);
}

static double time_factor(const Flank *flank, double time) {
    return exp(fmin(fmax((flank->middle - time) / flank->width, -TIME_EXPONENT), TIME_EXPONENT));
}

static double logistic(const Flank *flank, Index node, double time) {
    return 1 / (1 + exp((flank->times[node] - time) / flank->width));
}

static Shape shape_create(Arena *arena, const ActivationOptions *settings, Sequence sequence,
                          Index count) {
    Shape shape = {.up = flank_create(arena, sequence.depolarisation, count, settings->upstroke),
                   .down =
                       flank_create(arena, sequence.repolarisation, count, -settings->downstroke)};
    for (Index node = 0; node < count; node++)
        if (is_outlier(&shape.up, node) || is_outlier(&shape.down, node)) {
            shape.up.factors[node] = INFINITY;
            PUSH(arena, shape.outliers, shape.outlier_count, node);
        }
    return shape;
}

// Raises each level, from 0 at rest to 1 on the plateau, to that of this beat.
static void lay_beat(const Shape *shape, Index count, double time, double *levels) {
    if (time < shape->up.first - TAIL * shape->up.width ||
        time > shape->down.last - TAIL * shape->down.width)
        return;
    const double up = time_factor(&shape->up, time), down = time_factor(&shape->down, time);
    const double *ups = shape->up.factors, *downs = shape->down.factors;
#pragma omp simd
    for (Index node = 0; node < count; node++) {
        const double level = 1 / ((1 + up * ups[node]) * (1 + down * downs[node]));
        levels[node] = level > levels[node] ? level : levels[node];
    }
    for (Index k = 0; k < shape->outlier_count; k++) {
        const Index node = shape->outliers[k];
        levels[node] = fmax(levels[node],
                            logistic(&shape->up, node, time) * logistic(&shape->down, node, time));
    }
}

Status activation_map_create(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                             const Anatomy *anatomy, Report *report, ActivationMap **map) {
    const ActivationOptions *activation = &settings->activation;
    Rhythm rhythm;
    TRY(settings->heart.model == HEART_PRESCRIBED
            ? rhythm_from_file(arena, activation, local_mesh, anatomy, report, &rhythm)
            : rhythm_from_sources(arena, settings, local_mesh, anatomy, report, &rhythm));
    Index count = 0;
    while (count < local_mesh->owned_nodes && local_mesh->in_heart[count])
        count++;
    *map = NEW(arena, ActivationMap, 1);
    **map = (ActivationMap){count, rhythm, NEW(arena, Shape, rhythm.sequence_count),
                            NEW(arena, double, count), NEW(arena, double, count)};
    for (int s = 0; s < rhythm.sequence_count; s++)
        (*map)->shapes[s] = shape_create(arena, activation, rhythm.sequences[s], count);
    Arena *scratch = arena_create(arena);
    const double *ischaemia = tissue_at_nodes(scratch, local_mesh, anatomy).ischaemia;
    const double span = activation->v_max - activation->v_min;
    for (Index node = 0; node < count; node++) {
        (*map)->rests[node] = activation->v_min + span * REST_RISE * ischaemia[node];
        (*map)->amplitudes[node] = span * (1 - (REST_RISE + PEAK_FALL) * ischaemia[node]);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

void activation_map_potential(const ActivationMap *map, double time, double *v) {
    for (Index node = 0; node < map->count; node++)
        v[node] = 0;
    for (int b = 0; b < map->rhythm.beat_count; b++) {
        const Beat beat = map->rhythm.beats[b];
        lay_beat(&map->shapes[beat.sequence], map->count, time - beat.shift, v);
    }
    for (Index node = 0; node < map->count; node++)
        v[node] = map->rests[node] + map->amplitudes[node] * v[node];
}

const double *activation_map_depolarisation(const ActivationMap *map) {
    return map->rhythm.sequences[0].depolarisation;
}

const double *activation_map_repolarisation(const ActivationMap *map) {
    return map->rhythm.sequences[0].repolarisation;
}
