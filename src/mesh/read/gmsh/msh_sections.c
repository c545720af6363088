#include "mesh/read/gmsh/msh_sections.h"

#include "mesh/read/gmsh/model.h"

#include <inttypes.h>
#include <string.h>

// The sizes of the format's int and size_t.
enum { INT = 4, SIZE = 8 };
enum { MOST_ENTITIES = 10000000, MOST_TAGS = 1000, LONGEST_GROUP_NAME = 250 };

// Some counts are a line of text even in a binary file.
static Status count_line(MshScanner *scanner, const char *things, int64_t limit, int64_t *count) {
    const bool binary = scanner->binary;
    scanner->binary = false;
    TRY(msh_count(scanner, INT, things, limit, count));
    TRY(msh_end_line(scanner));
    scanner->binary = binary;
    msh_line(scanner);
    return STATUS_OK;
}

static Status integer_within(MshScanner *scanner, int size, int64_t least, int64_t most,
                             const char *cause, int64_t *value) {
    TRY(msh_integer(scanner, size, value));
    return *value >= least && *value <= most ? STATUS_OK : msh_refuse_damaged(scanner, cause);
}

static Status dimension_of(MshScanner *scanner, int64_t *dimension) {
    return integer_within(scanner, INT, 0, 3, "a dimension is not from 0 to 3", dimension);
}

// Skips node or element numbers. Parts of Gmsh keep them in an int, which limits them.
static Status skip_numbers(MshScanner *scanner, int size, int64_t count) {
    int64_t number;
    for (int64_t i = 0; i < count; i++)
        TRY(integer_within(scanner, size, 0, INT32_MAX - 1,
                           "the number of a node or an element is not from 0 to 2147483646",
                           &number));
    return STATUS_OK;
}

static Status skip_list(MshScanner *scanner) {
    int64_t count;
    TRY(msh_count(scanner, SIZE, "tags", MOST_ENTITIES, &count));
    return msh_skip_integers(scanner, INT, count);
}

Status msh_check_names(MshScanner *scanner, MshFile *file) {
    MshScanner text = *scanner;
    text.binary = false;
    int64_t count, dimension;
    TRY(count_line(&text, "names", MAX_GROUPS, &count));
    for (int64_t i = 0; i < count; i++) {
        if (!file->names_lack_dimension)
            TRY(dimension_of(&text, &dimension));
        TRY(msh_skip_integers(&text, INT, 1));
        if (!msh_has_more(&text) || *text.at != '"')
            return msh_refuse_damaged(&text, "a name in double quotes is expected here");
        const MshScanner at_name = text;
        const Bytes name = msh_line(&text);
        if (name.size > LONGEST_GROUP_NAME)
            return REFUSE(scanner->report, msh_origin(&at_name),
                          "this name is over the limit of %d bytes; shorten it",
                          LONGEST_GROUP_NAME);
    }
    scanner->at = text.at;
    return STATUS_OK;
}

static Status skip_entity(MshScanner *scanner, int dimension, bool partitioned) {
    TRY(msh_skip_integers(scanner, INT, 1));
    if (partitioned) {
        int64_t parents_dimension;
        TRY(dimension_of(scanner, &parents_dimension));
        TRY(msh_skip_integers(scanner, INT, 1));
        TRY(skip_list(scanner));
    }
    TRY(msh_skip_reals(scanner, dimension == 0 ? 3 : 6));
    TRY(skip_list(scanner));
    return dimension == 0 ? STATUS_OK : skip_list(scanner);
}

static Status skip_entities(MshScanner *scanner, bool partitioned) {
    int64_t counts[4];
    for (int dimension = 0; dimension <= 3; dimension++)
        TRY(msh_count(scanner, SIZE, "entities", MOST_ENTITIES, &counts[dimension]));
    for (int dimension = 0; dimension <= 3; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++)
            TRY(skip_entity(scanner, dimension, partitioned));
    return STATUS_OK;
}

Status msh_check_entities(MshScanner *scanner, MshFile *file) {
    return file->version == 4 ? skip_entities(scanner, false)
                              : msh_refuse_damaged(scanner, "version 2 has no such section");
}

Status msh_check_partitions(MshScanner *scanner, MshFile *file) {
    if (file->version != 4)
        return msh_refuse_damaged(scanner, "version 2 has no such section");
    int64_t count;
    TRY(msh_count(scanner, SIZE, "partitions", MOST_ENTITIES, &count));
    TRY(msh_count(scanner, SIZE, "ghost entities", MOST_ENTITIES, &count));
    TRY(msh_skip_integers(scanner, INT, 2 * count));
    return skip_entities(scanner, true);
}

// A block of version 4 starts with its entity, then what kind of things it holds, and how many.
typedef struct {
    int64_t dimension, kind, count;
} BlockHeader;

typedef Status BlockCheck(MshScanner *scanner, BlockHeader header);

