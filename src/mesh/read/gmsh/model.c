#include "mesh/read/gmsh/model.h"

#include "mesh/sort.h"

#include <stdlib.h>
#include <string.h>

enum { GMSH_POINT = 15 };

// Indexed by Gmsh's number for the type. Simplices are listed up to the fifth order.
static const GmshElementType element_types[] = {
    [1] = {SHAPE_LINE, 2},
    [2] = {SHAPE_TRIANGLE, 3},
    [3] = {SHAPE_QUADRILATERAL, 4},
    [4] = {SHAPE_TETRAHEDRON, 4},
    [5] = {SHAPE_HEXAHEDRON, 8},
    [6] = {SHAPE_PRISM, 6},
    [7] = {SHAPE_PYRAMID, 5},
    [8] = {SHAPE_LINE, 3},
    [9] = {SHAPE_TRIANGLE, 6},
    [10] = {SHAPE_QUADRILATERAL, 9},
    [11] = {SHAPE_TETRAHEDRON, 10},
    [12] = {SHAPE_HEXAHEDRON, 27},
    [13] = {SHAPE_PRISM, 18},
    [14] = {SHAPE_PYRAMID, 14},
    [15] = {SHAPE_POINT, 1},
    [16] = {SHAPE_QUADRILATERAL, 8},
    [17] = {SHAPE_HEXAHEDRON, 20},
    [18] = {SHAPE_PRISM, 15},
    [19] = {SHAPE_PYRAMID, 13},
    [20] = {SHAPE_TRIANGLE, 9},
    [21] = {SHAPE_TRIANGLE, 10},
    [22] = {SHAPE_TRIANGLE, 12},
    [23] = {SHAPE_TRIANGLE, 15},
    [24] = {SHAPE_TRIANGLE, 15},
    [25] = {SHAPE_TRIANGLE, 21},
    [26] = {SHAPE_LINE, 4},
    [27] = {SHAPE_LINE, 5},
    [28] = {SHAPE_LINE, 6},
    [29] = {SHAPE_TETRAHEDRON, 20},
    [30] = {SHAPE_TETRAHEDRON, 35},
    [31] = {SHAPE_TETRAHEDRON, 56},
    [36] = {SHAPE_QUADRILATERAL, 16},
    [37] = {SHAPE_QUADRILATERAL, 25},
    [90] = {SHAPE_PRISM, 40},
    [92] = {SHAPE_HEXAHEDRON, 64},
    [93] = {SHAPE_HEXAHEDRON, 125},
};

GmshElementType gmsh_element_type(int64_t type) {
    return type > 0 && type < LENGTH(element_types) ? element_types[type] : (GmshElementType){0};
}

// A block of elements with its tags, and the index of its first element among all.
typedef struct {
    GmshBlock block;
    const int *tags;
    int tag_count;
    Index first;
} TaggedBlock;

typedef struct {
    Arena *arena;
    InputLocation origin;
    Report *report;
    MeshBuilder *builder;
    GmshGrouping grouping;
    int dimension;   // the highest of any entity
    bool any_groups; // whether there are physical groups at all
    TaggedBlock *tagged_blocks;
    int block_count;
    Index element_count;
} ModelImport;

