// Collects what a reader finds.
#include "mesh/read/builder_internal.h"

#include "mesh/order.h"

#include <inttypes.h>

RawMesh *raw_create(Arena *scratch, const char *path, Report *report) {
    const RawMesh raw = {.arena = scratch, .report = report, .path = path};
    return COPY(scratch, RawMesh, &raw, 1);
}

Status raw_add_node(RawMesh *raw, int64_t number, Vec3 position, Origin origin) {
    if (raw->node_count == MAX_NODES)
        return REFUSE(raw->report, origin,
                      "the mesh has more nodes than the limit of %d; use a coarser one", MAX_NODES);
    if (number < 0)
        return REFUSE(raw->report, origin,
                      "a node has the number %" PRId64 "; number the nodes from 0 or 1", number);
    for (int k = 0; k < 3; k++)
        if (!(fabs(position.x[k]) <= LARGEST_COORDINATE))
            return REFUSE(raw->report, origin,
                          "node %" PRId64 " has the coordinate %g; repair the mesh, or export it "
                          "again",
                          number, position.x[k]);
    Index count = raw->node_count;
    raw->unsorted |= count > 0 && (uint64_t)number <= raw->numbers[count - 1];
    PUSH(raw->arena, raw->numbers, count, (uint64_t)number);
    PUSH(raw->arena, raw->nodes, raw->node_count, position);
    return STATUS_OK;
}

const Vec3 *raw_nodes(const RawMesh *raw, Index *count) {
    *count = raw->node_count;
    return raw->nodes;
}

static Status sort_nodes(RawMesh *raw) {
    Index *order = order_by_key(raw->arena, raw->numbers, raw->node_count);
    uint64_t *numbers = NEW(raw->arena, uint64_t, raw->node_count);
    Vec3 *nodes = NEW(raw->arena, Vec3, raw->node_count);
    for (Index i = 0; i < raw->node_count; i++) {
        numbers[i] = raw->numbers[order[i]];
        nodes[i] = raw->nodes[order[i]];
        if (i > 0 && numbers[i] == numbers[i - 1])
            return REFUSE(raw->report, IN_FILE(raw->path),
                          "two nodes have the number %" PRIu64 "; give each its own", numbers[i]);
    }
    arena_release(order);
    arena_release(raw->numbers);
    arena_release(raw->nodes);
    raw->numbers = numbers;
    raw->nodes = nodes;
    raw->unsorted = false;
    return STATUS_OK;
}

static Index find_node(const RawMesh *raw, uint64_t number) {
    const uint64_t without_gaps = number - raw->numbers[0];
    if (without_gaps < (uint64_t)raw->node_count && raw->numbers[without_gaps] == number)
        return (Index)without_gaps;
    Index low = 0, high = raw->node_count - 1;
    while (low < high) {
        const Index middle = (low + high) / 2;
        if (raw->numbers[middle] < number)
            low = middle + 1;
        else
            high = middle;
    }
    return raw->numbers[low] == number ? low : NO_INDEX;
}

static Status add_corner(RawMesh *raw, int64_t number, Origin origin) {
    if (raw->node_count == 0)
        return REFUSE(raw->report, origin, "the mesh has elements but no nodes; export it again");
    const Index node = find_node(raw, (uint64_t)number);
    if (node == NO_INDEX)
        return REFUSE(raw->report, origin,
                      "an element uses node %" PRId64 ", which is not among the %d nodes, numbered "
                      "%" PRIu64 " to %" PRIu64 "; check that nodes and elements belong together, "
                      "and count from the same number",
                      number, raw->node_count, raw->numbers[0], raw->numbers[raw->node_count - 1]);
    PUSH(raw->arena, raw->corners, raw->corner_count, node);
    return STATUS_OK;
}

Status raw_add_element(RawMesh *raw, Shape shape, const int64_t *nodes, int node_count, int tag,
                       Origin origin) {
    const ShapeFacts *facts = &shape_facts[shape];
    if (raw->element_count == MAX_ELEMENTS)
        return REFUSE(raw->report, origin,
                      "the mesh has more elements than the limit of %d; use a coarser one",
                      MAX_ELEMENTS);
    if (node_count < facts->corners)
        return REFUSE(raw->report, origin, "a %s has %d nodes but needs %d; export the mesh again",
                      facts->name, node_count, facts->corners);
    if (raw->unsorted)
        TRY(sort_nodes(raw));
    for (int k = 0; k < facts->corners; k++)
        TRY(add_corner(raw, nodes[k], origin));
    raw->shape_counts[shape]++;
    raw->higher_order_counts[shape] += node_count > facts->corners;
    PUSH(raw->arena, raw->shapes, raw->element_count, (uint8_t)shape);
    raw_add_tag(raw, raw->element_count - 1, 1, tag);
    return STATUS_OK;
}

Index raw_element_count(const RawMesh *raw) {
    return raw->element_count;
}

void raw_end_listed_elements(RawMesh *raw) {
    raw->listed_count = raw->element_count;
}

void raw_add_tag(RawMesh *raw, Index first_element, Index count, int tag) {
    for (Index element = first_element; element < first_element + count && tag != UNTAGGED;
         element++) {
        const TagRun run = {element, 1, shape_facts[raw->shapes[element]].dimension, tag};
        TagRun *last = raw->run_count > 0 ? &raw->runs[raw->run_count - 1] : NULL;
        if (last && last->tag == tag && last->dimension == run.dimension &&
            last->first + last->count == element)
            last->count++;
        else
            PUSH(raw->arena, raw->runs, raw->run_count, run);
    }
}

void raw_name_tag(RawMesh *raw, int dimension, int tag, const char *name) {
    const TagName named = {dimension, tag, arena_format(raw->arena, "%s", name)};
    PUSH(raw->arena, raw->names, raw->name_count, named);
}

void raw_add_landmark(RawMesh *raw, const char *name, int64_t node) {
    const Landmark landmark = {arena_format(raw->arena, "%s", name),
                               raw->nodes[find_node(raw, (uint64_t)node)]};
    PUSH(raw->arena, raw->landmarks, raw->landmark_count, landmark);
}
