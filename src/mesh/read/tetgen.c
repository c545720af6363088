// TetGen, Triangle and Chaste: NAME.node, NAME.ele, and the markers of NAME.face or NAME.edge.
#include "mesh/read/companion.h"
#include "mesh/read/readers.h"
#include "mesh/read/truncation.h"

#include <string.h>

enum { MOST_NODES = 10, MOST_ATTRIBUTES = 1000 };

// In Chaste's binary files the rows have no number, and hold uint32 nodes and double values.
typedef struct {
    Scanner scanner, header;
    bool binary;
    const char *things; // what the rows are
    Index count;
    int64_t fields[3]; // what follows the count in the header; 0 if it is left out
} TetgenFile;

static Status read_header(TetgenFile *file, const char *things, Index limit) {
    Scanner *scanner = &file->scanner;
    file->header = *scanner;
    file->things = things;
    TRY(scan_count(scanner, things, limit, sizeof("0 0"), &file->count));
    for (int k = 0; k < 3 && !scan_accept(scanner, "BIN") && scan_has_word(scanner); k++)
        TRY(scan_integer(scanner, "a small whole number in the header", 0, MOST_ATTRIBUTES,
                         &file->fields[k]));
    if (file->binary)
        scan_skip_line(scanner);
    return STATUS_OK;
}

static Status start_row(TetgenFile *file, Index row, int64_t *number) {
    *number = row;
    if (file->binary)
        return STATUS_OK;
    TRY(scan_row(&file->scanner, file->things, row, file->count));
    return scan_integer(&file->scanner, "the number of the row", 0, INT64_MAX, number);
}

static Status end_rows(TetgenFile *file, LastNumber last) {
    if (file->binary)
        return STATUS_OK;
    TRY(scan_no_more_rows(&file->scanner, file->things, file->count));
    return truncation_check(file->header, last);
}

static Status read_binary(TetgenFile *file, void *value, size_t size) {
    Scanner *scanner = &file->scanner;
    if ((size_t)(scanner->end - scanner->at) < size)
        return REFUSE(scanner->report, IN_FILE(scanner->origin.file),
                      "the header claims %d %s, but the file ends before them, so it is cut off; "
                      "copy or export it again",
                      file->count, file->things);
    memcpy(value, scanner->at, size);
    scanner->at += size;
    scanner->origin.line = 0;
    return STATUS_OK;
}

static Status read_value(TetgenFile *file, const char *what, double *value) {
    return file->binary ? read_binary(file, value, sizeof(double))
                        : scan_number(&file->scanner, what, value);
}

static Status read_corners(TetgenFile *file, int count, int64_t *nodes) {
    for (int k = 0; k < count; k++) {
        uint32_t node = 0;
        TRY(file->binary ? read_binary(file, &node, sizeof(node))
                         : scan_integer(&file->scanner, "a node number", 0, INT64_MAX, &nodes[k]));
        nodes[k] = file->binary ? node : nodes[k];
    }
    return STATUS_OK;
}

static Status read_nodes(TetgenFile *file, MeshBuilder *builder, int *dimension) {
    TRY(read_header(file, "nodes", MAX_NODES));
    *dimension = file->fields[0] ? (int)file->fields[0] : 3;
    if (*dimension > 3)
        return REFUSE(file->scanner.report, file->scanner.origin,
                      "the header gives the nodes %d dimensions; it must be 1, 2 or 3", *dimension);
    for (Index row = 0; row < file->count; row++) {
        int64_t number;
        Vec3 position = {{0}};
        TRY(start_row(file, row, &number));
        for (int k = 0; k < *dimension; k++)
            TRY(read_value(file, "a coordinate", &position.x[k]));
        TRY(builder_add_node(builder, number, position, file->scanner.origin));
    }
    return end_rows(file, file->fields[2] > 0 ? LAST_NUMBER_TAG : LAST_NUMBER_REAL);
}

static Status find_shape(const TetgenFile *file, int dimension, int nodes, Shape *shape) {
    if (nodes == 2 || (nodes == 3 && dimension == 1))
        *shape = SHAPE_LINE;
    else if ((nodes == 3 || nodes == 6) && dimension > 1)
        *shape = SHAPE_TRIANGLE;
    else if ((nodes == 4 || nodes == 10) && dimension == 3)
        *shape = SHAPE_TETRAHEDRON;
    else
        return REFUSE(file->scanner.report, file->scanner.origin,
                      "elements of %d nodes in %dD are not supported; use lines, triangles or "
                      "tetrahedra of first or second order",
                      nodes, dimension);
    return STATUS_OK;
}