Status gmsh_import_nodes(Arena *arena, InputLocation origin, MeshBuilder *builder) {
    Arena *scratch = arena_create(arena);
    const GmshNodes nodes = gmsh_nodes(scratch);
    for (size_t i = 0; i < nodes.count; i++) {
        const double *x = nodes.coordinates + 3 * i;
        TRY(builder_add_node(builder, (int64_t)nodes.numbers[i], (Vec3){{x[0], x[1], x[2]}},
                             origin));
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

static void inspect_entities(ModelImport *model, const GmshId *entities, int count) {
    for (int i = 0; i < count; i++) {
        int groups = entities[i].tag > 0;
        if (model->grouping != GROUPS_SWITCHED)
            gmsh_groups_of(model->arena, entities[i], &groups);
        model->any_groups |= groups > 0;
        model->dimension = entities[i].dimension; // they come in rising order
    }
}

static const int *tags_of(const ModelImport *model, const GmshId *entity, int *count) {
    if (model->grouping == GROUPS_SWITCHED || !model->any_groups) {
        *count =
            entity->tag > 0 && (model->any_groups || entity->dimension + 1 >= model->dimension);
        return &entity->tag;
    }
    const int *signed_tags = gmsh_groups_of(model->arena, *entity, count);
    int *tags = NEW(model->arena, int, *count);
    for (int i = 0; i < *count; i++)
        tags[i] = abs(signed_tags[i]); // the sign is an orientation
    return tags;
}

static void take_names(const ModelImport *model, int dimension, const TaggedBlock *tagged) {
    for (int i = 0; i < tagged->tag_count; i++) {
        const char *name = gmsh_group_name(model->arena, (GmshId){dimension, tagged->tags[i]});
        if (*name)
            builder_name_tag(model->builder, dimension, tagged->tags[i], name);
    }
}

static Status add_blocks(ModelImport *model, const GmshId *entity) {
    TaggedBlock tagged = {0};
    tagged.tags = tags_of(model, entity, &tagged.tag_count);
    if (tagged.tag_count == 0 && model->any_groups && model->grouping == GROUPS_ALONE)
        return STATUS_OK;
    take_names(model, entity->dimension, &tagged);
    int count;
    const GmshBlock *blocks = gmsh_blocks(model->arena, *entity, &count);
    for (int i = 0; i < count; i++) {
        if (gmsh_element_type(blocks[i].type).nodes == 0)
            return REFUSE(model->report, model->origin,
                          "elements of Gmsh's type %d are not supported; mesh with "
                          "Mesh.ElementOrder = 1",
                          blocks[i].type);
        if (blocks[i].count > (size_t)(MAX_ELEMENTS - model->element_count))
            return REFUSE(model->report, model->origin,
                          "the mesh is over the limit of %d elements; make it coarser",
                          MAX_ELEMENTS);
        tagged.block = blocks[i];
        tagged.first = model->element_count;
        model->element_count += (Index)blocks[i].count;
        PUSH(model->arena, model->tagged_blocks, model->block_count, tagged);
    }
    return STATUS_OK;
}

// Gmsh sorts the elements by entity. Sorting them by number restores the order of the file, which
// the rows of a fibre file follow.
static const Index *order_by_number(const ModelImport *model, int *block_of) {
    uint64_t *numbers = NEW(model->arena, uint64_t, model->element_count);
    for (int r = 0; r < model->block_count; r++)
        for (size_t i = 0; i < model->tagged_blocks[r].block.count; i++) {
            numbers[model->tagged_blocks[r].first + i] = model->tagged_blocks[r].block.numbers[i];
            block_of[model->tagged_blocks[r].first + i] = r;
        }
    const Index *order = sort_by_key(model->arena, numbers, model->element_count);
    arena_release(numbers);
    return order;
}

static Status add_element(const ModelImport *model, const TaggedBlock *tagged,
                          const size_t *nodes) {
    int64_t corners[MAX_SHAPE_CORNERS] = {0};
    for (size_t k = 0; k < tagged->block.width && k < MAX_SHAPE_CORNERS; k++)
        corners[k] = (int64_t)nodes[k];
    return builder_add_element(model->builder, gmsh_element_type(tagged->block.type).shape, corners,
                               (int)tagged->block.width,
                               tagged->tag_count ? tagged->tags[0] : UNTAGGED, model->origin);
}

static Status take_elements(const ModelImport *model) {
    int *block_of = NEW(model->arena, int, model->element_count);
    const Index *order = order_by_number(model, block_of);
    const TaggedBlock *last_block = NULL;
    const size_t *last_nodes = NULL;
    for (Index i = 0; i < model->element_count; i++) {
        const TaggedBlock *tagged = &model->tagged_blocks[block_of[order[i]]];
        const size_t *nodes =
            tagged->block.nodes + (order[i] - tagged->first) * tagged->block.width;
        // Version 2 of the format repeats an element for each physical group that it is in.
        const bool repeated = model->grouping == GROUPS_SWITCHED && last_block &&
                              tagged != last_block &&
                              tagged->block.type == last_block->block.type &&
                              memcmp(nodes, last_nodes, tagged->block.width * sizeof *nodes) == 0;
        if (!repeated)
            TRY(add_element(model, tagged, nodes));
        for (int k = !repeated; k < tagged->tag_count; k++)
            builder_add_tag(model->builder, builder_element_count(model->builder) - 1, 1,
                            tagged->tags[k]);
        last_block = tagged;
        last_nodes = nodes;
    }
    return STATUS_OK;
}

static int points_with_tag(const ModelImport *model, int tag) {
    int count = 0;
    for (const TaggedBlock *tagged = model->tagged_blocks;
         tagged < model->tagged_blocks + model->block_count; tagged++)
        for (int k = 0; k < tagged->tag_count && tagged->block.type == GMSH_POINT; k++)
            count += tagged->tags[k] == tag ? (int)tagged->block.count : 0;
    return count;
}

static void take_landmarks(const ModelImport *model) {
    for (const TaggedBlock *tagged = model->tagged_blocks;
         tagged < model->tagged_blocks + model->block_count; tagged++)
        for (int k = 0; k < tagged->tag_count && tagged->block.type == GMSH_POINT; k++) {
            const char *name = gmsh_group_name(model->arena, (GmshId){0, tagged->tags[k]});
            if (*name && tagged->block.count == 1 && points_with_tag(model, tagged->tags[k]) == 1)
                builder_add_landmark(model->builder, name, (int64_t)tagged->block.nodes[0]);
        }
}

Status gmsh_import_model(Arena *scratch, GmshGrouping grouping, const char *path, Report *report,
                         MeshBuilder *builder) {
    ModelImport model = {scratch, IN_FILE(path), report, builder, .grouping = grouping};
    int count;
    const GmshId *entities = gmsh_entities(scratch, &count);
    inspect_entities(&model, entities, count);
    TRY(gmsh_import_nodes(scratch, model.origin, builder));
    for (int i = 0; i < count; i++)
        TRY(add_blocks(&model, &entities[i]));
    TRY(take_elements(&model));
    take_landmarks(&model);
    return STATUS_OK;
}
