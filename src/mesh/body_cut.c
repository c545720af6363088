// Extracts each rank's local mesh from the global one.
#include "mesh/body.h"

#include "base/assert.h"
#include "mesh/subset.h"

struct Cutter {
    const Body *body;
    const int *owners;
    bool element_neighbours;
    Buckets owned; // the nodes of each rank
    // The rest describes the local mesh that is being extracted.
    int rank;
    bool *wanted_nodes, *wanted_elements;
    Selection nodes, elements;
};

Cutter *cutter_create(Arena *arena, const Body *body, const int *owners, int ranks,
                      bool element_neighbours) {
    const Mesh *mesh = &body->mesh;
    const Cutter cutter = {.body = body,
                           .owners = owners,
                           .element_neighbours = element_neighbours,
                           .owned = buckets_create(arena, owners, mesh->node_count, 1, ranks),
                           .wanted_nodes = NEW(arena, bool, mesh->node_count),
                           .wanted_elements = NEW(arena, bool, mesh->element_count),
                           .nodes = selection_create(arena, mesh->node_count),
                           .elements = selection_create(arena, mesh->element_count)};
    return COPY(arena, Cutter, &cutter, 1);
}

static int element_owner(const Cutter *cutter, Index element) {
    return element == NO_INDEX ? -1 : cutter->owners[mesh_element(&cutter->body->mesh, element)[0]];
}

static bool owns_any(const Cutter *cutter, const Index *nodes, int count) {
    for (int k = 0; k < count; k++)
        if (cutter->owners[nodes[k]] == cutter->rank)
            return true;
    return false;
}

// An element belongs to the owner of its first node. Its neighbours that share that node are local
// already, so only the one opposite that node may have to be added.
static void want_far_neighbour(Cutter *cutter, Index element) {
    const Body *body = cutter->body;
    const Index *face = mesh_element(&body->mesh, element) + 1;
    if (owns_any(cutter, face, body->mesh.dimension))
        return;
    const Index far =
        topology_find_element(&body->mesh, body->stars, face, body->mesh.dimension, element);
    if (far == NO_INDEX)
        return;
    const bool in_heart = body->materials[element] == MATERIAL_HEART;
    if (in_heart != (body->materials[far] == MATERIAL_HEART) ||
        (in_heart && cutter->element_neighbours))
        cutter->wanted_elements[far] = true;
}

// Takes the wanted items in rising order, and clears their flags.
static void take_wanted(Selection *selection, bool *wanted, Index count) {
    for (Index i = 0; i < count; i++)
        if (wanted[i]) {
            wanted[i] = false;
            selection_take(selection, i);
        }
}

static void select_share(Cutter *cutter) {
    const Body *body = cutter->body;
    const Index *first = cutter->owned.items + cutter->owned.start[cutter->rank];
    const Index *end = cutter->owned.items + cutter->owned.start[cutter->rank + 1];
    for (const Index *node = first; node < end; node++) {
        for (Index i = body->stars.start[*node]; i < body->stars.start[*node + 1]; i++)
            cutter->wanted_elements[body->stars.items[i]] = true;
        if (body->in_heart[*node])
            selection_take(&cutter->nodes, *node);
    }
    for (const Index *node = first; node < end; node++)
        selection_take(&cutter->nodes, *node);
    for (Index element = 0; element < body->mesh.element_count; element++)
        if (cutter->wanted_elements[element] && element_owner(cutter, element) == cutter->rank)
            want_far_neighbour(cutter, element);
    take_wanted(&cutter->elements, cutter->wanted_elements, body->mesh.element_count);
    for (Index i = 0; i < cutter->elements.count; i++)
        for (int k = 0; k <= body->mesh.dimension; k++)
            cutter->wanted_nodes[mesh_element(&body->mesh, cutter->elements.items[i])[k]] = true;
    take_wanted(&cutter->nodes, cutter->wanted_nodes, body->mesh.node_count);
}

static Index local_element(const Cutter *cutter, Index element) {
    return element == NO_INDEX ? NO_INDEX : cutter->elements.positions[element];
}

static void cut_facets(Arena *arena, const Cutter *cutter, LocalMesh *local_mesh) {
    const Body *body = cutter->body;
    for (const Facet *facet = body->facets; facet < body->facets + body->facet_count; facet++) {
        if (!owns_any(cutter, facet->nodes, body->mesh.dimension) &&
            element_owner(cutter, facet->heart_element) != cutter->rank &&
            element_owner(cutter, facet->torso_element) != cutter->rank)
            continue;
        Facet local = {.heart_element = local_element(cutter, facet->heart_element),
                       .torso_element = local_element(cutter, facet->torso_element)};
        for (int k = 0; k < body->mesh.dimension; k++)
            local.nodes[k] = cutter->nodes.positions[facet->nodes[k]];
        // The solvers integrate over a facet from both sides, so both elements must be local.
        ASSERT((local.heart_element == NO_INDEX) == (facet->heart_element == NO_INDEX));
        ASSERT((local.torso_element == NO_INDEX) == (facet->torso_element == NO_INDEX));
        PUSH(arena, local_mesh->facets, local_mesh->facet_count, local);
    }
}

static GlobalIndex *keys_of(Arena *arena, const Selection *selection) {
    GlobalIndex *keys = NEW(arena, GlobalIndex, selection->count);
    for (Index i = 0; i < selection->count; i++)
        keys[i] = selection->items[i];
    return keys;
}

LocalMesh cutter_cut(Arena *arena, Cutter *cutter, int rank) {
    const Body *body = cutter->body;
    Selection *nodes = &cutter->nodes, *elements = &cutter->elements;
    cutter->rank = rank;
    selection_clear(nodes);
    selection_clear(elements);
    select_share(cutter);
    LocalMesh local_mesh = {
        .whole = body->facts,
        .mesh = mesh_subset(arena, &body->mesh, nodes, elements),
        .owned_nodes = cutter->owned.start[rank + 1] - cutter->owned.start[rank],
        .node_owners = selection_gather(arena, nodes, cutter->owners, sizeof(int)),
        .element_owners = NEW(arena, int, elements->count),
        .node_keys = keys_of(arena, nodes),
        .element_keys = keys_of(arena, elements),
        .materials = selection_gather(arena, elements, body->materials, sizeof(int)),
        .in_heart = selection_gather(arena, nodes, body->in_heart, sizeof(bool)),
        .in_torso = selection_gather(arena, nodes, body->in_torso, sizeof(bool))};
    for (Index i = 0; i < elements->count; i++)
        local_mesh.element_owners[i] = element_owner(cutter, elements->items[i]);
    cut_facets(arena, cutter, &local_mesh);
    return local_mesh;
}
