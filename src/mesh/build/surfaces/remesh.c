// Rounds of splitting long edges, collapsing short ones, flipping and smoothing. Gmsh's own
// remesher must first cut a surface into patches that can be flattened, which is not sure to work
// on surfaces from images; this takes any shell, and each step is held to the original shape.
#include "mesh/build/surfaces/remesh.h"

#include "mesh/build/surfaces/reference_surface.h"
#include "mesh/build/surfaces/surface_editor.h"
#include "mesh/simplex.h"

enum { ROUNDS = 6, MOST_SWEEPS = 40 };

// Of an edge's length over the size that it should have.
static const double LONG = 4.0 / 3, SHORT = 0.8, TINY = 0.3;
static const double GROWTH = 0.4;              // of the size with the distance from the heart
static const double POOR_QUALITY = 0.35;       // is mended even at the cost of the whole slack
static const double FRUGAL = 0.1;              // the part of the slack that mere polishing may use
static const double CREASE = 0.85, FOLD = 0.3; // cosines between normals

typedef struct {
    Patchwork work;
    Original original;
    const Sizing *sizing;
    double slack;
} Remesher;

typedef struct {
    Vec3 corners[3];
} Triangle;

static const Index IN_ORDER[] = {0, 1, 2};

static Triangle triangle_of(const Patchwork *work, Index a, Index b, Index c) {
    const Vec3 *points = work->shell.points;
    return (Triangle){{points[a], points[b], points[c]}};
}

static Triangle triangle_at(const Patchwork *work, Index side) {
    return triangle_of(work, side_start(work, side), side_end(work, side), side_apex(work, side));
}

static Vec3 normal_of(Triangle triangle) {
    return triangle_normal(triangle.corners, IN_ORDER);
}

static double quality_of(Triangle triangle) {
    return simplex_quality(triangle.corners, IN_ORDER, 3);
}

static double cosine(Vec3 a, Vec3 b) {
    return vec3_dot(vec3_unit(a), vec3_unit(b));
}

// A triangle with next to no area has no direction to keep.
static bool folds(Triangle before, Triangle after) {
    return quality_of(before) > 1e-4 && cosine(normal_of(before), normal_of(after)) < FOLD;
}

static double size_at(const Sizing *sizing, Vec3 point) {
    if (sizing->near == sizing->far)
        return sizing->near;
    return fmin(sizing->far, sizing->near + GROWTH * locator_find(sizing->heart, point).distance);
}

static double relative_length(const Patchwork *work, Index a, Index b) {
    return 2 * vec3_distance(work->shell.points[a], work->shell.points[b]) /
           (work->sizes[a] + work->sizes[b]);
}

static double side_length(const Patchwork *work, Index side) {
    return relative_length(work, side_start(work, side), side_end(work, side));
}

static Vec3 halfway(Vec3 a, Vec3 b) {
    return vec3_scale(0.5, vec3_add(a, b));
}

// A shell that is small or thin beside the edges must not shrivel.
static double tolerance_at(const Remesher *remesher, Index point, bool frugal) {
    return remesher->slack * fmin(remesher->work.sizes[point], remesher->original.thickness) *
           (frugal ? FRUGAL : 1);
}

// Taking only the longest side of a triangle keeps its halves from getting ever thinner.
static bool try_split(Remesher *remesher, Index side) {
    Patchwork *work = &remesher->work;
    const double length = side_length(work, side);
    if (length <= LONG || length < side_length(work, side_next(side)) ||
        length < side_length(work, side_previous(side)))
        return false;
    const Index middle = patchwork_split(work, side);
    work->sizes[middle] = size_at(remesher->sizing, work->shell.points[middle]);
    return true;
}

// The triangles around a point, as they are and as they would be with the point elsewhere.
typedef struct {
    double quality_before, quality_after; // the least
    bool folds, on_crease;
} Change;

// Those that have the point `merged` would vanish.
static Change judge_move(const Patchwork *work, Index point, Vec3 to, Index merged) {
    Change change = {1, 1, false, false};
    Vec3 normal = {{0}};
    FOR_SIDES_FROM (work, point, spoke) {
        normal = vec3_add(normal, normal_of(triangle_at(work, spoke)));
    }
    FOR_SIDES_FROM (work, point, spoke) {
        const Triangle before = triangle_at(work, spoke);
        const Triangle after = {{to, before.corners[1], before.corners[2]}};
        const Triangle beside = triangle_at(work, work->shell.twins[spoke]);
        change.quality_before = fmin(change.quality_before, quality_of(before));
        change.on_crease |= cosine(normal_of(before), normal_of(beside)) < CREASE;
        if (side_end(work, spoke) == merged || side_apex(work, spoke) == merged)
            continue;
        change.quality_after = fmin(change.quality_after, quality_of(after));
        change.folds |= folds(before, after) || (vec3_dot(normal_of(after), normal) <= 0 &&
                                                 vec3_dot(normal_of(before), normal) >= 0);
    }
    return change;
}

