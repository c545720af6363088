#include "mesh/subset.h"

#include "base/assert.h"

#include <string.h>

Selection selection_create(Arena *arena, Index total) {
    const Selection selection = {0, NEW(arena, Index, total), NEW(arena, Index, total)};
    for (Index i = 0; i < total; i++)
        selection.positions[i] = NO_INDEX;
    return selection;
}

void selection_clear(Selection *selection) {
    while (selection->count > 0)
        selection->positions[selection->items[--selection->count]] = NO_INDEX;
}

void *selection_gather(Arena *arena, const Selection *selection, const void *values, size_t size) {
    if (!values)
        return NULL;
    char *taken = arena_allocate(arena, selection->count, size);
    for (Index i = 0; i < selection->count; i++)
        memcpy(taken + i * size, (const char *)values + selection->items[i] * size, size);
    return taken;
}

static const char *copy_text(Arena *arena, const char *text) {
    return text ? arena_format(arena, "%s", text) : NULL;
}

// Renumbers the rows whose `width` items are all selected, and drops the other rows.
static Index *take_rows(Arena *arena, const Selection *selection, const Index *rows, int width,
                        Index *count) {
    Index *taken = NEW(arena, Index, *count * width), kept = 0;
    for (Index row = 0; row < *count; row++) {
        bool whole = true;
        for (int k = 0; k < width; k++) {
            taken[kept * width + k] = selection->positions[rows[row * width + k]];
            whole &= taken[kept * width + k] != NO_INDEX;
        }
        kept += whole;
    }
    if (kept < *count) {
        Index *roomy = taken;
        taken = COPY(arena, Index, roomy, kept * width);
        arena_release(roomy);
    }
    *count = kept;
    return taken;
}

static void take_groups(Arena *arena, Mesh *mesh, const Selection *nodes,
                        const Selection *elements) {
    mesh->regions = COPY(arena, Region, mesh->regions, mesh->region_count);
    for (int i = 0; i < mesh->region_count; i++) {
        Region *region = &mesh->regions[i];
        region->name = copy_text(arena, region->name);
        region->elements = take_rows(arena, elements, region->elements, 1, &region->count);
    }
    mesh->surfaces = COPY(arena, Surface, mesh->surfaces, mesh->surface_count);
    for (int i = 0; i < mesh->surface_count; i++) {
        Surface *surface = &mesh->surfaces[i];
        surface->name = copy_text(arena, surface->name);
        surface->nodes = take_rows(arena, nodes, surface->nodes, surface->corners, &surface->count);
    }
    mesh->landmarks = COPY(arena, Landmark, mesh->landmarks, mesh->landmark_count);
    for (int i = 0; i < mesh->landmark_count; i++)
        mesh->landmarks[i].name = copy_text(arena, mesh->landmarks[i].name);
}

Mesh mesh_subset(Arena *arena, const Mesh *mesh, const Selection *nodes,
                 const Selection *elements) {
    const int corners = mesh->dimension + 1;
    Mesh subset = *mesh;
    subset.path = copy_text(arena, mesh->path);
    subset.node_count = nodes->count;
    subset.element_count = elements->count;
    subset.nodes = selection_gather(arena, nodes, mesh->nodes, sizeof(Vec3));
    subset.elements = selection_gather(arena, elements, mesh->elements, corners * sizeof(Index));
    for (Index i = 0; i < elements->count * corners; i++)
        subset.elements[i] = nodes->positions[subset.elements[i]];
    subset.tags = selection_gather(arena, elements, mesh->tags, sizeof(int));
    subset.fibres = selection_gather(arena, elements, mesh->fibres, sizeof(Vec3));
    subset.sheets = selection_gather(arena, elements, mesh->sheets, sizeof(Vec3));
    take_groups(arena, &subset, nodes, elements);
    ASSERT(mesh_is_consistent(&subset));
    return subset;
}
