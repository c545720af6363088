#include "mesh/topology.h"

#include "mesh/simplex.h"

IndexLists topology_stars(Arena *arena, const Mesh *mesh) {
    return index_lists_create(arena, mesh->elements, mesh->element_count, mesh->dimension + 1,
                              mesh->node_count);
}

IndexLists topology_edges(Arena *arena, const Mesh *mesh, IndexLists stars, bool higher_only) {
    IndexLists edges = {.start = NEW(arena, Index, mesh->node_count + 1)};
    Index *seen_from = NEW(arena, Index, mesh->node_count); // the last node that met it, plus 1
    Index count = 0;
    for (Index node = 0; node < mesh->node_count; node++) {
        const size_t most = (size_t)(stars.start[node + 1] - stars.start[node]) * MAX_CORNERS;
        edges.items = arena_reserve(arena, edges.items, count + most, sizeof(Index));
        seen_from[node] = node + 1;
        for (Index i = stars.start[node]; i < stars.start[node + 1]; i++)
            for (int k = 0; k <= mesh->dimension; k++) {
                const Index other = mesh_element(mesh, stars.items[i])[k];
                edges.items[count] = other;
                count += (seen_from[other] != node + 1) & (other > node || !higher_only);
                seen_from[other] = node + 1;
            }
        edges.start[node + 1] = count;
    }
    arena_release(seen_from);
    return edges;
}

Index topology_find_element(const Mesh *mesh, IndexLists stars, const Index *nodes, int count,
                            Index except) {
    for (Index i = stars.start[nodes[0]]; i < stars.start[nodes[0] + 1]; i++) {
        const Index element = stars.items[i];
        bool found = element != except;
        for (int k = 1; k < count && found; k++)
            found = simplex_has(mesh_element(mesh, element), mesh->dimension + 1, nodes[k]);
        if (found)
            return element;
    }
    return NO_INDEX;
}

// The faces at a node are kept in a linked list for each highest node, so a match takes few
// comparisons.
typedef struct {
    Index middle, highest, previous;
} FaceLink;

struct FaceIterator {
    const Mesh *mesh;
    IndexLists stars;
    Face *faces;
    FaceLink *links;
    Index *latest; // for each node, the last face of its chain
    Index count;
};

FaceIterator *face_iterator_create(Arena *arena, const Mesh *mesh, IndexLists stars) {
    Index *latest = NEW(arena, Index, mesh->node_count);
    Index most = 0;
    for (Index node = 0; node < mesh->node_count; node++) {
        const Index faces = (stars.start[node + 1] - stars.start[node]) * (mesh->dimension + 1);
        most = faces > most ? faces : most;
        latest[node] = NO_INDEX;
    }
    const FaceIterator iterator = {
        mesh, stars, NEW(arena, Face, most), NEW(arena, FaceLink, most), latest, 0};
    return COPY(arena, FaceIterator, &iterator, 1);
}

static void add_face(FaceIterator *iterator, Index node, Index element, int opposite) {
    const Index *nodes = mesh_element(iterator->mesh, element);
    Index highest = node, sum = 0;
    for (int k = 0; k <= iterator->mesh->dimension; k++) {
        const Index corner = k == opposite ? 0 : nodes[k];
        highest = corner > highest ? corner : highest;
        sum += corner;
    }
    const Index middle = sum - highest - node;
    Index at = iterator->latest[highest];
    while (at != NO_INDEX && iterator->links[at].middle != middle)
        at = iterator->links[at].previous;
    if (at == NO_INDEX) {
        iterator->links[iterator->count] = (FaceLink){middle, highest, iterator->latest[highest]};
        iterator->faces[iterator->count] = (Face){1, {element, NO_INDEX}, {opposite, 0}};
        iterator->latest[highest] = iterator->count++;
    } else if (iterator->faces[at].count++ == 1) {
        iterator->faces[at].elements[1] = element;
        iterator->faces[at].opposite[1] = opposite;
    }
}

const Face *faces_at_node(FaceIterator *iterator, Index node, Index *count) {
    const int corners = iterator->mesh->dimension + 1;
    iterator->count = 0;
    for (Index i = iterator->stars.start[node]; i < iterator->stars.start[node + 1]; i++) {
        const Index element = iterator->stars.items[i],
                    *nodes = mesh_element(iterator->mesh, element);
        int lower = 0, lower_corner = 0;
        for (int k = 0; k < corners; k++) {
            lower += nodes[k] < node;
            lower_corner = nodes[k] < node ? k : lower_corner;
        }
        if (lower == 1)
            add_face(iterator, node, element, lower_corner);
        for (int k = 0; k < corners && lower == 0; k++)
            if (nodes[k] != node)
                add_face(iterator, node, element, k);
    }
    for (Index i = 0; i < iterator->count; i++)
        iterator->latest[iterator->links[i].highest] = NO_INDEX;
    *count = iterator->count;
    return iterator->faces;
}
