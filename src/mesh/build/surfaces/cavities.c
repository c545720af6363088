// A cavity is where the muscle hides most of the sky. So an open ventricle needs no lid: its blood
// ends just below its mouth.
#include "mesh/build/surfaces/cavities.h"

#include "mesh/build/surfaces/occlusion.h"
#include "mesh/locate.h"
#include "mesh/simplex.h"
#include "mesh/topology.h"

enum { SAMPLES = 50000 }; // of the cells, to measure the walls

static const double MOUTH = 0.56, DEEP = 0.75; // enclosure at a cavity's rim, and somewhere in it
static const double SMALLEST_CAVITY = 0.02;    // of the muscle's volume
static const double RIDGE = 0.08; // by which the enclosure must drop between two cavities

Index *labels_neighbours(Arena *arena, const Mesh *mesh) {
    Index *neighbours = NEW(arena, Index, 4 * mesh->element_count);
    Arena *scratch = arena_create(arena);
    FaceWalk *walk = face_walk_create(scratch, mesh, topology_stars(scratch, mesh));
    for (Index node = 0; node < mesh->node_count; node++) {
        Index count;
        const Face *faces = face_walk_at(walk, node, &count);
        for (const Face *face = faces; face < faces + count; face++)
            for (int k = 0; k < 2 && k < face->count; k++)
                neighbours[4 * face->elements[k] + face->opposite[k]] = face->elements[!k];
    }
    arena_destroy(scratch);
    return neighbours;
}

static bool may_be_blood(int tag) {
    return tag != REGION_MYOCARDIUM && tag < REGION_FIRST_ORGAN;
}

// An organ that borders on the muscle lies in it, as a scar does, so their faces make no surface.
static BodySurface surface_between(int tag, int beyond) {
    if (tag != REGION_MYOCARDIUM)
        return tag == REGION_TORSO && beyond == REGION_OUTSIDE ? SURFACE_BODY : SURFACES;
    if (beyond == REGION_LV_BLOOD || beyond == REGION_RV_BLOOD)
        return beyond == REGION_LV_BLOOD ? SURFACE_LV_ENDO : SURFACE_RV_ENDO;
    return may_be_blood(beyond) ? SURFACE_EPI : SURFACES;
}

void labels_collect(Arena *arena, const Mesh *mesh, const Index *neighbours, BodySurface which,
                    Surface *surface) {
    surface->corners = 3;
    for (Index face = 0; face < 4 * mesh->element_count; face++) {
        const int beyond =
            neighbours[face] == NO_INDEX ? REGION_OUTSIDE : mesh->tags[neighbours[face]];
        if (surface_between(mesh->tags[face / 4], beyond) != which)
            continue;
        surface->nodes =
            arena_reserve(arena, surface->nodes, 3 * (size_t)surface->count + 3, sizeof(Index));
        simplex_face(mesh_element(mesh, face / 4), 4, face % 4,
                     surface->nodes + 3 * surface->count++);
    }
}

// Cells are flooded from the most enclosed on, and gather in pools.
typedef struct {
    Arena *arena;
    Mesh *mesh;
    const Index *neighbours;
    double least_volume;
    Index count;
    Index *elements; // those that may be blood
    Index *places;   // of each of the mesh's cells among those, from 1; 0 until it is flooded
    double *enclosure;
    Index *pools;            // sets of places
    double *volumes, *peaks; // of each pool, at its least place
} Flood;

static double element_volume(const Mesh *mesh, Index element) {
    return simplex_measure(mesh->nodes, mesh_element(mesh, element), 4);
}

static Vec3 element_centre(const Mesh *mesh, Index element) {
    return simplex_centre(mesh->nodes, mesh_element(mesh, element), 4);
}

static void survey(Flood *flood, double size) {
    const Mesh *mesh = flood->mesh;
    Surface wall = {0};
    for (BodySurface which = SURFACE_LV_ENDO; which <= SURFACE_EPI; which++)
        labels_collect(flood->arena, mesh, flood->neighbours, which, &wall);
    Box box = EMPTY_BOX;
    for (Index i = 0; i < 3 * wall.count; i++)
        box_include(&box, mesh->nodes[wall.nodes[i]]);
    Vec3 *centres = NULL;
    for (Index element = 0, count = 0; element < mesh->element_count; element++) {
        const Vec3 centre = element_centre(mesh, element);
        if (mesh->tags[element] == REGION_MYOCARDIUM)
            flood->least_volume += SMALLEST_CAVITY * element_volume(mesh, element);
        if (may_be_blood(mesh->tags[element]) && box_meets(&box, &(Box){centre, centre})) {
            PUSH(flood->arena, centres, count, centre);
            PUSH(flood->arena, flood->elements, flood->count, element);
        }
    }
    if (flood->count > 0)
        flood->enclosure =
            shadow_enclosure(flood->arena, mesh->nodes, &wall, centres, flood->count, size / 6);
}

static bool is_cavity(const Flood *flood, Index pool, double level) {
    return flood->volumes[pool] >= flood->least_volume &&
           flood->peaks[pool] >= fmax(DEEP, level + RIDGE);
}

