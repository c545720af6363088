#include "mesh/read/gmsh/msh_sections.h"

#include "mesh/read/gmsh/model.h"

#include <inttypes.h>
#include <string.h>

// The sizes of the format's int and size_t.
enum { INT = 4, SIZE = 8 };
enum { MOST_ENTITIES = 10000000, MOST_TAGS = 1000, LONGEST_GROUP_NAME = 250 };

// Some counts are a line of text even in a binary file.
static Status count_line(MshCursor *cursor, const char *things, int64_t limit, int64_t *count) {
    const bool binary = cursor->binary;
    cursor->binary = false;
    TRY(msh_count(cursor, INT, things, limit, count));
    TRY(msh_end_line(cursor));
    cursor->binary = binary;
    msh_line(cursor);
    return STATUS_OK;
}

static Status integer_within(MshCursor *cursor, int size, int64_t least, int64_t most,
                             const char *cause, int64_t *value) {
    TRY(msh_integer(cursor, size, value));
    return *value >= least && *value <= most ? STATUS_OK : msh_damaged(cursor, cause);
}

static Status dimension_of(MshCursor *cursor, int64_t *dimension) {
    return integer_within(cursor, INT, 0, 3, "a dimension is not from 0 to 3", dimension);
}

// Of nodes and elements. Some of Gmsh's code holds them in an int.
static Status skip_numbers(MshCursor *cursor, int size, int64_t count) {
    int64_t number;
    for (int64_t i = 0; i < count; i++)
        TRY(integer_within(cursor, size, 0, INT32_MAX - 1,
                           "the number of a node or an element is not from 0 to 2147483646",
                           &number));
    return STATUS_OK;
}

static Status skip_list(MshCursor *cursor) {
    int64_t count;
    TRY(msh_count(cursor, SIZE, "tags", MOST_ENTITIES, &count));
    return msh_skip_integers(cursor, INT, count);
}

Status msh_screen_names(MshCursor *cursor, ScreenedMsh *file) {
    MshCursor text = *cursor;
    text.binary = false;
    int64_t count, dimension;
    TRY(count_line(&text, "names", MAX_GROUPS, &count));
    for (int64_t i = 0; i < count; i++) {
        if (!file->names_lack_dimension)
            TRY(dimension_of(&text, &dimension));
        TRY(msh_skip_integers(&text, INT, 1));
        if (!msh_more(&text) || *text.at != '"')
            return msh_damaged(&text, "a name in double quotes is expected here");
        const MshCursor at_name = text;
        const Bytes name = msh_line(&text);
        if (name.size > LONGEST_GROUP_NAME)
            return REFUSE(cursor->report, msh_origin(&at_name),
                          "this name is over the limit of %d bytes; shorten it",
                          LONGEST_GROUP_NAME);
    }
    cursor->at = text.at;
    return STATUS_OK;
}

static Status skip_entity(MshCursor *cursor, int dimension, bool partitioned) {
    TRY(msh_skip_integers(cursor, INT, 1));
    if (partitioned) {
        int64_t parents_dimension;
        TRY(dimension_of(cursor, &parents_dimension));
        TRY(msh_skip_integers(cursor, INT, 1));
        TRY(skip_list(cursor));
    }
    TRY(msh_skip_reals(cursor, dimension == 0 ? 3 : 6));
    TRY(skip_list(cursor));
    return dimension == 0 ? STATUS_OK : skip_list(cursor);
}

static Status skip_entities(MshCursor *cursor, bool partitioned) {
    int64_t counts[4];
    for (int dimension = 0; dimension <= 3; dimension++)
        TRY(msh_count(cursor, SIZE, "entities", MOST_ENTITIES, &counts[dimension]));
    for (int dimension = 0; dimension <= 3; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++)
            TRY(skip_entity(cursor, dimension, partitioned));
    return STATUS_OK;
}

Status msh_screen_entities(MshCursor *cursor, ScreenedMsh *file) {
    return file->version == 4 ? skip_entities(cursor, false)
                              : msh_damaged(cursor, "version 2 has no such section");
}

Status msh_screen_partitions(MshCursor *cursor, ScreenedMsh *file) {
    if (file->version != 4)
        return msh_damaged(cursor, "version 2 has no such section");
    int64_t count;
    TRY(msh_count(cursor, SIZE, "partitions", MOST_ENTITIES, &count));
    TRY(msh_count(cursor, SIZE, "ghost entities", MOST_ENTITIES, &count));
    TRY(msh_skip_integers(cursor, INT, 2 * count));
    return skip_entities(cursor, true);
}

// A block of version 4 starts with its entity, then what kind of things it holds, and how many.
typedef struct {
    int64_t dimension, kind, count;
} BlockHeader;

typedef Status BlockScreen(MshCursor *cursor, BlockHeader header);

