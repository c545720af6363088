// Turns the tags of the builder's elements into regions and surfaces.
#include "mesh/read/builder.h"

#include "mesh/read/builder_internal.h"

#include "mesh/sort.h"

// The simplices that have one tag, by their index among those of their dimension.
typedef struct {
    int dimension, tag;
    const char *name;
    Index count, *members;
} TaggedGroup;

// Sorts by falling dimension, then by rising tag.
static uint64_t key_of(int dimension, int tag) {
    return (uint64_t)(3 - dimension) << 32 | (uint64_t)((int64_t)tag - INT32_MIN);
}

// Gives each simplex its element's first tag, and puts untagged elements in region 0.
static int *tag_elements(Arena *arena, MeshBuilder *builder, const Simplices *all) {
    int *tags = NEW(arena, int, all->counts[all->dimension]);
    bool *tagged = NEW(builder->arena, bool, builder->element_count), any = false;
    for (Index r = 0; r < builder->run_count; r++) {
        const TagRun run = builder->runs[r];
        if (run.dimension != all->dimension)
            continue;
        for (Index element = run.first; element < run.first + run.count; element++) {
            for (int k = 0; k < all->count[element] && !tagged[element]; k++)
                tags[all->first[element] + k] = run.tag;
            any = tagged[element] = true;
        }
    }
    for (Index element = 0; element < builder->element_count; element++)
        if (!tagged[element] && shape_info[builder->shapes[element]].dimension == all->dimension)
            builder_add_tag(builder, element, 1, 0);
    if (!any)
        builder_name_tag(builder, all->dimension, 0, "all");
    return tags;
}

static Status collect_groups(const MeshBuilder *builder, const Simplices *all, TaggedGroup **groups,
                             int *count) {
    uint64_t *keys = NEW(builder->arena, uint64_t, builder->run_count);
    for (Index r = 0; r < builder->run_count; r++)
        keys[r] = key_of(builder->runs[r].dimension, builder->runs[r].tag);
    const Index *order = sort_by_key(builder->arena, keys, builder->run_count);
    for (Index r = 0; r < builder->run_count; r++) {
        const TagRun run = builder->runs[order[r]];
        if (r == 0 || keys[order[r]] != keys[order[r - 1]])
            PUSH(builder->arena, *groups, *count,
                 ((TaggedGroup){run.dimension, run.tag, "", 0, NULL}));
        if (*count > MAX_GROUPS)
            return REFUSE(builder->report, IN_FILE(builder->path),
                          "the mesh has more regions and surfaces than the limit of %d; check "
                          "that its tags are not the elements' own numbers",
                          MAX_GROUPS);
        TaggedGroup *group = &(*groups)[*count - 1];
        for (Index element = run.first; element < run.first + run.count; element++)
            for (int k = 0; k < all->count[element]; k++)
                PUSH(builder->arena, group->members, group->count, all->first[element] + k);
    }
    return STATUS_OK;
}

static void name_group(const TagName *named, TaggedGroup *groups, int count) {
    const uint64_t wanted = key_of(named->dimension, named->tag);
    for (int low = 0, high = count; low < high;) {
        const int middle = (low + high) / 2;
        const uint64_t key = key_of(groups[middle].dimension, groups[middle].tag);
        if (key == wanted)
            groups[middle].name = named->name;
        if (key < wanted)
            low = middle + 1;
        else
            high = middle;
    }
}

// The surface keeps the simplices whose nodes all belong to the mesh.
static Surface surface_of(Arena *arena, const TaggedGroup *group, const Simplices *all,
                          const Index *positions) {
    const int corners = group->dimension + 1;
    Surface surface = {group->tag, arena_format(arena, "%s", group->name), corners, 0,
                       NEW(arena, Index, group->count * corners)};
    for (Index i = 0; i < group->count; i++) {
        const Index *from = all->nodes[group->dimension] + group->members[i] * corners;
        Index *to = surface.nodes + surface.count * corners;
        bool attached = true;
        for (int k = 0; k < corners; k++) {
            to[k] = positions[from[k]];
            attached &= to[k] != NO_INDEX;
        }
        surface.count += attached;
    }
    return surface;
}

Status builder_make_groups(Arena *arena, MeshBuilder *builder, const Simplices *simplices,
                           const Index *positions, Mesh *mesh) {
    mesh->tags = tag_elements(arena, builder, simplices);
    TaggedGroup *groups = NULL;
    int count = 0;
    TRY(collect_groups(builder, simplices, &groups, &count));
    for (int i = 0; i < builder->name_count; i++)
        name_group(&builder->names[i], groups, count);
    Index detached = 0;
    for (int i = 0; i < count; i++) {
        const TaggedGroup *group = &groups[i];
        if (group->dimension == mesh->dimension) {
            const Region region = {group->tag, arena_format(arena, "%s", group->name), group->count,
                                   COPY(arena, Index, group->members, group->count)};
            PUSH(arena, mesh->regions, mesh->region_count, region);
            continue;
        }
        const Surface surface = surface_of(arena, group, simplices, positions);
        if (surface.count > 0)
            PUSH(arena, mesh->surfaces, mesh->surface_count, surface);
        detached += group->dimension > 0 ? group->count - surface.count : 0;
    }
    if (detached > 0)
        report_note(builder->report,
                    "note: %d lines or triangles dropped, as they do not lie on the %dD elements",
                    detached, mesh->dimension);
    return STATUS_OK;
}