static void flood_element(Flood *flood, Index place) {
    const Index element = flood->elements[place];
    const double level = flood->peaks[place] = flood->enclosure[place];
    flood->volumes[place] = element_volume(flood->mesh, element);
    flood->places[element] = place + 1;
    for (int k = 0; k < 4; k++) {
        const Index next = flood->neighbours[4 * element + k];
        if (next == NO_INDEX || !flood->places[next])
            continue;
        const Index a = sets_find(flood->pools, place);
        const Index b = sets_find(flood->pools, flood->places[next] - 1);
        if (a == b || (is_cavity(flood, a, level) && is_cavity(flood, b, level)))
            continue;
        sets_join(flood->pools, a, b);
        flood->volumes[a] = flood->volumes[b] = flood->volumes[a] + flood->volumes[b];
        flood->peaks[a] = flood->peaks[b] = fmax(flood->peaks[a], flood->peaks[b]);
    }
}

static void flood_all(Flood *flood) {
    Arena *arena = flood->arena;
    uint64_t *keys = NEW(arena, uint64_t, flood->count);
    for (Index i = 0; i < flood->count; i++)
        keys[i] = (uint64_t)(1000 * fabs(1 - flood->enclosure[i]));
    const Index *order = order_by_key(arena, keys, flood->count);
    flood->places = NEW(arena, Index, flood->mesh->element_count);
    flood->pools = sets_create(arena, flood->count);
    flood->volumes = NEW(arena, double, flood->count);
    flood->peaks = NEW(arena, double, flood->count);
    for (Index i = 0; i < flood->count && flood->enclosure[order[i]] > MOUTH; i++)
        flood_element(flood, order[i]);
}

// The two largest, of which either may be NO_INDEX. Gives how many there are in all.
static int largest_cavities(const Flood *flood, Index largest[2]) {
    int count = 0;
    largest[0] = largest[1] = NO_INDEX;
    for (Index pool = 0; pool < flood->count; pool++) {
        if (flood->pools[pool] != pool || !is_cavity(flood, pool, MOUTH))
            continue;
        if (count++ < 2 || flood->volumes[pool] > flood->volumes[largest[1]])
            largest[1] = pool;
        if (count == 1 || flood->volumes[largest[1]] > flood->volumes[largest[0]]) {
            largest[1] = largest[0];
            largest[0] = pool;
        }
    }
    return count;
}

// The left ventricle has the thicker wall: more of the muscle is nearest to each bit of its lining.
static bool sides_are_right(const Flood *flood) {
    const Mesh *mesh = flood->mesh;
    Surface lining = {0};
    labels_collect(flood->arena, mesh, flood->neighbours, SURFACE_LV_ENDO, &lining);
    const Index left_count = lining.count;
    labels_collect(flood->arena, mesh, flood->neighbours, SURFACE_RV_ENDO, &lining);
    const Locator *locator =
        locator_create(flood->arena, mesh->nodes, lining.nodes, 3, lining.count);
    double areas[2] = {0}, volumes[2] = {0};
    for (Index i = 0; i < lining.count; i++)
        areas[i >= left_count] += simplex_measure(mesh->nodes, lining.nodes + 3 * i, 3);
    for (Index element = 0; element < mesh->element_count;
         element += 1 + mesh->element_count / SAMPLES)
        if (mesh->tags[element] == REGION_MYOCARDIUM)
            volumes[locator_find(locator, element_centre(mesh, element)).simplex >= left_count] +=
                element_volume(mesh, element);
    return volumes[0] * areas[1] >= volumes[1] * areas[0];
}

// True if the user's own surface of blood says which side is which. `turned` tells if it is the
// other way round.
static bool find_given_side(const Flood *flood, const Index sides[2], bool *turned) {
    for (Index i = 0; i < flood->count; i++) {
        const int tag = flood->mesh->tags[flood->elements[i]];
        const Index pool = sets_find(flood->pools, i);
        if (tag >= REGION_LV_BLOOD && (pool == sides[0] || pool == sides[1])) {
            *turned = pool != sides[tag - REGION_LV_BLOOD];
            return true;
        }
    }
    return false;
}

static void tag_blood(const Flood *flood, const Index sides[2], bool turned) {
    for (Index i = 0; i < flood->count; i++)
        for (int k = 0; k < 2; k++)
            if (sets_find(flood->pools, i) == sides[k])
                flood->mesh->tags[flood->elements[i]] = REGION_LV_BLOOD + (k != turned);
}

void labels_find_cavities(Arena *arena, Mesh *mesh, const Index *neighbours, double size,
                          Report *report) {
    Flood flood = {.arena = arena_create(arena), .mesh = mesh, .neighbours = neighbours};
    survey(&flood, size);
    flood_all(&flood);
    Index sides[2];
    const int count = largest_cavities(&flood, sides);
    bool turned = false;
    const bool given = find_given_side(&flood, sides, &turned);
    tag_blood(&flood, sides, turned);
    if (count > 1 && !given && !sides_are_right(&flood))
        tag_blood(&flood, sides, true);
    if (count == 0)
        report_note(report, "note: the heart has no cavity, so its whole surface is 'epi'");
    if (count > 2)
        report_warning(report, NOWHERE,
                       "the heart has %d cavities; the two largest are taken for the ventricles, "
                       "and the others count as torso",
                       count);
    arena_destroy(flood.arena);
}
