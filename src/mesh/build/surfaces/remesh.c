// Isotropic remeshing, after Botsch and Kobbelt, "A remeshing approach to multiresolution modeling"
// (2004). Each round splits the edges that are longer than 4/3 of the target length, collapses
// those shorter than 4/5 of it, flips edges and smooths. A change is made only if the surface stays
// near the original.
//
// Gmsh's own remesher must first cut a surface into patches that can be flattened, which may fail
// on surfaces from images. This one takes any closed surface.
#include "mesh/build/surfaces/remesh.h"

#include "mesh/build/surfaces/reference_surface.h"
#include "mesh/build/surfaces/surface_editor.h"
#include "mesh/simplex.h"

enum { ROUNDS = 6, MOST_SWEEPS = 40 };

// Thresholds for an edge's length divided by its target length.
static const double LONG = 4.0 / 3, SHORT = 0.8, TINY = 0.3;
static const double GROWTH = 0.4;              // of the target length with distance from the heart
static const double POOR_QUALITY = 0.35;       // below this, a change may use the whole slack
static const double STRICT_SHARE = 0.1;        // the share of the slack for changes at a crease
static const double CREASE = 0.85, FOLD = 0.3; // cosines between normals

typedef struct {
    SurfaceEditor editor;
    ReferenceSurface reference;
    const SizeField *size_field;
    double slack;
} Remesher;

typedef struct {
    Vec3 corners[3];
} Triangle;

static const Index IN_ORDER[] = {0, 1, 2};

static Triangle triangle_of(const SurfaceEditor *editor, Index a, Index b, Index c) {
    const Vec3 *points = editor->closed.points;
    return (Triangle){{points[a], points[b], points[c]}};
}

