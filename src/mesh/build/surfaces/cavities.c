// A point's occlusion is the fraction of all directions in which a ray from it hits the muscle. It
// is near 1 deep in a ventricle, about 1/2 in its opening, and lower outside the heart. The
// cavities are the basins of a watershed transform of the occlusion, down to a level just above
// 1/2. So an open ventricle needs no lid: its blood ends just below its opening.
#include "mesh/build/surfaces/cavities.h"

#include "mesh/build/surfaces/occlusion.h"
#include "mesh/locate.h"
#include "mesh/simplex.h"
#include "mesh/topology.h"

enum { SAMPLES = 50000 }; // elements that are sampled to compare the walls' thickness

static const double RIM_OCCLUSION = 0.56,
                    PEAK_OCCLUSION = 0.75;  // at a cavity's rim, and somewhere in it
static const double SMALLEST_CAVITY = 0.02; // of the muscle's volume
static const double SADDLE_DEPTH = 0.08;    // the least drop in occlusion between two cavities

Index *face_neighbours(Arena *arena, const Mesh *mesh) {
    Index *neighbours = NEW(arena, Index, 4 * mesh->element_count);
    Arena *scratch = arena_create(arena);
    FaceIterator *iterator = face_iterator_create(scratch, mesh, topology_stars(scratch, mesh));
    for (Index node = 0; node < mesh->node_count; node++) {
        Index count;
        const Face *faces = faces_at_node(iterator, node, &count);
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

void body_surface_collect(Arena *arena, const Mesh *mesh, const Index *neighbours,
                          BodySurface which, Surface *surface) {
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

// The elements are visited in order of falling occlusion. Each joins the basins of its neighbours,
// unless that would merge two cavities.
typedef struct {
    Arena *arena;
    Mesh *mesh;
    const Index *neighbours;
    double least_volume;
    Index count;
    Index *elements; // the candidates for blood
    Index *places;   // for each element, its index among those plus 1; 0 until visited
    double *occlusion;
    Index *basins;           // disjoint sets of candidates
    double *volumes, *peaks; // of each basin, stored at its first candidate
} Watershed;

static double element_volume(const Mesh *mesh, Index element) {
    return simplex_measure(mesh->nodes, mesh_element(mesh, element), 4);
}

static Vec3 element_centre(const Mesh *mesh, Index element) {
    return simplex_centre(mesh->nodes, mesh_element(mesh, element), 4);
}

static void measure_occlusion(Watershed *watershed, double size) {
    const Mesh *mesh = watershed->mesh;
    Surface wall = {0};
    for (BodySurface which = SURFACE_LV_ENDO; which <= SURFACE_EPI; which++)
        body_surface_collect(watershed->arena, mesh, watershed->neighbours, which, &wall);
    Box box = EMPTY_BOX;
    for (Index i = 0; i < 3 * wall.count; i++)
        box_include(&box, mesh->nodes[wall.nodes[i]]);
    Vec3 *centres = NULL;
    for (Index element = 0, count = 0; element < mesh->element_count; element++) {
        const Vec3 centre = element_centre(mesh, element);
        if (mesh->tags[element] == REGION_MYOCARDIUM)
            watershed->least_volume += SMALLEST_CAVITY * element_volume(mesh, element);
        if (may_be_blood(mesh->tags[element]) && box_meets(&box, &(Box){centre, centre})) {
            PUSH(watershed->arena, centres, count, centre);
            PUSH(watershed->arena, watershed->elements, watershed->count, element);
        }
    }
    if (watershed->count > 0)
        watershed->occlusion = occlusion_at_points(watershed->arena, mesh->nodes, &wall, centres,
                                                   watershed->count, size / 6);
}

static bool is_cavity(const Watershed *watershed, Index basin, double level) {
    return watershed->volumes[basin] >= watershed->least_volume &&
           watershed->peaks[basin] >= fmax(PEAK_OCCLUSION, level + SADDLE_DEPTH);
}

static void add_to_basin(Watershed *watershed, Index place) {
    const Index element = watershed->elements[place];
    const double level = watershed->peaks[place] = watershed->occlusion[place];
    watershed->volumes[place] = element_volume(watershed->mesh, element);
    watershed->places[element] = place + 1;
    for (int k = 0; k < 4; k++) {
        const Index next = watershed->neighbours[4 * element + k];
        if (next == NO_INDEX || !watershed->places[next])
            continue;
        const Index a = disjoint_sets_find(watershed->basins, place);
        const Index b = disjoint_sets_find(watershed->basins, watershed->places[next] - 1);
        if (a == b || (is_cavity(watershed, a, level) && is_cavity(watershed, b, level)))
            continue;
        disjoint_sets_join(watershed->basins, a, b);
        watershed->volumes[a] = watershed->volumes[b] =
            watershed->volumes[a] + watershed->volumes[b];
        watershed->peaks[a] = watershed->peaks[b] = fmax(watershed->peaks[a], watershed->peaks[b]);
    }
}

static void grow_basins(Watershed *watershed) {
    Arena *arena = watershed->arena;
    uint64_t *keys = NEW(arena, uint64_t, watershed->count);
    for (Index i = 0; i < watershed->count; i++)
        keys[i] = (uint64_t)(1000 * fabs(1 - watershed->occlusion[i]));
    const Index *order = sort_by_key(arena, keys, watershed->count);
    watershed->places = NEW(arena, Index, watershed->mesh->element_count);
    watershed->basins = disjoint_sets_create(arena, watershed->count);
    watershed->volumes = NEW(arena, double, watershed->count);
    watershed->peaks = NEW(arena, double, watershed->count);
    for (Index i = 0; i < watershed->count && watershed->occlusion[order[i]] > RIM_OCCLUSION; i++)
        add_to_basin(watershed, order[i]);
}

// Finds the two largest cavities, either of which may be NO_INDEX. Returns how many there are in
// all.
static int largest_cavities(const Watershed *watershed, Index largest[2]) {
    int count = 0;
    largest[0] = largest[1] = NO_INDEX;
    for (Index basin = 0; basin < watershed->count; basin++) {
        if (watershed->basins[basin] != basin || !is_cavity(watershed, basin, RIM_OCCLUSION))
            continue;
        if (count++ < 2 || watershed->volumes[basin] > watershed->volumes[largest[1]])
            largest[1] = basin;
        if (count == 1 || watershed->volumes[largest[1]] > watershed->volumes[largest[0]]) {
            largest[1] = largest[0];
            largest[0] = basin;
        }
    }
    return count;
}

// The left ventricle has the thicker wall. A wall's thickness is the volume of the muscle that is
// nearest to its endocardium, divided by the area of that endocardium.
static bool sides_are_right(const Watershed *watershed) {
    const Mesh *mesh = watershed->mesh;
    Surface endocardium = {0};
    body_surface_collect(watershed->arena, mesh, watershed->neighbours, SURFACE_LV_ENDO,
                         &endocardium);
    const Index left_count = endocardium.count;
    body_surface_collect(watershed->arena, mesh, watershed->neighbours, SURFACE_RV_ENDO,
                         &endocardium);
    const Locator *locator =
        locator_create(watershed->arena, mesh->nodes, endocardium.nodes, 3, endocardium.count);
    double areas[2] = {0}, volumes[2] = {0};
    for (Index i = 0; i < endocardium.count; i++)
        areas[i >= left_count] += simplex_measure(mesh->nodes, endocardium.nodes + 3 * i, 3);
    for (Index element = 0; element < mesh->element_count;
         element += 1 + mesh->element_count / SAMPLES)
        if (mesh->tags[element] == REGION_MYOCARDIUM)
            volumes[locator_find(locator, element_centre(mesh, element)).simplex >= left_count] +=
                element_volume(mesh, element);
    return volumes[0] * areas[1] >= volumes[1] * areas[0];
}

// Returns true if the user gave a surface of blood, which says which ventricle is which. `swapped`
// then tells whether the larger cavity is the right ventricle.
static bool find_given_side(const Watershed *watershed, const Index sides[2], bool *swapped) {
    for (Index i = 0; i < watershed->count; i++) {
        const int tag = watershed->mesh->tags[watershed->elements[i]];
        const Index basin = disjoint_sets_find(watershed->basins, i);
        if (tag >= REGION_LV_BLOOD && (basin == sides[0] || basin == sides[1])) {
            *swapped = basin != sides[tag - REGION_LV_BLOOD];
            return true;
        }
    }
    return false;
}

static void tag_blood(const Watershed *watershed, const Index sides[2], bool swapped) {
    for (Index i = 0; i < watershed->count; i++)
        for (int k = 0; k < 2; k++)
            if (disjoint_sets_find(watershed->basins, i) == sides[k])
                watershed->mesh->tags[watershed->elements[i]] = REGION_LV_BLOOD + (k != swapped);
}

void cavities_find(Arena *arena, Mesh *mesh, const Index *neighbours, double size, Report *report) {
    Watershed watershed = {.arena = arena_create(arena), .mesh = mesh, .neighbours = neighbours};
    measure_occlusion(&watershed, size);
    grow_basins(&watershed);
    Index sides[2];
    const int count = largest_cavities(&watershed, sides);
    bool swapped = false;
    const bool given = find_given_side(&watershed, sides, &swapped);
    tag_blood(&watershed, sides, swapped);
    if (count > 1 && !given && !sides_are_right(&watershed))
        tag_blood(&watershed, sides, true);
    if (count == 0)
        report_note(report, "note: the heart has no cavity, so its whole surface is 'epi'");
    if (count > 2)
        report_warning(report, NOWHERE,
                       "the heart has %d cavities; the two largest are taken for the ventricles, "
                       "and the others count as torso",
                       count);
    arena_destroy(watershed.arena);
}
