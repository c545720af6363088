// Copies the elements that have a material out of a mesh, and renumbers nodes and elements so that
// neighbours in space are near in memory.
#include "mesh/body.h"

#include "mesh/subset.h"

#include <string.h>

static Selection select_nodes(Arena *arena, const Mesh *mesh, const int *materials) {
    bool *used = NEW(arena, bool, mesh->node_count);
    for (Index element = 0; element < mesh->element_count; element++)
        for (int k = 0; k <= mesh->dimension && materials[element] != MATERIAL_NONE; k++)
            used[mesh_element(mesh, element)[k]] = true;
    const Index *order = order_along_curve(arena, mesh->nodes, mesh->node_count);
    Selection nodes = selection_create(arena, mesh->node_count);
    for (Index i = 0; i < mesh->node_count; i++)
        if (used[order[i]])
            selection_take(&nodes, order[i]);
    return nodes;
}

// The heart's elements come first. Within the heart and within the torso, the elements are sorted
// by their lowest node number.
static Selection select_elements(Arena *arena, const Mesh *mesh, const int *materials,
                                 const Selection *nodes) {
    Index *firsts = NEW(arena, Index, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++) {
        Index first = nodes->count;
        for (int k = 0; k <= mesh->dimension; k++) {
            const Index node = nodes->positions[mesh_element(mesh, element)[k]];
            first = node < first ? node : first;
        }
        first += materials[element] == MATERIAL_HEART ? 0 : nodes->count;
        firsts[element] = materials[element] == MATERIAL_NONE ? NO_INDEX : first;
    }
    const Buckets sorted = buckets_create(arena, firsts, mesh->element_count, 1, 2 * nodes->count);
    const Selection elements = {sorted.start[2 * nodes->count], sorted.items, firsts};
    for (Index i = 0; i < elements.count; i++)
        elements.positions[elements.items[i]] = i;
    return elements;
}

// A surface's simplex can have all its nodes in the mesh, and yet be a face only of elements that
// were left out.
static void drop_loose_simplices(const Body *body, Surface *surface) {
    const int corners = surface->corners;
    Index kept = 0;
    for (Index i = 0; i < surface->count; i++) {
        const Index *nodes = surface->nodes + i * corners;
        if (topology_find_element(&body->mesh, body->stars, nodes, corners, NO_INDEX) != NO_INDEX)
            memmove(surface->nodes + corners * kept++, nodes, corners * sizeof(Index));
    }
    surface->count = kept;
}

Body body_extract(Arena *arena, const Mesh *mesh, const int *materials) {
    Arena *scratch = arena_create(arena);
    const Selection nodes = select_nodes(scratch, mesh, materials);
    const Selection elements = select_elements(scratch, mesh, materials, &nodes);
    Body body = {.mesh = mesh_subset(arena, mesh, &nodes, &elements),
                 .materials = selection_gather(arena, &elements, materials, sizeof(int)),
                 .in_heart = NEW(arena, bool, nodes.count),
                 .in_torso = NEW(arena, bool, nodes.count)};
    arena_destroy(scratch);
    for (Index element = 0; element < body.mesh.element_count; element++) {
        bool *flags = body.materials[element] == MATERIAL_HEART ? body.in_heart : body.in_torso;
        for (int k = 0; k <= mesh->dimension; k++)
            flags[mesh_element(&body.mesh, element)[k]] = true;
    }
    body.stars = topology_stars(arena, &body.mesh);
    for (int i = 0; i < body.mesh.surface_count; i++)
        drop_loose_simplices(&body, &body.mesh.surfaces[i]);
    return body;
}
