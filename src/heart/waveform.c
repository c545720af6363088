// A node that depolarises at t_d and repolarises at t_r has
//     V_m = v_min + (v_max - v_min) / ((1 + exp((t_d - t) / a)) (1 + exp((t - t_r) / b))),
// where a and b are the widths of the upstroke and the downstroke. Where beats overlap, the higher
// one counts. Each exponential is a factor of the node times a factor of the time, so a sample
// costs one division at each node.
#include "heart/waveform.h"

#include "cell/ischaemia.h"

// To avoid overflow, a node's factor is stored only if its exponent is within the first bound. The
// exponent of the time is cut off at the second, where it outweighs that of any node.
static const double NODE_EXPONENT = 300, TIME_EXPONENT = 345;
// A beat is negligible this many widths before its first upstroke and after its last downstroke.
static const double TAIL = 25;

// One flank of the action potential at all nodes: exp((times - t) / width).
typedef struct {
    const double *times;
    double width; // negative for the downstroke
    double first, last, middle;
    double *factors;
} SigmoidFlank;

typedef struct {
    SigmoidFlank up, down;
    Index *outliers; // the nodes whose factors would overflow
    Index outlier_count;
} BeatShape;

struct Waveform {
    Index count;
    Rhythm rhythm;
    BeatShape *shapes; // of each sequence
    double *rests, *amplitudes;
};

static SigmoidFlank flank_create(Arena *arena, const double *times, Index count, double width) {
    SigmoidFlank flank = {times, width, INFINITY, -INFINITY, 0, NEW(arena, double, count)};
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

static bool is_outlier(const SigmoidFlank *flank, Index node) {
    return flank->times[node] < INFINITY &&
           fabs(flank->times[node] - flank->middle) > NODE_EXPONENT * fabs(flank->width);
}

static double time_factor(const SigmoidFlank *flank, double time) {
    return exp(fmin(fmax((flank->middle - time) / flank->width, -TIME_EXPONENT), TIME_EXPONENT));
}

static double logistic(const SigmoidFlank *flank, Index node, double time) {
    return 1 / (1 + exp((flank->times[node] - time) / flank->width));
}

static BeatShape shape_create(Arena *arena, const ActivationOptions *options,
                              ActivationSequence sequence, Index count) {
    BeatShape shape = {
        .up = flank_create(arena, sequence.depolarisation, count, options->upstroke),
        .down = flank_create(arena, sequence.repolarisation, count, -options->downstroke)};
    for (Index node = 0; node < count; node++)
        if (is_outlier(&shape.up, node) || is_outlier(&shape.down, node)) {
            shape.up.factors[node] = INFINITY;
            PUSH(arena, shape.outliers, shape.outlier_count, node);
        }
    return shape;
}

// Raises each level, from 0 at rest to 1 on the plateau, to that of this beat.
static void add_beat(const BeatShape *shape, Index count, double time, double *levels) {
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

Waveform *waveform_create(Arena *arena, const Anatomy *anatomy, const ActivationOptions *options,
                          Rhythm rhythm) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Index count = 0;
    while (count < local_mesh->owned_nodes && local_mesh->in_heart[count])
        count++;
    Waveform *waveform = NEW(arena, Waveform, 1);
    *waveform = (Waveform){count, rhythm, NEW(arena, BeatShape, rhythm.sequence_count),
                           NEW(arena, double, count), NEW(arena, double, count)};
    for (int s = 0; s < rhythm.sequence_count; s++)
        waveform->shapes[s] = shape_create(arena, options, rhythm.sequences[s], count);
    Arena *scratch = arena_create(arena);
    const double *ischaemia = lesions_at_nodes(scratch, local_mesh, &anatomy->lesions).ischaemia;
    const double span = options->v_max - options->v_min;
    for (Index node = 0; node < count; node++) {
        waveform->rests[node] = options->v_min + span * ISCHAEMIA_REST_RISE * ischaemia[node];
        waveform->amplitudes[node] =
            span * (1 - (ISCHAEMIA_REST_RISE + ISCHAEMIA_PEAK_FALL) * ischaemia[node]);
    }
    arena_destroy(scratch);
    return waveform;
}

void waveform_evaluate(const Waveform *waveform, double time, double *v) {
    for (Index node = 0; node < waveform->count; node++)
        v[node] = 0;
    for (int b = 0; b < waveform->rhythm.beat_count; b++) {
        const ScheduledBeat beat = waveform->rhythm.beats[b];
        add_beat(&waveform->shapes[beat.sequence], waveform->count, time - beat.shift, v);
    }
    for (Index node = 0; node < waveform->count; node++)
        v[node] = waveform->rests[node] + waveform->amplitudes[node] * v[node];
}
