// Connects the loose triangles of an STL file, splits them into connected components, and orients
// each.
#include "mesh/build/surfaces/closed_surface.h"

#include "mesh/read/stl.h"
#include "mesh/read/weld.h"
#include "mesh/simplex.h"
#include "mesh/sort.h"

// The tolerance for merging corners, as a share of the largest coordinate. Exporters may round one
// corner differently in different triangles.
static const double ROUNDING = 2e-6;

typedef struct {
    Index open, branching; // edges with one triangle, and with more than two
    Vec3 open_at, branching_at;
} EdgeDefects;

static ClosedSurface weld(Arena *arena, TriangleSoup soup, double tolerance) {
    const Index *firsts = weld_points(arena, soup.corners, 3 * soup.count, tolerance);
    ClosedSurface all = {.point_count = 3 * soup.count, .points = soup.corners};
    all.corners = NEW(arena, Index, 3 * soup.count);
    all.twins = NEW(arena, Index, 3 * soup.count);
    for (const Index *c = firsts; c < firsts + 3 * soup.count; c += 3) {
        for (int k = 0; k < 3; k++)
            all.corners[3 * all.triangle_count + k] = c[k];
        all.triangle_count += c[0] != c[1] && c[1] != c[2] && c[2] != c[0];
    }
    return all;
}

// Pairs the half-edges on each edge, whichever way they run.
static EdgeDefects pair_half_edges(Arena *arena, const ClosedSurface *all) {
    const Index count = 3 * all->triangle_count;
    uint64_t *keys = NEW(arena, uint64_t, count);
    for (Index half_edge = 0; half_edge < count; half_edge++) {
        const uint64_t a = all->corners[half_edge], b = all->corners[half_edge_next(half_edge)];
        keys[half_edge] = a < b ? a * all->point_count + b : b * all->point_count + a;
    }
    const Index *order = sort_by_key(arena, keys, count);
    EdgeDefects defects = {0};
    for (Index first = 0, end = 0; first < count; first = end) {
        while (end < count && keys[order[end]] == keys[order[first]])
            end++;
        const Vec3 position = all->points[all->corners[order[first]]];
        if (end - first == 1 && defects.open++ == 0)
            defects.open_at = position;
        if (end - first > 2 && defects.branching++ == 0)
            defects.branching_at = position;
        all->twins[order[first]] = order[end - 1];
        all->twins[order[end - 1]] = order[first];
    }
    return defects;
}

static Status connect_triangles(Arena *arena, TriangleSoup soup, const char *path, Report *report,
                                ClosedSurface *all) {
    *all = weld(arena, soup, 0);
    EdgeDefects defects = pair_half_edges(arena, all);
    if (defects.open > 0) {
        const Box box = box_around(soup.corners, 3 * soup.count);
        *all = weld(arena, soup, ROUNDING * fmax(vec3_norm(box.low), vec3_norm(box.high)));
        defects = pair_half_edges(arena, all);
    }
    all->path = path;
    if (all->triangle_count == 0)
        return REFUSE(report, IN_FILE(path), "the file has no triangles; export the surface again");
    if (defects.open > 0)
        return REFUSE(report, IN_FILE(path),
                      "the surface is open: %d edges have a triangle on one side only, one of them "
                      "at %s; close its holes",
                      defects.open, mesh_position(arena, 3, defects.open_at));
    if (defects.branching > 0)
        return REFUSE(report, IN_FILE(path),
                      "the surface branches: %d edges have more than two triangles, one of them at "
                      "%s; remove duplicate triangles and inner walls",
                      defects.branching, mesh_position(arena, 3, defects.branching_at));
    return STATUS_OK;
}

// Extracts one connected component at a time, by a breadth-first search over the triangles.
typedef struct {
    ClosedSurface all;
    Index *queue;           // the triangles of this component
    Index *places;          // for each triangle, its place in the queue plus 1
    bool *flipped;          // for each triangle, whether it must be flipped
    Index *point_component; // for each point, its last component's seed plus 1
} ComponentSplitter;

// A half-edge's number in the component. Flipping a triangle turns its corners 0, 1, 2 into 1, 0,
// 2.
static Index new_half_edge(const ComponentSplitter *splitter, Index half_edge) {
    const int k = half_edge % 3;
    return 3 * (splitter->places[half_edge / 3] - 1) +
           (splitter->flipped[half_edge / 3] ? (3 - k) % 3 : k);
}

// Returns false if the triangles cannot be oriented consistently.
static bool orient_component(ComponentSplitter *splitter, Index seed, Index *count) {
    const ClosedSurface *all = &splitter->all;
    splitter->queue[0] = seed;
    splitter->places[seed] = *count = 1;
    for (Index i = 0; i < *count; i++)
        for (Index half_edge = 3 * splitter->queue[i]; half_edge < 3 * splitter->queue[i] + 3;
             half_edge++) {
            const Index twin = all->twins[half_edge], next = twin / 3;
            const bool turn =
                splitter->flipped[half_edge / 3] != (all->corners[half_edge] == all->corners[twin]);
            if (splitter->places[next] && splitter->flipped[next] != turn)
                return false;
            if (splitter->places[next])
                continue;
            splitter->flipped[next] = turn;
            splitter->queue[*count] = next;
            splitter->places[next] = ++*count;
        }
    return true;
}