// The first attribute holds the regions, unless region_array gives the number of another.
static Status find_region_column(const TetgenFile *file, const MeshSource *source, int *column) {
    const int attributes = (int)file->fields[1];
    double chosen = 1;
    if (source->region_array && (!text_to_number(source->region_array, &chosen) || chosen < 1 ||
                                 chosen > attributes || chosen != floor(chosen)))
        return REFUSE(file->scanner.report, file->scanner.origin,
                      "region_array is '%s', but the elements have %d attributes without names; "
                      "give the number of one, counting from 1, or leave region_array out",
                      source->region_array, attributes);
    if (!source->region_array && attributes > 1)
        report_warning(file->scanner.report, file->scanner.origin,
                       "the elements have %d attributes, and the first is taken for the regions; "
                       "choose one by its number with region_array",
                       attributes);
    *column = (int)chosen - 1;
    return STATUS_OK;
}

static Status read_tag(TetgenFile *file, int attributes, int column, int *tag) {
    *tag = UNTAGGED;
    for (int k = 0; k < attributes; k++) {
        double value = 0;
        TRY(read_value(file, "an attribute", &value));
        if (k == column && !(value == floor(value) && fabs(value) <= INT32_MAX))
            return REFUSE(file->scanner.report, file->scanner.origin,
                          "the region %g is not a whole number of up to 9 digits; give each region "
                          "one, or set the header's count of attributes to 0",
                          value);
        *tag = k == column ? (int)value : *tag;
    }
    return STATUS_OK;
}

static Status read_elements(TetgenFile *file, const MeshSource *source, int dimension,
                            MeshBuilder *builder, Shape *shape) {
    TRY(read_header(file, "elements", MAX_ELEMENTS));
    const int count = file->fields[0] ? (int)file->fields[0] : dimension + 1;
    int column;
    TRY(find_shape(file, dimension, count, shape));
    TRY(find_region_column(file, source, &column));
    for (Index row = 0; row < file->count; row++) {
        int64_t number, nodes[MOST_NODES];
        int tag;
        TRY(start_row(file, row, &number));
        TRY(read_corners(file, count, nodes));
        TRY(read_tag(file, (int)file->fields[1], column, &tag));
        TRY(builder_add_element(builder, *shape, nodes, count, tag, file->scanner.origin));
    }
    return end_rows(file, file->fields[1] > 0 ? LAST_NUMBER_TAG : LAST_NUMBER_NODE);
}

// A marker of 0 means that the face is on no surface. The two elements beside the face may follow
// it.
static Status read_faces(TetgenFile *file, Shape shape, bool second_order, MeshBuilder *builder) {
    TRY(read_header(file, "faces", MAX_ELEMENTS));
    if (file->fields[0] == 0)
        return STATUS_OK;
    const int corners = shape_info[shape].corners, all_nodes = corners * (corners + 1) / 2;
    for (Index row = 0; row < file->count; row++) {
        int64_t number, nodes[MOST_NODES];
        int tag;
        TRY(start_row(file, row, &number));
        const bool curved =
            second_order && (file->binary || scan_words_on_row(file->scanner) > all_nodes);
        TRY(read_corners(file, curved ? all_nodes : corners, nodes));
        TRY(read_tag(file, 1, 0, &tag));
        TRY(builder_add_element(builder, shape, nodes, corners, tag ? tag : UNTAGGED,
                                file->scanner.origin));
    }
    return end_rows(file, LAST_NUMBER_TAG);
}

static Status open_file(Arena *arena, const MeshSource *source, const char *extension,
                        Report *report, TetgenFile *file) {
    *file = (TetgenFile){0};
    return companion_open(arena, source, extension, report, &file->scanner, &file->binary);
}

Status tetgen_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    Arena *texts = arena_create(scratch);
    TetgenFile nodes, elements, faces;
    int dimension;
    Shape shape;
    TRY(open_file(texts, source, "node", report, &nodes));
    TRY(open_file(texts, source, "ele", report, &elements));
    TRY(read_nodes(&nodes, builder, &dimension));
    TRY(read_elements(&elements, source, dimension, builder, &shape));
    builder_end_listed_elements(builder);
    const bool solid = shape == SHAPE_TETRAHEDRON;
    const char *extension = solid ? "face" : "edge";
    if (shape != SHAPE_LINE && companion_find(texts, source->file, extension)) {
        TRY(open_file(texts, source, extension, report, &faces));
        TRY(read_faces(&faces, solid ? SHAPE_TRIANGLE : SHAPE_LINE,
                       elements.fields[0] > shape_info[shape].corners, builder));
    }
    arena_destroy(texts);
    return STATUS_OK;
}