static Status check_blocks(MshScanner *scanner, const char *things, int64_t limit,
                           BlockCheck *check_block) {
    int64_t blocks, left;
    TRY(msh_count(scanner, SIZE, "blocks", MOST_ENTITIES, &blocks));
    TRY(msh_count(scanner, SIZE, things, limit, &left));
    TRY(msh_skip_integers(scanner, SIZE, 2));
    for (int64_t i = 0; i < blocks; i++) {
        BlockHeader header;
        TRY(dimension_of(scanner, &header.dimension));
        TRY(msh_skip_integers(scanner, INT, 1));
        TRY(msh_integer(scanner, INT, &header.kind));
        TRY(msh_count(scanner, SIZE, things, limit, &header.count));
        if ((left -= header.count) < 0)
            return msh_refuse_damaged(scanner, "it has more entries than its header claims");
        TRY(check_block(scanner, header));
    }
    return left ? msh_refuse_damaged(scanner, "it has fewer entries than its header claims")
                : STATUS_OK;
}

static Status check_node_block(MshScanner *scanner, BlockHeader header) {
    const bool parametric = header.kind != 0;
    TRY(skip_numbers(scanner, SIZE, header.count));
    return msh_skip_reals(scanner, header.count * (3 + (parametric ? header.dimension : 0)));
}

Status msh_check_nodes(MshScanner *scanner, MshFile *file) {
    if (file->version == 4)
        return check_blocks(scanner, "nodes", MAX_NODES, check_node_block);
    int64_t count;
    TRY(count_line(scanner, "nodes", MAX_NODES, &count));
    for (int64_t i = 0; i < count; i++) {
        TRY(skip_numbers(scanner, INT, 1));
        TRY(msh_skip_reals(scanner, 3));
        TRY(msh_end_line(scanner));
    }
    return STATUS_OK;
}

static Status supported(const MshScanner *scanner, int64_t number, GmshElementType *type) {
    *type = gmsh_element_type(number);
    if (type->nodes > 0)
        return STATUS_OK;
    return REFUSE(scanner->report, msh_origin(scanner),
                  "elements of Gmsh's type %" PRId64 " are not supported; use lines, triangles, "
                  "quadrilaterals, tetrahedra, pyramids, prisms or hexahedra of order 1 or 2",
                  number);
}

static Status check_element_block(MshScanner *scanner, BlockHeader header) {
    GmshElementType type;
    TRY(supported(scanner, header.kind, &type));
    if (shape_info[type.shape].dimension != header.dimension)
        return msh_refuse_damaged(scanner,
                                  "a block's elements do not have the dimension of its entity");
    for (int64_t i = 0; i < header.count; i++) {
        TRY(skip_numbers(scanner, SIZE, 1 + type.nodes));
        TRY(msh_end_line(scanner));
    }
    return STATUS_OK;
}

static Status tag_count_of(MshScanner *scanner, int64_t *count) {
    return integer_within(scanner, INT, 0, MOST_TAGS, "an element's count of tags is wrong", count);
}

// The tags and nodes of an element of version 2.
static Status check_element(MshScanner *scanner, GmshElementType type, int64_t tags,
                            MshFile *file) {
    for (int64_t k = 0, tag; k < tags && k < 2; k++) {
        TRY(integer_within(scanner, INT, 0, INT32_MAX, "a tag is negative", &tag));
        file->has_groups |= k == 0 && tag > 0;
    }
    // Further tags give partitions, which are not used, and which crash Gmsh if they are wrong.
    for (int64_t k = 2; k < tags; k++)
        TRY(msh_blank_integer(scanner, INT));
    TRY(skip_numbers(scanner, INT, type.nodes));
    return msh_end_line(scanner);
}

// Checks one element of a text file, or all the elements that share a header in a binary file.
static Status check_element_run(MshScanner *scanner, MshFile *file, int64_t *left) {
    int64_t number, count = 1, tags;
    GmshElementType type;
    TRY(skip_numbers(scanner, INT, !scanner->binary));
    TRY(msh_integer(scanner, INT, &number));
    TRY(supported(scanner, number, &type));
    if (scanner->binary)
        TRY(integer_within(scanner, INT, 1, *left, "a count of elements is wrong", &count));
    TRY(tag_count_of(scanner, &tags));
    for (int64_t i = 0; i < count; i++) {
        TRY(skip_numbers(scanner, INT, scanner->binary));
        TRY(check_element(scanner, type, tags, file));
    }
    *left -= count;
    return STATUS_OK;
}

Status msh_check_elements(MshScanner *scanner, MshFile *file) {
    if (file->version == 4)
        return check_blocks(scanner, "elements", MAX_ELEMENTS, check_element_block);
    int64_t left;
    TRY(count_line(scanner, "elements", MAX_ELEMENTS, &left));
    while (left > 0)
        TRY(check_element_run(scanner, file, &left));
    return STATUS_OK;
}
