// From loose triangles to shells.
#include "mesh/build/surfaces/closed_surface.h"

#include "mesh/read/stl.h"
#include "mesh/read/weld.h"
#include "mesh/order.h"
#include "mesh/simplex.h"

// Of the largest coordinate. Exporters round a corner differently in different triangles.
static const double ROUNDING = 2e-6;

typedef struct {
    Index open, branching; // edges with one triangle, and with more than two
    Vec3 open_at, branching_at;
} Flaws;

static Shell weld(Arena *arena, Soup soup, double tolerance) {
    const Index *firsts = weld_points(arena, soup.corners, 3 * soup.count, tolerance);
    Shell all = {.point_count = 3 * soup.count, .points = soup.corners};
    all.corners = NEW(arena, Index, 3 * soup.count);
    all.twins = NEW(arena, Index, 3 * soup.count);
    for (const Index *c = firsts; c < firsts + 3 * soup.count; c += 3) {
        for (int k = 0; k < 3; k++)
            all.corners[3 * all.triangle_count + k] = c[k];
        all.triangle_count += c[0] != c[1] && c[1] != c[2] && c[2] != c[0];
    }
    return all;
}

// Pairs the sides on each edge, whichever way they run.
static Flaws pair_sides(Arena *arena, const Shell *all) {
    const Index count = 3 * all->triangle_count;
    uint64_t *keys = NEW(arena, uint64_t, count);
    for (Index side = 0; side < count; side++) {
        const uint64_t a = all->corners[side], b = all->corners[side_next(side)];
        keys[side] = a < b ? a * all->point_count + b : b * all->point_count + a;
    }
    const Index *order = order_by_key(arena, keys, count);
    Flaws flaws = {0};
    for (Index first = 0, end = 0; first < count; first = end) {
        while (end < count && keys[order[end]] == keys[order[first]])
            end++;
        const Vec3 position = all->points[all->corners[order[first]]];
        if (end - first == 1 && flaws.open++ == 0)
            flaws.open_at = position;
        if (end - first > 2 && flaws.branching++ == 0)
            flaws.branching_at = position;
        all->twins[order[first]] = order[end - 1];
        all->twins[order[end - 1]] = order[first];
    }
    return flaws;
}

static Status join(Arena *arena, Soup soup, const char *path, Report *report, Shell *all) {
    *all = weld(arena, soup, 0);
    Flaws flaws = pair_sides(arena, all);
    if (flaws.open > 0) {
        const Box box = box_around(soup.corners, 3 * soup.count);
        *all = weld(arena, soup, ROUNDING * fmax(vec3_norm(box.low), vec3_norm(box.high)));
        flaws = pair_sides(arena, all);
    }
    all->path = path;
    if (all->triangle_count == 0)
        return REFUSE(report, IN_FILE(path), "the file has no triangles; export the surface again");
    if (flaws.open > 0)
        return REFUSE(report, IN_FILE(path),
                      "the surface is open: %d edges have a triangle on one side only, one of them "
                      "at %s; close its holes",
                      flaws.open, mesh_position(arena, 3, flaws.open_at));
    if (flaws.branching > 0)
        return REFUSE(report, IN_FILE(path),
                      "the surface branches: %d edges have more than two triangles, one of them at "
                      "%s; remove duplicate triangles and inner walls",
                      flaws.branching, mesh_position(arena, 3, flaws.branching_at));
    return STATUS_OK;
}

// Shells are peeled off the whole one at a time.
typedef struct {
    Shell all;
    Index *queue;       // the triangles of this shell
    Index *places;      // of each triangle in its shell's queue, counting from 1
    bool *turned;       // for each triangle, whether it must be turned over
    Index *point_shell; // for each point, the seed of the last shell that had it, counting from 1
} Peeler;

// Where the sides of a triangle go when it is turned over: corners 0, 1, 2 become 1, 0, 2.
static Index new_side(const Peeler *peeler, Index side) {
    const int k = side % 3;
    return 3 * (peeler->places[side / 3] - 1) + (peeler->turned[side / 3] ? (3 - k) % 3 : k);
}

// False if the triangles cannot all turn the same way.
static bool flood(Peeler *peeler, Index seed, Index *count) {
    const Shell *all = &peeler->all;
    peeler->queue[0] = seed;
    peeler->places[seed] = *count = 1;
    for (Index i = 0; i < *count; i++)
        for (Index side = 3 * peeler->queue[i]; side < 3 * peeler->queue[i] + 3; side++) {
            const Index twin = all->twins[side], next = twin / 3;
            const bool turn =
                peeler->turned[side / 3] != (all->corners[side] == all->corners[twin]);
            if (peeler->places[next] && peeler->turned[next] != turn)
                return false;
            if (peeler->places[next])
                continue;
            peeler->turned[next] = turn;
            peeler->queue[*count] = next;
            peeler->places[next] = ++*count;
        }
    return true;
}