static Status screen_blocks(MshCursor *cursor, const char *things, int64_t limit,
                            BlockScreen *screen_block) {
    int64_t blocks, left;
    TRY(msh_count(cursor, SIZE, "blocks", MOST_ENTITIES, &blocks));
    TRY(msh_count(cursor, SIZE, things, limit, &left));
    TRY(msh_skip_integers(cursor, SIZE, 2));
    for (int64_t i = 0; i < blocks; i++) {
        BlockHeader header;
        TRY(dimension_of(cursor, &header.dimension));
        TRY(msh_skip_integers(cursor, INT, 1));
        TRY(msh_integer(cursor, INT, &header.kind));
        TRY(msh_count(cursor, SIZE, things, limit, &header.count));
        if ((left -= header.count) < 0)
            return msh_damaged(cursor, "it has more entries than its header claims");
        TRY(screen_block(cursor, header));
    }
    return left ? msh_damaged(cursor, "it has fewer entries than its header claims") : STATUS_OK;
}

static Status screen_node_block(MshCursor *cursor, BlockHeader header) {
    const bool parametric = header.kind != 0;
    TRY(skip_numbers(cursor, SIZE, header.count));
    return msh_skip_reals(cursor, header.count * (3 + (parametric ? header.dimension : 0)));
}

Status msh_screen_nodes(MshCursor *cursor, ScreenedMsh *file) {
    if (file->version == 4)
        return screen_blocks(cursor, "nodes", MAX_NODES, screen_node_block);
    int64_t count;
    TRY(count_line(cursor, "nodes", MAX_NODES, &count));
    for (int64_t i = 0; i < count; i++) {
        TRY(skip_numbers(cursor, INT, 1));
        TRY(msh_skip_reals(cursor, 3));
        TRY(msh_end_line(cursor));
    }
    return STATUS_OK;
}

static Status supported(const MshCursor *cursor, int64_t number, ElementType *type) {
    *type = gmsh_element_type(number);
    if (type->nodes > 0)
        return STATUS_OK;
    return REFUSE(cursor->report, msh_origin(cursor),
                  "elements of Gmsh's type %" PRId64 " are not supported; use lines, triangles, "
                  "quadrilaterals, tetrahedra, pyramids, prisms or hexahedra of order 1 or 2",
                  number);
}

static Status screen_element_block(MshCursor *cursor, BlockHeader header) {
    ElementType type;
    TRY(supported(cursor, header.kind, &type));
    if (shape_facts[type.shape].dimension != header.dimension)
        return msh_damaged(cursor, "a block's elements do not have the dimension of its entity");
    for (int64_t i = 0; i < header.count; i++) {
        TRY(skip_numbers(cursor, SIZE, 1 + type.nodes));
        TRY(msh_end_line(cursor));
    }
    return STATUS_OK;
}

static Status tag_count_of(MshCursor *cursor, int64_t *count) {
    return integer_within(cursor, INT, 0, MOST_TAGS, "an element's count of tags is wrong", count);
}

// The tags and nodes of an element of version 2.
static Status screen_element(MshCursor *cursor, ElementType type, int64_t tags, ScreenedMsh *file) {
    for (int64_t k = 0, tag; k < tags && k < 2; k++) {
        TRY(integer_within(cursor, INT, 0, INT32_MAX, "a tag is negative", &tag));
        file->has_groups |= k == 0 && tag > 0;
    }
    // Further tags tell of partitions, which are of no use here. Wrong ones crash Gmsh.
    for (int64_t k = 2; k < tags; k++)
        TRY(msh_blank_integer(cursor, INT));
    TRY(skip_numbers(cursor, INT, type.nodes));
    return msh_end_line(cursor);
}

// In text, one element. In binary, those that share a header.
static Status screen_element_run(MshCursor *cursor, ScreenedMsh *file, int64_t *left) {
    int64_t number, count = 1, tags;
    ElementType type;
    TRY(skip_numbers(cursor, INT, !cursor->binary));
    TRY(msh_integer(cursor, INT, &number));
    TRY(supported(cursor, number, &type));
    if (cursor->binary)
        TRY(integer_within(cursor, INT, 1, *left, "a count of elements is wrong", &count));
    TRY(tag_count_of(cursor, &tags));
    for (int64_t i = 0; i < count; i++) {
        TRY(skip_numbers(cursor, INT, cursor->binary));
        TRY(screen_element(cursor, type, tags, file));
    }
    *left -= count;
    return STATUS_OK;
}

Status msh_screen_elements(MshCursor *cursor, ScreenedMsh *file) {
    if (file->version == 4)
        return screen_blocks(cursor, "elements", MAX_ELEMENTS, screen_element_block);
    int64_t left;
    TRY(count_line(cursor, "elements", MAX_ELEMENTS, &left));
    while (left > 0)
        TRY(screen_element_run(cursor, file, &left));
    return STATUS_OK;
}
