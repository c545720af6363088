#include "mesh/mesh.h"

#include "base/text.h"

#include <string.h>

enum { MOST_LISTED = 40 };

Box box_around(const Vec3 *points, Index count) {
    Box box = EMPTY_BOX;
    for (Index i = 0; i < count; i++)
        box_include(&box, points[i]);
    return box;
}

double box_longest_side(Box box) {
    const Vec3 size = vec3_sub(box.high, box.low);
    return fmax(size.x[0], fmax(size.x[1], size.x[2]));
}

static bool all_below(const Index *numbers, size_t count, Index bound) {
    bool below = true;
    for (size_t i = 0; i < count; i++)
        below &= numbers[i] >= 0 && numbers[i] < bound;
    return below;
}

bool mesh_is_consistent(const Mesh *mesh) {
    bool valid = all_below(mesh->elements, (size_t)mesh->element_count * (mesh->dimension + 1),
                           mesh->node_count);
    for (int i = 0; i < mesh->region_count; i++)
        valid &= all_below(mesh->regions[i].elements, mesh->regions[i].count, mesh->element_count);
    for (int i = 0; i < mesh->surface_count; i++) {
        const Surface *surface = &mesh->surfaces[i];
        valid &=
            all_below(surface->nodes, (size_t)surface->count * surface->corners, mesh->node_count);
    }
    return valid;
}

const char *mesh_label(Arena *arena, const char *name, int tag) {
    return *name ? arena_format(arena, "'%s' (%d)", name, tag) : arena_format(arena, "%d", tag);
}

const char *mesh_position(Arena *arena, int dimension, Vec3 point) {
    const char *parts[3];
    for (int k = 0; k < dimension; k++)
        parts[k] = arena_format(arena, "%g", point.x[k]);
    return arena_format(arena, "(%s)", text_join(arena, parts, dimension));
}

// The names and tags of a mesh's regions, or of its surfaces.
typedef struct {
    Arena *arena;
    const char *kind;
    const char **names;
    int *tags;
    int count;
} GroupTable;

static GroupTable group_table_create(Arena *parent, const Mesh *mesh, bool surfaces) {
    Arena *arena = arena_create(parent);
    const int count = surfaces ? mesh->surface_count : mesh->region_count;
    const GroupTable all = {arena, surfaces ? "surface" : "region", NEW(arena, const char *, count),
                            NEW(arena, int, count), count};
    for (int i = 0; i < count; i++) {
        all.names[i] = surfaces ? mesh->surfaces[i].name : mesh->regions[i].name;
        all.tags[i] = surfaces ? mesh->surfaces[i].tag : mesh->regions[i].tag;
    }
    return all;
}

// An exact match wins over one in another letter case, and that wins over a tag.
static int group_table_find(const GroupTable *all, const char *name) {
    for (int i = 0; i < all->count && *name; i++)
        if (strcmp(all->names[i], name) == 0)
            return i;
    for (int i = 0; i < all->count && *name; i++)
        if (text_same(all->names[i], name))
            return i;
    double tag;
    const bool numeric = text_to_number(name, &tag);
    for (int i = 0; i < all->count && numeric; i++)
        if (all->tags[i] == tag)
            return i;
    return NO_INDEX;
}

static Status refuse_missing(const GroupTable *all, const char *name, const char *aside,
                             InputLocation origin, Report *report) {
    if (all->count == 0)
        return REFUSE(report, origin,
                      "the mesh has no %s '%s'%s; it has no %ss, so label one in it", all->kind,
                      name, aside, all->kind);
    const int listed = all->count < MOST_LISTED ? all->count : MOST_LISTED;
    const char *labels[MOST_LISTED];
    for (int i = 0; i < listed; i++)
        labels[i] = mesh_label(all->arena, all->names[i], all->tags[i]);
    const char *nearest = text_nearest(name, all->names, all->count);
    return REFUSE(
        report, origin, "the mesh has no %s '%s'%s; %schoose from %s%s", all->kind, name, aside,
        nearest && *nearest ? arena_format(all->arena, "did you mean '%s'? Else ", nearest) : "",
        text_join(all->arena, labels, listed),
        listed < all->count ? " and the others that `ecgsim mesh` lists" : "");
}

static Status find(const Mesh *mesh, bool surfaces, const char *name, InputLocation origin,
                   Report *report, int *found) {
    const GroupTable all = group_table_create(report->arena, mesh, surfaces);
    *found = group_table_find(&all, name);
    Status status = STATUS_OK;
    if (*found < 0) {
        const GroupTable others = group_table_create(all.arena, mesh, !surfaces);
        const char *aside = group_table_find(&others, name) < 0
                                ? ""
                                : arena_format(all.arena, " (that is a %s)", others.kind);
        status = refuse_missing(&all, name, aside, origin, report);
    }
    arena_destroy(all.arena);
    return status;
}

Status mesh_find_region(const Mesh *mesh, const char *name, InputLocation origin, Report *report,
                        const Region **region) {
    int found;
    TRY(find(mesh, false, name, origin, report, &found));
    *region = &mesh->regions[found];
    return STATUS_OK;
}

Status mesh_find_surface(const Mesh *mesh, const char *name, InputLocation origin, Report *report,
                         const Surface **surface) {
    int found;
    TRY(find(mesh, true, name, origin, report, &found));
    *surface = &mesh->surfaces[found];
    return STATUS_OK;
}

Status mesh_mark_regions(const Mesh *mesh, NameList regions, Report *report, bool *elements) {
    for (int i = 0; i < regions.count; i++) {
        const Region *region;
        TRY(mesh_find_region(mesh, regions.names[i], regions.origin, report, &region));
        for (Index k = 0; k < region->count; k++)
            elements[region->elements[k]] = true;
    }
    return STATUS_OK;
}

Status mesh_mark_surfaces(const Mesh *mesh, NameList surfaces, Report *report, bool *nodes) {
    for (int i = 0; i < surfaces.count; i++) {
        const Surface *surface;
        TRY(mesh_find_surface(mesh, surfaces.names[i], surfaces.origin, report, &surface));
        for (Index k = 0; k < surface->count * surface->corners; k++)
            nodes[surface->nodes[k]] = true;
    }
    return STATUS_OK;
}