// Each fan of triangles around a corner gets a point. Returns false if two fans share a corner.
static bool number_points(Arena *arena, ComponentSplitter *splitter, Index seed,
                          ClosedSurface *closed, Vec3 *position) {
    const Index *old = COPY(arena, Index, closed->corners, 3 * closed->triangle_count);
    bool *done = NEW(arena, bool, 3 * closed->triangle_count);
    for (Index first = 0; first < 3 * closed->triangle_count; first++) {
        if (done[first])
            continue;
        *position = splitter->all.points[old[first]];
        if (splitter->point_component[old[first]] == seed + 1)
            return false;
        splitter->point_component[old[first]] = seed + 1;
        for (Index half_edge = first; !done[half_edge];
             half_edge = half_edge_rotate(closed, half_edge)) {
            done[half_edge] = true;
            closed->corners[half_edge] = closed->point_count;
        }
        PUSH(arena, closed->points, closed->point_count, *position);
    }
    return true;
}

static Status extract_component(Arena *arena, ComponentSplitter *splitter, Index seed,
                                Report *report, ClosedSurface *closed) {
    const ClosedSurface *all = &splitter->all;
    *closed = (ClosedSurface){.path = all->path};
    if (!orient_component(splitter, seed, &closed->triangle_count))
        return REFUSE(report, IN_FILE(all->path),
                      "the surface has no inside, so it crosses itself; repair it");
    closed->corners = NEW(arena, Index, 3 * closed->triangle_count);
    closed->twins = NEW(arena, Index, 3 * closed->triangle_count);
    for (Index i = 0; i < closed->triangle_count; i++)
        for (Index half_edge = 3 * splitter->queue[i]; half_edge < 3 * splitter->queue[i] + 3;
             half_edge++) {
            const Index start =
                splitter->flipped[half_edge / 3] ? half_edge_next(half_edge) : half_edge;
            closed->corners[new_half_edge(splitter, half_edge)] = all->corners[start];
            closed->twins[new_half_edge(splitter, half_edge)] =
                new_half_edge(splitter, all->twins[half_edge]);
        }
    Vec3 position;
    if (!number_points(arena, splitter, seed, closed, &position))
        return REFUSE(report, IN_FILE(all->path), "the surface touches itself at %s; part it there",
                      mesh_position(arena, 3, position));
    if (!(closed_surface_volume(closed) > 1e-9 * pow(closed_surface_area(closed), 1.5)))
        return REFUSE(report, IN_FILE(all->path),
                      "the piece of surface at %s is flat, and encloses nothing; remove it",
                      mesh_position(arena, 3, position));
    return STATUS_OK;
}

Status closed_surfaces_read(Arena *arena, const char *path, Report *report,
                            ClosedSurface **surfaces, int *count) {
    Arena *scratch = arena_create(arena);
    TriangleSoup soup;
    ComponentSplitter splitter;
    TRY(stl_read(scratch, path, report, &soup));
    TRY(connect_triangles(scratch, soup, path, report, &splitter.all));
    const Index triangles = splitter.all.triangle_count;
    splitter.queue = NEW(scratch, Index, triangles);
    splitter.places = NEW(scratch, Index, triangles);
    splitter.flipped = NEW(scratch, bool, triangles);
    splitter.point_component = NEW(scratch, Index, splitter.all.point_count);
    for (Index seed = 0; seed < triangles; seed++) {
        if (splitter.places[seed])
            continue;
        if (*count == MAX_CLOSED_SURFACES)
            return REFUSE(report, IN_FILE(path),
                          "the surfaces are in more pieces than the limit of %d; remove the small "
                          "ones",
                          MAX_CLOSED_SURFACES);
        ClosedSurface closed;
        TRY(extract_component(arena, &splitter, seed, report, &closed));
        PUSH(arena, *surfaces, *count, closed);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

double closed_surface_area(const ClosedSurface *closed) {
    double area = 0;
    for (Index t = 0; t < closed->triangle_count; t++)
        area += simplex_measure(closed->points, closed->corners + 3 * t, 3);
    return area;
}

double closed_surface_volume(const ClosedSurface *closed) {
    double volume = 0;
    for (Index t = 0; t < closed->triangle_count; t++) {
        const Index *c = closed->corners + 3 * t;
        volume += simplex_signed_measure(closed->points, (Index[]){0, c[0], c[1], c[2]}, 4);
    }
    return fabs(volume);
}

// The winding number: the triangles' solid angles add up to 4 pi as seen from inside, and to 0 from
// outside. With the unit vectors a, b and c to its corners, a triangle's solid angle W is given by
//
//     tan(W / 2) = a . (b x c) / (1 + a . b + b . c + c . a)
//
// (Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 1983).
bool closed_surface_contains(const ClosedSurface *closed, Vec3 point) {
    double half_angle = 0;
    for (const Index *t = closed->corners; t < closed->corners + 3 * closed->triangle_count;
         t += 3) {
        const Vec3 a = vec3_unit(vec3_sub(closed->points[t[0]], point));
        const Vec3 b = vec3_unit(vec3_sub(closed->points[t[1]], point));
        const Vec3 c = vec3_unit(vec3_sub(closed->points[t[2]], point));
        half_angle += atan2(vec3_dot(a, vec3_cross(b, c)),
                            1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
    }
    return fabs(half_angle) > M_PI;
}
