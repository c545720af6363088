// TetGen, Triangle and Chaste: NAME.node, NAME.ele, and the markers of NAME.face or NAME.edge.
#include "mesh/read/companion.h"
#include "mesh/read/readers.h"

#include <string.h>

enum { MOST_NODES = 10, MOST_ATTRIBUTES = 1000 };

// In Chaste's binary files the rows have no number, and hold uint32 nodes and double values.
typedef struct {
    Scan scan;
    bool binary;
    const char *things; // what the rows are
    Index count;
    int64_t fields[3]; // what follows the count in the header; 0 if it is left out
} Rows;

static Status read_header(Rows *rows, const char *things, Index limit) {
    Scan *scan = &rows->scan;
    rows->things = things;
    TRY(scan_count(scan, things, limit, sizeof("0 0"), &rows->count));
    for (int k = 0; k < 3 && !scan_accept(scan, "BIN") && scan_has_word(scan); k++)
        TRY(scan_integer(scan, "a small whole number in the header", 0, MOST_ATTRIBUTES,
                         &rows->fields[k]));
    if (rows->binary)
        scan_skip_line(scan);
    return STATUS_OK;
}

static Status start_row(Rows *rows, Index row, int64_t *number) {
    *number = row;
    if (rows->binary)
        return STATUS_OK;
    TRY(scan_row(&rows->scan, rows->things, row, rows->count));
    return scan_integer(&rows->scan, "the number of the row", 0, INT64_MAX, number);
}

static Status end_rows(Rows *rows) {
    return rows->binary ? STATUS_OK : scan_no_more_rows(&rows->scan, rows->things, rows->count);
}

static Status read_binary(Rows *rows, void *value, size_t size) {
    Scan *scan = &rows->scan;
    if ((size_t)(scan->end - scan->at) < size)
        return REFUSE(scan->report, IN_FILE(scan->origin.file),
                      "the header claims %d %s, but the file ends before them, so it is cut off; "
                      "copy or export it again",
                      rows->count, rows->things);
    memcpy(value, scan->at, size);
    scan->at += size;
    scan->origin.line = 0;
    return STATUS_OK;
}

static Status read_value(Rows *rows, const char *what, double *value) {
    return rows->binary ? read_binary(rows, value, sizeof(double))
                        : scan_number(&rows->scan, what, value);
}

static Status read_corners(Rows *rows, int count, int64_t *nodes) {
    for (int k = 0; k < count; k++) {
        uint32_t node = 0;
        TRY(rows->binary ? read_binary(rows, &node, sizeof(node))
                         : scan_integer(&rows->scan, "a node number", 0, INT64_MAX, &nodes[k]));
        nodes[k] = rows->binary ? node : nodes[k];
    }
    return STATUS_OK;
}

static Status read_nodes(Rows *rows, RawMesh *raw, int *dimension) {
    TRY(read_header(rows, "nodes", MAX_NODES));
    *dimension = rows->fields[0] ? (int)rows->fields[0] : 3;
    if (*dimension > 3)
        return REFUSE(rows->scan.report, rows->scan.origin,
                      "the header gives the nodes %d dimensions; it must be 1, 2 or 3", *dimension);
    for (Index row = 0; row < rows->count; row++) {
        int64_t number;
        Vec3 position = {{0}};
        TRY(start_row(rows, row, &number));
        for (int k = 0; k < *dimension; k++)
            TRY(read_value(rows, "a coordinate", &position.x[k]));
        TRY(raw_add_node(raw, number, position, rows->scan.origin));
    }
    return end_rows(rows);
}

static Status find_shape(const Rows *rows, int dimension, int nodes, Shape *shape) {
    if (nodes == 2 || (nodes == 3 && dimension == 1))
        *shape = SHAPE_LINE;
    else if ((nodes == 3 || nodes == 6) && dimension > 1)
        *shape = SHAPE_TRIANGLE;
    else if ((nodes == 4 || nodes == 10) && dimension == 3)
        *shape = SHAPE_TETRAHEDRON;
    else
        return REFUSE(rows->scan.report, rows->scan.origin,
                      "elements of %d nodes in %dD are not supported; use lines, triangles or "
                      "tetrahedra of first or second order",
                      nodes, dimension);
    return STATUS_OK;
}

