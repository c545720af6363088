// Collects the nodes, elements and tags that a reader finds.
#include "mesh/read/builder.h"

#include "mesh/read/builder_internal.h"

#include "base/assert.h"
#include "mesh/sort.h"

#include <inttypes.h>

MeshBuilder *builder_create(Arena *scratch, const char *path, Report *report) {
    const MeshBuilder builder = {.arena = scratch, .report = report, .path = path};
    return COPY(scratch, MeshBuilder, &builder, 1);
}

Status builder_add_node(MeshBuilder *builder, int64_t number, Vec3 position, InputLocation origin) {
    ASSERT(builder->element_count == 0 || builder->centre_count > 0);
    if (builder->node_count == MAX_NODES)
        return REFUSE(builder->report, origin,
                      "the mesh has more nodes than the limit of %d; use a coarser one", MAX_NODES);
    if (number < 0)
        return REFUSE(builder->report, origin,
                      "a node has the number %" PRId64 "; number the nodes from 0 or 1", number);
    for (int k = 0; k < 3; k++)
        if (!(fabs(position.x[k]) <= LARGEST_COORDINATE))
            return REFUSE(builder->report, origin,
                          "node %" PRId64 " has the coordinate %g; repair the mesh, or export it "
                          "again",
                          number, position.x[k]);
    Index count = builder->node_count;
    builder->unsorted |= count > 0 && (uint64_t)number <= builder->numbers[count - 1];
    PUSH(builder->arena, builder->numbers, count, (uint64_t)number);
    PUSH(builder->arena, builder->nodes, builder->node_count, position);
    return STATUS_OK;
}

const Vec3 *builder_nodes(const MeshBuilder *builder, Index *count) {
    *count = builder->node_count;
    return builder->nodes;
}

static Status sort_nodes(MeshBuilder *builder) {
    Index *order = sort_by_key(builder->arena, builder->numbers, builder->node_count);
    uint64_t *numbers = NEW(builder->arena, uint64_t, builder->node_count);
    Vec3 *nodes = NEW(builder->arena, Vec3, builder->node_count);
    for (Index i = 0; i < builder->node_count; i++) {
        numbers[i] = builder->numbers[order[i]];
        nodes[i] = builder->nodes[order[i]];
        if (i > 0 && numbers[i] == numbers[i - 1])
            return REFUSE(builder->report, IN_FILE(builder->path),
                          "two nodes have the number %" PRIu64 "; give each its own", numbers[i]);
    }
    arena_release(order);
    arena_release(builder->numbers);
    arena_release(builder->nodes);
    builder->numbers = numbers;
    builder->nodes = nodes;
    builder->unsorted = false;
    return STATUS_OK;
}

static Index find_node(const MeshBuilder *builder, uint64_t number) {
    ASSERT(builder->node_count > 0 && !builder->unsorted);
    const uint64_t without_gaps = number - builder->numbers[0];
    if (without_gaps < (uint64_t)builder->node_count && builder->numbers[without_gaps] == number)
        return (Index)without_gaps;
    Index low = 0, high = builder->node_count - 1;
    while (low < high) {
        const Index middle = (low + high) / 2;
        if (builder->numbers[middle] < number)
            low = middle + 1;
        else
            high = middle;
    }
    return builder->numbers[low] == number ? low : NO_INDEX;
}

static Status add_corner(MeshBuilder *builder, int64_t number, InputLocation origin) {
    if (builder->node_count == 0)
        return REFUSE(builder->report, origin,
                      "the mesh has elements but no nodes; export it again");
    const Index node = find_node(builder, (uint64_t)number);
    if (node == NO_INDEX)
        return REFUSE(builder->report, origin,
                      "an element uses node %" PRId64 ", which is not among the %d nodes, numbered "
                      "%" PRIu64 " to %" PRIu64 "; check that nodes and elements belong together, "
                      "and count from the same number",
                      number, builder->node_count, builder->numbers[0],
                      builder->numbers[builder->node_count - 1]);
    PUSH(builder->arena, builder->corners, builder->corner_count, node);
    return STATUS_OK;
}

Status builder_add_element(MeshBuilder *builder, Shape shape, const int64_t *nodes, int node_count,
                           int tag, InputLocation origin) {
    const ShapeInfo *info = &shape_info[shape];
    if (builder->element_count == MAX_ELEMENTS)
        return REFUSE(builder->report, origin,
                      "the mesh has more elements than the limit of %d; use a coarser one",
                      MAX_ELEMENTS);
    if (node_count < info->corners)
        return REFUSE(builder->report, origin,
                      "a %s has %d nodes but needs %d; export the mesh again", info->name,
                      node_count, info->corners);
    if (builder->unsorted)
        TRY(sort_nodes(builder));
    for (int k = 0; k < info->corners; k++)
        TRY(add_corner(builder, nodes[k], origin));
    builder->shape_counts[shape]++;
    builder->higher_order_counts[shape] += node_count > info->corners;
    PUSH(builder->arena, builder->shapes, builder->element_count, (uint8_t)shape);
    builder_add_tag(builder, builder->element_count - 1, 1, tag);
    return STATUS_OK;
}

Index builder_element_count(const MeshBuilder *builder) {
    return builder->element_count;
}

void builder_end_listed_elements(MeshBuilder *builder) {
    builder->listed_count = builder->element_count;
}

void builder_add_tag(MeshBuilder *builder, Index first_element, Index count, int tag) {
    ASSERT(first_element >= 0 && first_element + count <= builder->element_count);
    for (Index element = first_element; element < first_element + count && tag != UNTAGGED;
         element++) {
        const TagRun run = {element, 1, shape_info[builder->shapes[element]].dimension, tag};
        TagRun *last = builder->run_count > 0 ? &builder->runs[builder->run_count - 1] : NULL;
        if (last && last->tag == tag && last->dimension == run.dimension &&
            last->first + last->count == element)
            last->count++;
        else
            PUSH(builder->arena, builder->runs, builder->run_count, run);
    }
}

void builder_name_tag(MeshBuilder *builder, int dimension, int tag, const char *name) {
    const TagName named = {dimension, tag, arena_format(builder->arena, "%s", name)};
    PUSH(builder->arena, builder->names, builder->name_count, named);
}

void builder_add_landmark(MeshBuilder *builder, const char *name, int64_t node) {
    const Landmark landmark = {arena_format(builder->arena, "%s", name),
                               builder->nodes[find_node(builder, (uint64_t)node)]};
    PUSH(builder->arena, builder->landmarks, builder->landmark_count, landmark);
}