// The new edges must stay near the original, and the place that the point leaves near them.
static bool keeps_shape(const Remesher *remesher, Index point, Vec3 to, Index merged,
                        double tolerance) {
    const Patchwork *work = &remesher->work;
    const Vec3 from = work->shell.points[point];
    double uncovered = INFINITY;
    FOR_SIDES_FROM (work, point, spoke) {
        Triangle after = triangle_at(work, spoke);
        after.corners[0] = to;
        if (uncovered > tolerance)
            uncovered = locator_distance(after.corners, IN_ORDER, 3, from);
    }
    if (uncovered > tolerance)
        return false;
    FOR_SIDES_FROM (work, point, spoke) {
        const Vec3 end = work->shell.points[side_end(work, spoke)];
        if (side_end(work, spoke) != merged &&
            !original_allows(&remesher->original, halfway(from, end), halfway(to, end), tolerance))
            return false;
    }
    return true;
}

static bool try_collapse(Remesher *remesher, Index side) {
    Patchwork *work = &remesher->work;
    const Index a = side_start(work, side), b = side_end(work, side);
    const double length = side_length(work, side);
    if (length >= SHORT)
        return false;
    FOR_SIDES_FROM (work, a, spoke) {
        if (relative_length(work, b, side_end(work, spoke)) > LONG)
            return false;
    }
    const Vec3 to = work->shell.points[b];
    const Change change = judge_move(work, a, to, b);
    if (change.folds || change.quality_after < fmin(change.quality_before, POOR_QUALITY) ||
        !patchwork_can_collapse(work, side))
        return false;
    const bool frugal = change.on_crease && length > TINY;
    if (!keeps_shape(remesher, a, to, b, tolerance_at(remesher, a, frugal)))
        return false;
    patchwork_collapse(work, side);
    return true;
}

static bool try_flip(Remesher *remesher, Index side) {
    Patchwork *work = &remesher->work;
    const Index twin = work->shell.twins[side];
    if (twin < side)
        return false;
    const Index a = side_start(work, side), b = side_end(work, side);
    const Index c = side_apex(work, side), d = side_apex(work, twin);
    const Triangle before[] = {triangle_at(work, side), triangle_at(work, twin)};
    const Triangle after[] = {triangle_of(work, a, d, c), triangle_of(work, b, c, d)};
    const double quality = fmin(quality_of(before[0]), quality_of(before[1]));
    if (fmin(quality_of(after[0]), quality_of(after[1])) <= 1.01 * quality + 1e-9)
        return false;
    const Vec3 normal = vec3_add(normal_of(before[0]), normal_of(before[1]));
    if (cosine(normal_of(after[0]), normal) < FOLD || cosine(normal_of(after[1]), normal) < FOLD ||
        !patchwork_can_flip(work, side))
        return false;
    const Vec3 *points = work->shell.points;
    const bool frugal =
        quality > POOR_QUALITY && cosine(normal_of(before[0]), normal_of(before[1])) < CREASE;
    if (!original_allows(&remesher->original, halfway(points[a], points[b]),
                         halfway(points[c], points[d]), tolerance_at(remesher, a, frugal)))
        return false;
    patchwork_flip(work, side);
    return true;
}

static void try_smooth(Remesher *remesher, Index point) {
    Patchwork *work = &remesher->work;
    Vec3 sum = {{0}};
    int count = 0;
    FOR_SIDES_FROM (work, point, spoke) {
        sum = vec3_add(sum, work->shell.points[side_end(work, spoke)]);
        count++;
    }
    const Vec3 to = original_nearest(&remesher->original, vec3_scale(1.0 / count, sum));
    const Change change = judge_move(work, point, to, NO_INDEX);
    const bool frugal = change.on_crease && change.quality_before > POOR_QUALITY;
    if (!change.folds && change.quality_after > 1.01 * change.quality_before &&
        keeps_shape(remesher, point, to, NO_INDEX, tolerance_at(remesher, point, frugal)))
        work->shell.points[point] = to;
}

// Tries the sides that there are at the start. True if it changed any.
static bool sweep(Remesher *remesher, bool (*try_change)(Remesher *remesher, Index side)) {
    const Index sides = 3 * remesher->work.shell.triangle_count;
    bool changed = false;
    for (Index side = 0; side < sides; side++)
        if (side_start(&remesher->work, side) != NO_INDEX)
            changed |= try_change(remesher, side);
    return changed;
}

Shell shell_remesh(Arena *arena, const Shell *shell, const Sizing *sizing, double slack) {
    Arena *scratch = arena_create(arena);
    Remesher remesher = {patchwork_create(scratch, shell), original_create(scratch, shell), sizing,
                         slack};
    Patchwork *work = &remesher.work;
    for (Index point = 0; point < shell->point_count; point++)
        work->sizes[point] = size_at(sizing, shell->points[point]);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < MOST_SWEEPS && sweep(&remesher, try_split); i++)
            sweep(&remesher, try_flip);
        sweep(&remesher, try_collapse);
        sweep(&remesher, try_flip);
        for (Index point = 0; point < work->shell.point_count; point++)
            if (work->outlets[point] != NO_INDEX)
                try_smooth(&remesher, point);
        sweep(&remesher, try_flip);
    }
    original_restore_volume(scratch, &remesher.original, &work->shell);
    const Shell result = patchwork_finish(arena, work);
    arena_destroy(scratch);
    return result;
}