// Of several attributes the first holds the regions, unless region_array gives another's number.
static Status find_region_column(const Rows *rows, const MeshSource *source, int *column) {
    const int attributes = (int)rows->fields[1];
    double chosen = 1;
    if (source->region_array && (!text_to_number(source->region_array, &chosen) || chosen < 1 ||
                                 chosen > attributes || chosen != floor(chosen)))
        return REFUSE(rows->scan.report, rows->scan.origin,
                      "region_array is '%s', but the elements have %d attributes without names; "
                      "give the number of one, counting from 1, or leave region_array out",
                      source->region_array, attributes);
    if (!source->region_array && attributes > 1)
        report_warning(rows->scan.report, rows->scan.origin,
                       "the elements have %d attributes, and the first is taken for the regions; "
                       "choose one by its number with region_array",
                       attributes);
    *column = (int)chosen - 1;
    return STATUS_OK;
}

static Status read_tag(Rows *rows, int attributes, int column, int *tag) {
    *tag = UNTAGGED;
    for (int k = 0; k < attributes; k++) {
        double value = 0;
        TRY(read_value(rows, "an attribute", &value));
        if (k == column && !(value == floor(value) && fabs(value) <= INT32_MAX))
            return REFUSE(rows->scan.report, rows->scan.origin,
                          "the region %g is not a whole number of up to 9 digits; give each region "
                          "one, or set the header's count of attributes to 0",
                          value);
        *tag = k == column ? (int)value : *tag;
    }
    return STATUS_OK;
}

static Status read_elements(Rows *rows, const MeshSource *source, int dimension, RawMesh *raw,
                            Shape *shape) {
    TRY(read_header(rows, "elements", MAX_ELEMENTS));
    const int count = rows->fields[0] ? (int)rows->fields[0] : dimension + 1;
    int column;
    TRY(find_shape(rows, dimension, count, shape));
    TRY(find_region_column(rows, source, &column));
    for (Index row = 0; row < rows->count; row++) {
        int64_t number, nodes[MOST_NODES];
        int tag;
        TRY(start_row(rows, row, &number));
        TRY(read_corners(rows, count, nodes));
        TRY(read_tag(rows, (int)rows->fields[1], column, &tag));
        TRY(raw_add_element(raw, *shape, nodes, count, tag, rows->scan.origin));
    }
    return end_rows(rows);
}

// A marker of 0 means none. It may be followed by the two elements beside the face.
static Status read_faces(Rows *rows, Shape shape, bool second_order, RawMesh *raw) {
    TRY(read_header(rows, "faces", MAX_ELEMENTS));
    if (rows->fields[0] == 0)
        return STATUS_OK;
    const int corners = shape_facts[shape].corners, all_nodes = corners * (corners + 1) / 2;
    for (Index row = 0; row < rows->count; row++) {
        int64_t number, nodes[MOST_NODES];
        int tag;
        TRY(start_row(rows, row, &number));
        const bool curved =
            second_order && (rows->binary || scan_words_on_row(rows->scan) > all_nodes);
        TRY(read_corners(rows, curved ? all_nodes : corners, nodes));
        TRY(read_tag(rows, 1, 0, &tag));
        TRY(raw_add_element(raw, shape, nodes, corners, tag ? tag : UNTAGGED, rows->scan.origin));
    }
    return end_rows(rows);
}

static Status open_rows(Arena *arena, const MeshSource *source, const char *extension,
                        Report *report, Rows *rows) {
    *rows = (Rows){0};
    return companion_open(arena, source, extension, report, &rows->scan, &rows->binary);
}

Status tetgen_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw) {
    Arena *texts = arena_create(scratch);
    Rows nodes, elements, faces;
    int dimension;
    Shape shape;
    TRY(open_rows(texts, source, "node", report, &nodes));
    TRY(open_rows(texts, source, "ele", report, &elements));
    TRY(read_nodes(&nodes, raw, &dimension));
    TRY(read_elements(&elements, source, dimension, raw, &shape));
    raw_end_listed_elements(raw);
    const bool solid = shape == SHAPE_TETRAHEDRON;
    const char *extension = solid ? "face" : "edge";
    if (shape != SHAPE_LINE && companion_find(texts, source->file, extension)) {
        TRY(open_rows(texts, source, extension, report, &faces));
        TRY(read_faces(&faces, solid ? SHAPE_TRIANGLE : SHAPE_LINE,
                       elements.fields[0] > shape_facts[shape].corners, raw));
    }
    arena_destroy(texts);
    return STATUS_OK;
}
