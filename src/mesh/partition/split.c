// Extracts each rank's local mesh from the global one.
#include "mesh/partition/global_mesh.h"

#include "base/assert.h"
#include "mesh/subset.h"

struct MeshSplitter {
    const GlobalMesh *global;
    const int *owners;
    bool element_neighbours;
    IndexLists owned; // the nodes of each rank
    // The rest describes the local mesh that is being extracted.
    int rank;
    bool *wanted_nodes, *wanted_elements;
    Selection nodes, elements;
};

MeshSplitter *splitter_create(Arena *arena, const GlobalMesh *global, const int *owners, int ranks,
                              bool element_neighbours) {
    const Mesh *mesh = &global->mesh;
    const MeshSplitter splitter = {
        .global = global,
        .owners = owners,
        .element_neighbours = element_neighbours,
        .owned = index_lists_create(arena, owners, mesh->node_count, 1, ranks),
        .wanted_nodes = NEW(arena, bool, mesh->node_count),
        .wanted_elements = NEW(arena, bool, mesh->element_count),
        .nodes = selection_create(arena, mesh->node_count),
        .elements = selection_create(arena, mesh->element_count)};
    return COPY(arena, MeshSplitter, &splitter, 1);
}

static int element_owner(const MeshSplitter *splitter, Index element) {
    return element == NO_INDEX
               ? -1
               : splitter->owners[mesh_element(&splitter->global->mesh, element)[0]];
}

static bool owns_any(const MeshSplitter *splitter, const Index *nodes, int count) {
    for (int k = 0; k < count; k++)
        if (splitter->owners[nodes[k]] == splitter->rank)
            return true;
    return false;
}

// An element belongs to the owner of its first node. Its neighbours that share that node are local
// already, so only the one opposite that node may have to be added.
static void want_far_neighbour(MeshSplitter *splitter, Index element) {
    const GlobalMesh *global = splitter->global;
    const Index *face = mesh_element(&global->mesh, element) + 1;
    if (owns_any(splitter, face, global->mesh.dimension))
        return;
    const Index far =
        topology_find_element(&global->mesh, global->stars, face, global->mesh.dimension, element);
    if (far == NO_INDEX)
        return;
    const bool in_heart = global->materials[element] == MATERIAL_HEART;
    if (in_heart != (global->materials[far] == MATERIAL_HEART) ||
        (in_heart && splitter->element_neighbours))
        splitter->wanted_elements[far] = true;
}

// Takes the wanted items in rising order, and clears their flags.
static void take_wanted(Selection *selection, bool *wanted, Index count) {
    for (Index i = 0; i < count; i++)
        if (wanted[i]) {
            wanted[i] = false;
            selection_take(selection, i);
        }
}

static void select_local(MeshSplitter *splitter) {
    const GlobalMesh *global = splitter->global;
    const Index *first = splitter->owned.items + splitter->owned.start[splitter->rank];
    const Index *end = splitter->owned.items + splitter->owned.start[splitter->rank + 1];
    for (const Index *node = first; node < end; node++) {
        for (Index i = global->stars.start[*node]; i < global->stars.start[*node + 1]; i++)
            splitter->wanted_elements[global->stars.items[i]] = true;
        if (global->in_heart[*node])
            selection_take(&splitter->nodes, *node);
    }
    for (const Index *node = first; node < end; node++)
        selection_take(&splitter->nodes, *node);
    for (Index element = 0; element < global->mesh.element_count; element++)
        if (splitter->wanted_elements[element] &&
            element_owner(splitter, element) == splitter->rank)
            want_far_neighbour(splitter, element);
    take_wanted(&splitter->elements, splitter->wanted_elements, global->mesh.element_count);
    for (Index i = 0; i < splitter->elements.count; i++)
        for (int k = 0; k <= global->mesh.dimension; k++)
            splitter->wanted_nodes[mesh_element(&global->mesh, splitter->elements.items[i])[k]] =
                true;
    take_wanted(&splitter->nodes, splitter->wanted_nodes, global->mesh.node_count);
}

static Index local_element(const MeshSplitter *splitter, Index element) {
    return element == NO_INDEX ? NO_INDEX : splitter->elements.positions[element];
}

static void extract_facets(Arena *arena, const MeshSplitter *splitter, LocalMesh *local_mesh) {
    const GlobalMesh *global = splitter->global;
    for (const Facet *facet = global->facets; facet < global->facets + global->facet_count;
         facet++) {
        if (!owns_any(splitter, facet->nodes, global->mesh.dimension) &&
            element_owner(splitter, facet->heart_element) != splitter->rank &&
            element_owner(splitter, facet->torso_element) != splitter->rank)
            continue;
        Facet local = {.heart_element = local_element(splitter, facet->heart_element),
                       .torso_element = local_element(splitter, facet->torso_element)};
        for (int k = 0; k < global->mesh.dimension; k++)
            local.nodes[k] = splitter->nodes.positions[facet->nodes[k]];
        // The solvers integrate over a facet from both sides, so both elements must be local.
        ASSERT((local.heart_element == NO_INDEX) == (facet->heart_element == NO_INDEX));
        ASSERT((local.torso_element == NO_INDEX) == (facet->torso_element == NO_INDEX));
        PUSH(arena, local_mesh->facets, local_mesh->facet_count, local);
    }
}

static GlobalIndex *global_numbers_of(Arena *arena, const Selection *selection) {
    GlobalIndex *keys = NEW(arena, GlobalIndex, selection->count);
    for (Index i = 0; i < selection->count; i++)
        keys[i] = selection->items[i];
    return keys;
}

LocalMesh splitter_extract(Arena *arena, MeshSplitter *splitter, int rank) {
    const GlobalMesh *global = splitter->global;
    Selection *nodes = &splitter->nodes, *elements = &splitter->elements;
    splitter->rank = rank;
    selection_clear(nodes);
    selection_clear(elements);
    select_local(splitter);
    LocalMesh local_mesh = {
        .global = global->summary,
        .mesh = mesh_subset(arena, &global->mesh, nodes, elements),
        .owned_nodes = splitter->owned.start[rank + 1] - splitter->owned.start[rank],
        .node_owners = selection_gather(arena, nodes, splitter->owners, sizeof(int)),
        .element_owners = NEW(arena, int, elements->count),
        .global_node_numbers = global_numbers_of(arena, nodes),
        .global_element_numbers = global_numbers_of(arena, elements),
        .materials = selection_gather(arena, elements, global->materials, sizeof(int)),
        .in_heart = selection_gather(arena, nodes, global->in_heart, sizeof(bool)),
        .in_torso = selection_gather(arena, nodes, global->in_torso, sizeof(bool))};
    for (Index i = 0; i < elements->count; i++)
        local_mesh.element_owners[i] = element_owner(splitter, elements->items[i]);
    extract_facets(arena, splitter, &local_mesh);
    return local_mesh;
}
