// Copies the elements that have a material out of a mesh, and renumbers nodes and elements so that
// neighbours in space are near in memory.
#include "mesh/partition/global_mesh.h"

#include "mesh/subset.h"

#include <string.h>

static Selection select_nodes(Arena *arena, const Mesh *mesh, const int *materials) {
    bool *used = NEW(arena, bool, mesh->node_count);
    for (Index element = 0; element < mesh->element_count; element++)
        for (int k = 0; k <= mesh->dimension && materials[element] != MATERIAL_NONE; k++)
            used[mesh_element(mesh, element)[k]] = true;
    const Index *order = sort_along_hilbert_curve(arena, mesh->nodes, mesh->node_count);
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
    const IndexLists sorted =
        index_lists_create(arena, firsts, mesh->element_count, 1, 2 * nodes->count);
    const Selection elements = {sorted.start[2 * nodes->count], sorted.items, firsts};
    for (Index i = 0; i < elements.count; i++)
        elements.positions[elements.items[i]] = i;
    return elements;
}

// A surface's simplex can have all its nodes in the mesh, and yet be a face only of elements that
// were left out.
static void drop_loose_simplices(const GlobalMesh *global, Surface *surface) {
    const int corners = surface->corners;
    Index kept = 0;
    for (Index i = 0; i < surface->count; i++) {
        const Index *nodes = surface->nodes + i * corners;
        if (topology_find_element(&global->mesh, global->stars, nodes, corners, NO_INDEX) !=
            NO_INDEX)
            memmove(surface->nodes + corners * kept++, nodes, corners * sizeof(Index));
    }
    surface->count = kept;
}

GlobalMesh global_mesh_extract(Arena *arena, const Mesh *mesh, const int *materials) {
    Arena *scratch = arena_create(arena);
    const Selection nodes = select_nodes(scratch, mesh, materials);
    const Selection elements = select_elements(scratch, mesh, materials, &nodes);
    GlobalMesh global = {.mesh = mesh_subset(arena, mesh, &nodes, &elements),
                         .materials = selection_gather(arena, &elements, materials, sizeof(int)),
                         .in_heart = NEW(arena, bool, nodes.count),
                         .in_torso = NEW(arena, bool, nodes.count)};
    arena_destroy(scratch);
    for (Index element = 0; element < global.mesh.element_count; element++) {
        bool *flags =
            global.materials[element] == MATERIAL_HEART ? global.in_heart : global.in_torso;
        for (int k = 0; k <= mesh->dimension; k++)
            flags[mesh_element(&global.mesh, element)[k]] = true;
    }
    global.stars = topology_stars(arena, &global.mesh);
    for (int i = 0; i < global.mesh.surface_count; i++)
        drop_loose_simplices(&global, &global.mesh.surfaces[i]);
    return global;
}
