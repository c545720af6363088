#include "mesh/read/gmsh/model.h"

#include "mesh/order.h"

#include <stdlib.h>
#include <string.h>

enum { GMSH_POINT = 15 };

// By Gmsh's number for the type, up to the fifth order for simplices.
static const ElementType element_types[] = {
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

ElementType gmsh_element_type(int64_t type) {
    return type > 0 && type < LENGTH(element_types) ? element_types[type] : (ElementType){0};
}

// A block of elements with its tags, and its place in the row of all elements.
typedef struct {
    GmshBlock block;
    const int *tags;
    int tag_count;
    Index first;
} Run;

typedef struct {
    Arena *arena;
    Origin origin;
    Report *report;
    RawMesh *raw;
    Grouping grouping;
    int dimension;   // the highest of any entity
    bool any_groups; // whether there are physical groups at all
    Run *runs;
    int run_count;
    Index element_count;
} Model;

Status gmsh_take_nodes(Arena *arena, Origin origin, RawMesh *raw) {
    Arena *scratch = arena_create(arena);
    const GmshNodes nodes = gmsh_nodes(scratch);
    for (size_t i = 0; i < nodes.count; i++) {
        const double *x = nodes.coordinates + 3 * i;
        TRY(raw_add_node(raw, (int64_t)nodes.numbers[i], (Vec3){{x[0], x[1], x[2]}}, origin));
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

static void survey(Model *model, const GmshId *entities, int count) {
    for (int i = 0; i < count; i++) {
        int groups = entities[i].tag > 0;
        if (model->grouping != GROUPS_SWITCHED)
            gmsh_groups_of(model->arena, entities[i], &groups);
        model->any_groups |= groups > 0;
        model->dimension = entities[i].dimension; // they come in rising order
    }
}

static const int *tags_of(const Model *model, const GmshId *entity, int *count) {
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

static void take_names(const Model *model, int dimension, const Run *run) {
    for (int i = 0; i < run->tag_count; i++) {
        const char *name = gmsh_group_name(model->arena, (GmshId){dimension, run->tags[i]});
        if (*name)
            raw_name_tag(model->raw, dimension, run->tags[i], name);
    }
}

static Status add_runs(Model *model, const GmshId *entity) {
    Run run = {0};
    run.tags = tags_of(model, entity, &run.tag_count);
    if (run.tag_count == 0 && model->any_groups && model->grouping == GROUPS_ALONE)
        return STATUS_OK;
    take_names(model, entity->dimension, &run);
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
        run.block = blocks[i];
        run.first = model->element_count;
        model->element_count += (Index)blocks[i].count;
        PUSH(model->arena, model->runs, model->run_count, run);
    }
    return STATUS_OK;
}

// Gmsh sorts elements by entity. Their numbers give back the order of the file, which a file of
// fibres follows.
static const Index *order_by_number(const Model *model, int *run_of) {
    uint64_t *numbers = NEW(model->arena, uint64_t, model->element_count);
    for (int r = 0; r < model->run_count; r++)
        for (size_t i = 0; i < model->runs[r].block.count; i++) {
            numbers[model->runs[r].first + i] = model->runs[r].block.numbers[i];
            run_of[model->runs[r].first + i] = r;
        }
    const Index *order = order_by_key(model->arena, numbers, model->element_count);
    arena_release(numbers);
    return order;
}

static Status add_element(const Model *model, const Run *run, const size_t *nodes) {
    int64_t corners[MAX_SHAPE_CORNERS] = {0};
    for (size_t k = 0; k < run->block.width && k < MAX_SHAPE_CORNERS; k++)
        corners[k] = (int64_t)nodes[k];
    return raw_add_element(model->raw, gmsh_element_type(run->block.type).shape, corners,
                           (int)run->block.width, run->tag_count ? run->tags[0] : UNTAGGED,
                           model->origin);
}

static Status take_elements(const Model *model) {
    int *run_of = NEW(model->arena, int, model->element_count);
    const Index *order = order_by_number(model, run_of);
    const Run *last_run = NULL;
    const size_t *last_nodes = NULL;
    for (Index i = 0; i < model->element_count; i++) {
        const Run *run = &model->runs[run_of[order[i]]];
        const size_t *nodes = run->block.nodes + (order[i] - run->first) * run->block.width;
        // Version 2 of the format repeats an element for each physical group that it is in.
        const bool repeated = model->grouping == GROUPS_SWITCHED && last_run && run != last_run &&
                              run->block.type == last_run->block.type &&
                              memcmp(nodes, last_nodes, run->block.width * sizeof *nodes) == 0;
        if (!repeated)
            TRY(add_element(model, run, nodes));
        for (int k = !repeated; k < run->tag_count; k++)
            raw_add_tag(model->raw, raw_element_count(model->raw) - 1, 1, run->tags[k]);
        last_run = run;
        last_nodes = nodes;
    }
    return STATUS_OK;
}

static int points_with_tag(const Model *model, int tag) {
    int count = 0;
    for (const Run *run = model->runs; run < model->runs + model->run_count; run++)
        for (int k = 0; k < run->tag_count && run->block.type == GMSH_POINT; k++)
            count += run->tags[k] == tag ? (int)run->block.count : 0;
    return count;
}

static void take_landmarks(const Model *model) {
    for (const Run *run = model->runs; run < model->runs + model->run_count; run++)
        for (int k = 0; k < run->tag_count && run->block.type == GMSH_POINT; k++) {
            const char *name = gmsh_group_name(model->arena, (GmshId){0, run->tags[k]});
            if (*name && run->block.count == 1 && points_with_tag(model, run->tags[k]) == 1)
                raw_add_landmark(model->raw, name, (int64_t)run->block.nodes[0]);
        }
}

Status gmsh_take_model(Arena *scratch, Grouping grouping, const char *path, Report *report,
                       RawMesh *raw) {
    Model model = {scratch, IN_FILE(path), report, raw, .grouping = grouping};
    int count;
    const GmshId *entities = gmsh_entities(scratch, &count);
    survey(&model, entities, count);
    TRY(gmsh_take_nodes(scratch, model.origin, raw));
    for (int i = 0; i < count; i++)
        TRY(add_runs(&model, &entities[i]));
    TRY(take_elements(&model));
    take_landmarks(&model);
    return STATUS_OK;
}
