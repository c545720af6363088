#include "fem/faces.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Index nodes[MAX_CORNERS - 1]; // in rising order
    Index holder;
} FaceKey;

static int compare_indices(const void *a, const void *b) {
    return *(const Index *)a - *(const Index *)b;
}

static int compare_keys(const void *a, const void *b) {
    const FaceKey *x = a, *y = b;
    for (int k = 0; k < MAX_CORNERS - 1; k++)
        if (x->nodes[k] != y->nodes[k])
            return x->nodes[k] - y->nodes[k];
    return 0;
}

static FaceKey key_of(const Index *nodes, int count, Index holder) {
    FaceKey key = {.holder = holder};
    memcpy(key.nodes, nodes, count * sizeof(Index));
    qsort(key.nodes, count, sizeof(Index), compare_indices);
    return key;
}

InnerFace *inner_faces(Arena *arena, const FunctionSpace *space, Index *count) {
    const LocalMesh *local_mesh = space->local_mesh;
    const int corners = local_mesh->mesh.dimension + 1;
    const size_t key_count = (size_t)space->element_count * corners;
    FaceKey *keys = NEW(arena, FaceKey, key_count);
    for (size_t k = 0; k < key_count; k++) {
        const Index element = space->elements[k / corners];
        Index nodes[MAX_CORNERS];
        for (int j = 0; j < corners; j++)
            nodes[j] = mesh_element(&local_mesh->mesh, element)[(k + j) % corners];
        keys[k] = key_of(nodes, corners - 1, element);
    }
    qsort(keys, key_count, sizeof(FaceKey), compare_keys);
    InnerFace *faces = NEW(arena, InnerFace, key_count / 2);
    *count = 0;
    for (size_t k = 1; k < key_count; k++) {
        const Index first = keys[k - 1].holder, second = keys[k].holder;
        if (compare_keys(&keys[k - 1], &keys[k]) == 0 &&
            (local_mesh->element_owners[first] == local_mesh->comm.rank ||
             local_mesh->element_owners[second] == local_mesh->comm.rank)) {
            const Index *nodes = keys[k].nodes;
            faces[(*count)++] = (InnerFace){{nodes[0], nodes[1], nodes[2]}, {first, second}};
        }
    }
    arena_release(keys);
    return faces;
}

Status mark_facets(Arena *arena, const LocalMesh *local_mesh, NameList surfaces, Report *report,
                   bool *facets) {
    const int corners = local_mesh->mesh.dimension;
    FaceKey *keys = NEW(arena, FaceKey, local_mesh->facet_count);
    for (Index f = 0; f < local_mesh->facet_count; f++)
        keys[f] = key_of(local_mesh->facets[f].nodes, corners, f);
    qsort(keys, local_mesh->facet_count, sizeof(FaceKey), compare_keys);
    for (int s = 0; s < surfaces.count; s++) {
        const Surface *surface = NULL;
        TRY(mesh_find_surface(&local_mesh->mesh, surfaces.names[s], surfaces.origin, report,
                              &surface));
        for (Index i = 0; surface->corners == corners && i < surface->count; i++) {
            const FaceKey wanted = key_of(surface->nodes + (size_t)i * corners, corners, NO_INDEX);
            const FaceKey *found =
                bsearch(&wanted, keys, local_mesh->facet_count, sizeof(FaceKey), compare_keys);
            if (found)
                facets[found->holder] = true;
        }
    }
    arena_release(keys);
    return STATUS_OK;
}
