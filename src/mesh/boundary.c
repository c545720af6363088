#include "mesh/boundary.h"

#include "base/assert.h"
#include "mesh/simplex.h"
#include "mesh/topology.h"

static void add_face(Arena *arena, const Mesh *mesh, Index element, int opposite,
                     Surface *surface) {
    Index face[MAX_CORNERS];
    simplex_face(mesh_element(mesh, element), MAX_CORNERS, opposite, face);
    face[3] = mesh_element(mesh, element)[opposite];
    const bool inward = simplex_signed_measure(mesh->nodes, face, MAX_CORNERS) > 0;
    Index count = 3 * surface->count++;
    PUSH(arena, surface->nodes, count, face[0]);
    PUSH(arena, surface->nodes, count, face[1 + inward]);
    PUSH(arena, surface->nodes, count, face[2 - inward]);
}

Surface mesh_boundary(Arena *arena, const Mesh *mesh, const Region *region) {
    ASSERT(mesh->dimension == 3);
    Arena *scratch = arena_create(arena);
    bool *inside = NEW(scratch, bool, mesh->element_count);
    for (Index i = 0; i < (region ? region->count : mesh->element_count); i++)
        inside[region ? region->elements[i] : i] = true;
    FaceIterator *iterator = face_iterator_create(scratch, mesh, topology_stars(scratch, mesh));
    Surface surface = {.name = "", .corners = 3};
    for (Index node = 0, count; node < mesh->node_count; node++) {
        const Face *faces = faces_at_node(iterator, node, &count);
        for (const Face *face = faces; face < faces + count; face++) {
            const bool second = face->count > 1 && inside[face->elements[1]];
            if (inside[face->elements[0]] != second)
                add_face(arena, mesh, face->elements[second], face->opposite[second], &surface);
        }
    }
    arena_destroy(scratch);
    return surface;
}