// Each fan of triangles gets a point. False if two fans meet in one.
static bool number_points(Arena *arena, Peeler *peeler, Index seed, Shell *shell, Vec3 *position) {
    const Index *old = COPY(arena, Index, shell->corners, 3 * shell->triangle_count);
    bool *done = NEW(arena, bool, 3 * shell->triangle_count);
    for (Index first = 0; first < 3 * shell->triangle_count; first++) {
        if (done[first])
            continue;
        *position = peeler->all.points[old[first]];
        if (peeler->point_shell[old[first]] == seed + 1)
            return false;
        peeler->point_shell[old[first]] = seed + 1;
        for (Index side = first; !done[side]; side = side_turn(shell, side)) {
            done[side] = true;
            shell->corners[side] = shell->point_count;
        }
        PUSH(arena, shell->points, shell->point_count, *position);
    }
    return true;
}

static Status peel(Arena *arena, Peeler *peeler, Index seed, Report *report, Shell *shell) {
    const Shell *all = &peeler->all;
    *shell = (Shell){.path = all->path};
    if (!flood(peeler, seed, &shell->triangle_count))
        return REFUSE(report, IN_FILE(all->path),
                      "the surface has no inside, so it crosses itself; repair it");
    shell->corners = NEW(arena, Index, 3 * shell->triangle_count);
    shell->twins = NEW(arena, Index, 3 * shell->triangle_count);
    for (Index i = 0; i < shell->triangle_count; i++)
        for (Index side = 3 * peeler->queue[i]; side < 3 * peeler->queue[i] + 3; side++) {
            const Index start = peeler->turned[side / 3] ? side_next(side) : side;
            shell->corners[new_side(peeler, side)] = all->corners[start];
            shell->twins[new_side(peeler, side)] = new_side(peeler, all->twins[side]);
        }
    Vec3 position;
    if (!number_points(arena, peeler, seed, shell, &position))
        return REFUSE(report, IN_FILE(all->path), "the surface touches itself at %s; part it there",
                      mesh_position(arena, 3, position));
    if (!(shell_volume(shell) > 1e-9 * pow(shell_area(shell), 1.5)))
        return REFUSE(report, IN_FILE(all->path),
                      "the piece of surface at %s is flat, and encloses nothing; remove it",
                      mesh_position(arena, 3, position));
    return STATUS_OK;
}

Status shells_read(Arena *arena, const char *path, Report *report, Shell **shells, int *count) {
    Arena *scratch = arena_create(arena);
    Soup soup;
    Peeler peeler;
    TRY(stl_read(scratch, path, report, &soup));
    TRY(join(scratch, soup, path, report, &peeler.all));
    const Index triangles = peeler.all.triangle_count;
    peeler.queue = NEW(scratch, Index, triangles);
    peeler.places = NEW(scratch, Index, triangles);
    peeler.turned = NEW(scratch, bool, triangles);
    peeler.point_shell = NEW(scratch, Index, peeler.all.point_count);
    for (Index seed = 0; seed < triangles; seed++) {
        if (peeler.places[seed])
            continue;
        if (*count == MAX_SHELLS)
            return REFUSE(report, IN_FILE(path),
                          "the surfaces are in more pieces than the limit of %d; remove the small "
                          "ones",
                          MAX_SHELLS);
        Shell shell;
        TRY(peel(arena, &peeler, seed, report, &shell));
        PUSH(arena, *shells, *count, shell);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

double shell_area(const Shell *shell) {
    double area = 0;
    for (Index t = 0; t < shell->triangle_count; t++)
        area += simplex_measure(shell->points, shell->corners + 3 * t, 3);
    return area;
}

double shell_volume(const Shell *shell) {
    double volume = 0;
    for (Index t = 0; t < shell->triangle_count; t++) {
        const Index *c = shell->corners + 3 * t;
        volume += simplex_signed_measure(shell->points, (Index[]){0, c[0], c[1], c[2]}, 4);
    }
    return fabs(volume);
}

// Seen from inside, the triangles' solid angles add up to 4 pi; from outside, to 0.
bool shell_contains(const Shell *shell, Vec3 point) {
    double half_angle = 0;
    for (const Index *t = shell->corners; t < shell->corners + 3 * shell->triangle_count; t += 3) {
        const Vec3 a = vec3_unit(vec3_sub(shell->points[t[0]], point));
        const Vec3 b = vec3_unit(vec3_sub(shell->points[t[1]], point));
        const Vec3 c = vec3_unit(vec3_sub(shell->points[t[2]], point));
        half_angle += atan2(vec3_dot(a, vec3_cross(b, c)),
                            1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
    }
    return fabs(half_angle) > M_PI;
}
