#include "mesh/refine.h"

#include "base/assert.h"
#include "mesh/simplex.h"
#include "mesh/topology.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { PARTITION_BYTES_PER_ELEMENT = 150 };

// The children of a simplex, by its number of corners. The digits ab stand for the midpoint of
// corners a and b. The order, and the inner diagonal of a tetrahedron, are those of Gmsh's
// refinement.
static const char *const children[MAX_CORNERS + 1][8] = {
    [1] = {"00"},
    [2] = {"00 01", "01 11"},
    [3] = {"00 01 02", "01 12 02", "01 11 12", "02 12 22"},
    [4] = {"00 01 02 03", "01 11 12 13", "02 12 22 23", "03 13 23 33", "01 02 03 13", "01 13 12 02",
           "02 03 13 23", "02 23 13 12"},
};

typedef struct {
    IndexLists edges;
    Index first; // the node number of the first edge's midpoint
} Midpoints;

static Index midpoint_of(const Midpoints *midpoints, Index a, Index b) {
    if (a == b)
        return a;
    const Index low = a < b ? a : b, high = a < b ? b : a;
    for (Index i = midpoints->edges.start[low]; i < midpoints->edges.start[low + 1]; i++)
        if (midpoints->edges.items[i] == high)
            return midpoints->first + i;
    return NO_INDEX;
}

// Returns false for a surface's simplex with an edge that no element has.
static bool divide(const Midpoints *midpoints, const Index *nodes, int corners, Index *fine) {
    Index between[MAX_CORNERS][MAX_CORNERS] = {{0}};
    for (int a = 0; a < corners; a++)
        for (int b = a; b < corners; b++) {
            between[a][b] = midpoint_of(midpoints, nodes[a], nodes[b]);
            if (between[a][b] == NO_INDEX)
                return false;
        }
    for (int child = 0; child < 1 << (corners - 1); child++)
        for (int k = 0; k < corners; k++) {
            const char *pair = children[corners][child] + 3 * k;
            *fine++ = between[pair[0] - '0'][pair[1] - '0'];
        }
    return true;
}

static void refine_nodes(Arena *arena, Mesh *mesh, const Midpoints *midpoints) {
    const IndexLists edges = midpoints->edges;
    mesh->node_count += edges.start[midpoints->first];
    Vec3 *nodes = NEW(arena, Vec3, mesh->node_count);
    for (Index a = 0; a < midpoints->first; a++) {
        nodes[a] = mesh->nodes[a];
        for (Index i = edges.start[a]; i < edges.start[a + 1]; i++)
            nodes[midpoints->first + i] =
                vec3_scale(0.5, vec3_add(mesh->nodes[a], mesh->nodes[edges.items[i]]));
    }
    arena_release(mesh->nodes);
    mesh->nodes = nodes;
}

static void refine_elements(Arena *arena, Mesh *mesh, const Midpoints *midpoints) {
    const int corners = mesh->dimension + 1, child_count = 1 << mesh->dimension;
    Index *elements = NEW(arena, Index, mesh->element_count * child_count * corners);
    for (Index element = 0; element < mesh->element_count; element++) {
        Index *fine = elements + element * child_count * corners;
        divide(midpoints, mesh_element(mesh, element), corners, fine);
        // Gmsh turns inverted tetrahedra over, which decides the diagonals of the next refinement.
        if (corners == 4 && simplex_signed_measure(mesh->nodes, mesh_element(mesh, element), 4) < 0)
            for (int child = 0; child < child_count; child++, fine += corners)
                memcpy(fine, (Index[]){fine[1], fine[0]}, 2 * sizeof(Index));
    }
    arena_release(mesh->elements);
    mesh->elements = elements;
}

static void refine_surface(Arena *arena, Surface *surface, const Midpoints *midpoints) {
    const int corners = surface->corners, child_count = 1 << (corners - 1);
    Index *nodes = NEW(arena, Index, (size_t)surface->count * child_count * corners), count = 0;
    for (Index i = 0; i < surface->count; i++)
        if (divide(midpoints, surface->nodes + i * corners, corners, nodes + count * corners))
            count += child_count;
    arena_release(surface->nodes);
    surface->nodes = nodes;
    surface->count = count;
}

static void refine_region(Arena *arena, Region *region, int child_count) {
    Index *elements = NEW(arena, Index, region->count * child_count);
    for (Index i = 0; i < region->count; i++)
        for (int child = 0; child < child_count; child++)
            elements[i * child_count + child] = region->elements[i] * child_count + child;
    arena_release(region->elements);
    region->elements = elements;
    region->count *= child_count;
}

// Gives each child the value of its parent, and releases the parents' values.
static void *inherit(Arena *arena, void *values, Index count, int child_count, size_t size) {
    if (!values)
        return NULL;
    char *fine = arena_allocate(arena, (size_t)count * child_count, size);
    for (size_t parent = 0; parent < (size_t)count; parent++)
        for (int child = 0; child < child_count; child++)
            memcpy(fine + (parent * child_count + child) * size, (char *)values + parent * size,
                   size);
    arena_release(values);
    return fine;
}

static void refine_once(Arena *arena, Mesh *mesh) {
    const IndexLists stars = topology_stars(arena, mesh);
    const Midpoints midpoints = {topology_edges(arena, mesh, stars, true), mesh->node_count};
    const int child_count = 1 << mesh->dimension;
    index_lists_release(stars);
    refine_elements(arena, mesh, &midpoints);
    refine_nodes(arena, mesh, &midpoints);
    for (int i = 0; i < mesh->surface_count; i++)
        refine_surface(arena, &mesh->surfaces[i], &midpoints);
    for (int i = 0; i < mesh->region_count; i++)
        refine_region(arena, &mesh->regions[i], child_count);
    mesh->tags = inherit(arena, mesh->tags, mesh->element_count, child_count, sizeof(int));
    mesh->fibres = inherit(arena, mesh->fibres, mesh->element_count, child_count, sizeof(Vec3));
    mesh->sheets = inherit(arena, mesh->sheets, mesh->element_count, child_count, sizeof(Vec3));
    mesh->element_count *= child_count;
    index_lists_release(midpoints.edges);
}

static double memory_available(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 ? fmin(physical, (double)limit.rlim_cur) : physical;
}

Status mesh_refine(Arena *arena, Mesh *mesh, int times, InputLocation origin, Report *report) {
    if (times <= 0)
        return STATUS_OK;
    const double elements = mesh->element_count * pow(2, (double)mesh->dimension * times);
    // A mesh of lines has as many nodes as elements, and one of triangles half as many.
    const int most = mesh->dimension == 3 ? MAX_ELEMENTS : MAX_NODES * mesh->dimension;
    if (elements > most)
        return REFUSE(report, origin,
                      "refine = %d turns the mesh's %d elements into %.3g, and the limit is %d; "
                      "refine less",
                      times, mesh->element_count, elements, most);
    if (elements * PARTITION_BYTES_PER_ELEMENT > memory_available())
        return REFUSE(report, origin,
                      "refine = %d gives %.0f elements, which take %.1f GB to partition, and the "
                      "limit here is %.1f GB; refine less",
                      times, elements, elements * PARTITION_BYTES_PER_ELEMENT / 1e9,
                      memory_available() / 1e9);
    for (int i = 0; i < times; i++)
        refine_once(arena, mesh);
    ASSERT(mesh_is_consistent(mesh));
    return STATUS_OK;
}