static Triangle triangle_at(const SurfaceEditor *editor, Index half_edge) {
    return triangle_of(editor, half_edge_start(editor, half_edge), half_edge_end(editor, half_edge),
                       half_edge_apex(editor, half_edge));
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

// A triangle with almost no area has no normal to preserve.
static bool folds(Triangle before, Triangle after) {
    return quality_of(before) > 1e-4 && cosine(normal_of(before), normal_of(after)) < FOLD;
}

static double size_at(const SizeField *size_field, Vec3 point) {
    if (size_field->near == size_field->far)
        return size_field->near;
    return fmin(size_field->far,
                size_field->near + GROWTH * locator_find(size_field->heart, point).distance);
}

static double relative_length(const SurfaceEditor *editor, Index a, Index b) {
    return 2 * vec3_distance(editor->closed.points[a], editor->closed.points[b]) /
           (editor->sizes[a] + editor->sizes[b]);
}

static double half_edge_length(const SurfaceEditor *editor, Index half_edge) {
    return relative_length(editor, half_edge_start(editor, half_edge),
                           half_edge_end(editor, half_edge));
}

static Vec3 halfway(Vec3 a, Vec3 b) {
    return vec3_scale(0.5, vec3_add(a, b));
}

// The tolerance is bounded by the thickness, so that a small or thin organ does not shrink.
static double tolerance_at(const Remesher *remesher, Index point, bool strict) {
    return remesher->slack * fmin(remesher->editor.sizes[point], remesher->reference.thickness) *
           (strict ? STRICT_SHARE : 1);
}

// Taking only the longest side of a triangle keeps its halves from getting ever thinner.
static bool try_split(Remesher *remesher, Index half_edge) {
    SurfaceEditor *editor = &remesher->editor;
    const double length = half_edge_length(editor, half_edge);
    if (length <= LONG || length < half_edge_length(editor, half_edge_next(half_edge)) ||
        length < half_edge_length(editor, half_edge_previous(half_edge)))
        return false;
    const Index middle = editor_split_edge(editor, half_edge);
    editor->sizes[middle] = size_at(remesher->size_field, editor->closed.points[middle]);
    return true;
}

// The triangles around a point, as they are and as they would be with the point elsewhere.
typedef struct {
    double quality_before, quality_after; // the least
    bool folds, on_crease;
} MoveEffect;

// The triangles that have the point `merged` would vanish, and are not judged.
static MoveEffect effect_of_move(const SurfaceEditor *editor, Index point, Vec3 to, Index merged) {
    MoveEffect effect = {1, 1, false, false};
    Vec3 normal = {{0}};
    FOR_HALF_EDGES_FROM (editor, point, spoke) {
        normal = vec3_add(normal, normal_of(triangle_at(editor, spoke)));
    }
    FOR_HALF_EDGES_FROM (editor, point, spoke) {
        const Triangle before = triangle_at(editor, spoke);
        const Triangle after = {{to, before.corners[1], before.corners[2]}};
        const Triangle beside = triangle_at(editor, editor->closed.twins[spoke]);
        effect.quality_before = fmin(effect.quality_before, quality_of(before));
        effect.on_crease |= cosine(normal_of(before), normal_of(beside)) < CREASE;
        if (half_edge_end(editor, spoke) == merged || half_edge_apex(editor, spoke) == merged)
            continue;
        effect.quality_after = fmin(effect.quality_after, quality_of(after));
        effect.folds |= folds(before, after) || (vec3_dot(normal_of(after), normal) <= 0 &&
                                                 vec3_dot(normal_of(before), normal) >= 0);
    }
    return effect;
}

// The new edges must stay near the original, and the place that the point leaves near them.
static bool keeps_shape(const Remesher *remesher, Index point, Vec3 to, Index merged,
                        double tolerance) {
    const SurfaceEditor *editor = &remesher->editor;
    const Vec3 from = editor->closed.points[point];
    double uncovered = INFINITY;
    FOR_HALF_EDGES_FROM (editor, point, spoke) {
        Triangle after = triangle_at(editor, spoke);
        after.corners[0] = to;
        if (uncovered > tolerance)
            uncovered = locator_distance(after.corners, IN_ORDER, 3, from);
    }
    if (uncovered > tolerance)
        return false;
    FOR_HALF_EDGES_FROM (editor, point, spoke) {
        const Vec3 end = editor->closed.points[half_edge_end(editor, spoke)];
        if (half_edge_end(editor, spoke) != merged &&
            !reference_allows_move(&remesher->reference, halfway(from, end), halfway(to, end),
                                   tolerance))
            return false;
    }
    return true;
}

static bool try_collapse(Remesher *remesher, Index half_edge) {
    SurfaceEditor *editor = &remesher->editor;
    const Index a = half_edge_start(editor, half_edge), b = half_edge_end(editor, half_edge);
    const double length = half_edge_length(editor, half_edge);
    if (length >= SHORT)
        return false;
    FOR_HALF_EDGES_FROM (editor, a, spoke) {
        if (relative_length(editor, b, half_edge_end(editor, spoke)) > LONG)
            return false;
    }
    const Vec3 to = editor->closed.points[b];
    const MoveEffect effect = effect_of_move(editor, a, to, b);
    if (effect.folds || effect.quality_after < fmin(effect.quality_before, POOR_QUALITY) ||
        !editor_can_collapse(editor, half_edge))
        return false;
    const bool strict = effect.on_crease && length > TINY;
    if (!keeps_shape(remesher, a, to, b, tolerance_at(remesher, a, strict)))
        return false;
    editor_collapse_edge(editor, half_edge);
    return true;
}

static bool try_flip(Remesher *remesher, Index half_edge) {
    SurfaceEditor *editor = &remesher->editor;
    const Index twin = editor->closed.twins[half_edge];
    if (twin < half_edge)
        return false;
    const Index a = half_edge_start(editor, half_edge), b = half_edge_end(editor, half_edge);
    const Index c = half_edge_apex(editor, half_edge), d = half_edge_apex(editor, twin);
    const Triangle before[] = {triangle_at(editor, half_edge), triangle_at(editor, twin)};
    const Triangle after[] = {triangle_of(editor, a, d, c), triangle_of(editor, b, c, d)};
    const double quality = fmin(quality_of(before[0]), quality_of(before[1]));
    if (fmin(quality_of(after[0]), quality_of(after[1])) <= 1.01 * quality + 1e-9)
        return false;
    const Vec3 normal = vec3_add(normal_of(before[0]), normal_of(before[1]));
    if (cosine(normal_of(after[0]), normal) < FOLD || cosine(normal_of(after[1]), normal) < FOLD ||
        !editor_can_flip(editor, half_edge))
        return false;
    const Vec3 *points = editor->closed.points;
    const bool strict =
        quality > POOR_QUALITY && cosine(normal_of(before[0]), normal_of(before[1])) < CREASE;
    if (!reference_allows_move(&remesher->reference, halfway(points[a], points[b]),
                               halfway(points[c], points[d]), tolerance_at(remesher, a, strict)))
        return false;
    editor_flip_edge(editor, half_edge);
    return true;
}

static void try_smooth(Remesher *remesher, Index point) {
    SurfaceEditor *editor = &remesher->editor;
    Vec3 sum = {{0}};
    int count = 0;
    FOR_HALF_EDGES_FROM (editor, point, spoke) {
        sum = vec3_add(sum, editor->closed.points[half_edge_end(editor, spoke)]);
        count++;
    }
    const Vec3 to = reference_nearest(&remesher->reference, vec3_scale(1.0 / count, sum));
    const MoveEffect effect = effect_of_move(editor, point, to, NO_INDEX);
    const bool strict = effect.on_crease && effect.quality_before > POOR_QUALITY;
    if (!effect.folds && effect.quality_after > 1.01 * effect.quality_before &&
        keeps_shape(remesher, point, to, NO_INDEX, tolerance_at(remesher, point, strict)))
        editor->closed.points[point] = to;
}

// Tries a change on each half-edge that exists at the start. Returns true if any was made.
static bool sweep(Remesher *remesher, bool (*try_change)(Remesher *remesher, Index half_edge)) {
    const Index half_edges = 3 * remesher->editor.closed.triangle_count;
    bool changed = false;
    for (Index half_edge = 0; half_edge < half_edges; half_edge++)
        if (half_edge_start(&remesher->editor, half_edge) != NO_INDEX)
            changed |= try_change(remesher, half_edge);
    return changed;
}

ClosedSurface closed_surface_remesh(Arena *arena, const ClosedSurface *closed,
                                    const SizeField *size_field, double slack) {
    Arena *scratch = arena_create(arena);
    Remesher remesher = {editor_create(scratch, closed), reference_create(scratch, closed),
                         size_field, slack};
    SurfaceEditor *editor = &remesher.editor;
    for (Index point = 0; point < closed->point_count; point++)
        editor->sizes[point] = size_at(size_field, closed->points[point]);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < MOST_SWEEPS && sweep(&remesher, try_split); i++)
            sweep(&remesher, try_flip);
        sweep(&remesher, try_collapse);
        sweep(&remesher, try_flip);
        for (Index point = 0; point < editor->closed.point_count; point++)
            if (editor->outgoing[point] != NO_INDEX)
                try_smooth(&remesher, point);
        sweep(&remesher, try_flip);
    }
    reference_restore_volume(scratch, &remesher.reference, &editor->closed);
    const ClosedSurface result = editor_finish(arena, editor);
    arena_destroy(scratch);
    return result;
}
