// Turns the arrays of a VTK file into nodes and elements.
#include "mesh/read/readers.h"
#include "mesh/read/vtk/choose_arrays.h"
#include "mesh/read/vtk/decode.h"
#include "mesh/read/vtk/ghosts.h"
#include "mesh/read/vtk/parse.h"
#include "mesh/read/weld.h"

enum {
    VTK_EMPTY = 0,
    VTK_POLY_VERTEX = 2,
    VTK_POLYGON = 7,
    VTK_PIXEL = 8,
    VTK_VOXEL = 11,
    VTK_LAST_LINEAR = 14,
    VTK_POLYHEDRON = 42
};

// VTK's cell types: linear, quadratic and cubic ones, then Lagrange's and Bezier's of any order.
static const int types_of_shape[SHAPES][8] = {
    [SHAPE_POINT] = {1, VTK_POLY_VERTEX},
    [SHAPE_LINE] = {3, 21, 35, 68, 75},
    [SHAPE_TRIANGLE] = {5, 22, 34, 69, 76},
    [SHAPE_QUADRILATERAL] = {9, VTK_PIXEL, 23, 28, 30, 70, 77},
    [SHAPE_TETRAHEDRON] = {10, 24, 71, 78},
    [SHAPE_PYRAMID] = {14, 27, 37, 74, 81},
    [SHAPE_PRISM] = {13, 26, 31, 32, 73, 80},
    [SHAPE_HEXAHEDRON] = {12, VTK_VOXEL, 25, 29, 33, 72, 79},
};

typedef struct {
    const VtkFile *file;
    const VtkPiece *piece;
    Index first_point;   // of the piece, among all
    const Index *merged; // for each point, the first at the same place; NULL if none are merged
    const bool *ghosts;  // for each cell, whether it is left out; NULL if none is
    double *connectivity, *offsets, *types, *tags;
    size_t entries; // of the connectivity
} PieceElements;

static Status find_shape(const VtkFile *file, double type, size_t nodes, Shape *shape) {
    for (*shape = 0; *shape < SHAPES; ++*shape)
        for (const int *known = types_of_shape[*shape]; *known; known++)
            if (*known == type)
                return STATUS_OK;
    *shape = nodes == 3 ? SHAPE_TRIANGLE : SHAPE_QUADRILATERAL;
    if (type == VTK_POLYGON && (nodes == 3 || nodes == 4))
        return STATUS_OK;
    return REFUSE(file->report, IN_FILE(file->path),
                  "elements of VTK's type %g%s are not supported; convert them, as ParaView's "
                  "Tetrahedralize filter does",
                  type,
                  type == VTK_POLYGON      ? " (polygons)"
                  : type == VTK_POLYHEDRON ? " (polyhedra)"
                                           : "");
}

static bool is_whole(double value, double low, double high) {
    return value >= low && value <= high && value == floor(value);
}

static Status add_element(const PieceElements *elements, Index element, size_t start, size_t count,
                          MeshBuilder *builder) {
    const VtkFile *file = elements->file;
    const double type = elements->types[element],
                 tag = elements->tags ? elements->tags[element] : UNTAGGED;
    Shape shape;
    TRY(find_shape(file, type, count, &shape));
    if (type <= VTK_LAST_LINEAR && type != VTK_POLY_VERTEX &&
        (int)count != shape_info[shape].corners)
        return REFUSE(file->report, IN_FILE(file->path),
                      "cell %d, a %s, has %zu nodes, so the file is damaged; export it again",
                      element, shape_info[shape].name, count);
    if (elements->tags && !is_whole(tag, -INT32_MAX, INT32_MAX))
        return REFUSE(file->report, IN_FILE(file->path),
                      "cell %d has the region %g, which is not a whole number of up to 9 digits; "
                      "name another array with region_array",
                      element, tag);
    int64_t nodes[MAX_SHAPE_CORNERS] = {0};
    for (size_t k = 0; k < count && k < MAX_SHAPE_CORNERS; k++) {
        const double node = elements->connectivity[start + k];
        if (!is_whole(node, 0, elements->piece->point_count - 1))
            return REFUSE(file->report, IN_FILE(file->path),
                          "cell %d uses node %.15g, but there are %d, counted from 0; export the "
                          "mesh again",
                          element, node, elements->piece->point_count);
        // Pixels and voxels list their corners row by row, not round the base.
        const bool by_rows = type == VTK_PIXEL || type == VTK_VOXEL;
        nodes[by_rows && k & 2 ? k ^ 1 : k] =
            elements->merged ? elements->merged[elements->first_point + (Index)node] : (Index)node;
    }
    return builder_add_element(builder, shape, nodes, (int)count, (int)tag, IN_FILE(file->path));
}

static Status refuse_offsets(const VtkFile *file, Index element) {
    return REFUSE(file->report, IN_FILE(file->path),
                  "the list of nodes of cell %d does not fit the connectivity, so the file is "
                  "damaged; export it again",
                  element);
}

static Status read_arrays(PieceElements *elements, int piece, const char *regions) {
    const VtkFile *file = elements->file;
    const Index count = elements->piece->element_count;
    elements->entries = elements->piece->connectivity_count;
    if (file->layout != ELEMENTS_COUNTED) {
        const Index offsets = count + (file->layout == ELEMENTS_BY_START);
        TRY(vtk_values(file, piece, ROLE_OFFSETS, NULL, offsets, &elements->offsets));
        if (!is_whole(elements->offsets[offsets - 1], 0, INT32_MAX))
            return refuse_offsets(file, count - 1);
        elements->entries = (size_t)elements->offsets[offsets - 1];
    }
    TRY(vtk_values(file, piece, ROLE_CONNECTIVITY, NULL, elements->entries,
                   &elements->connectivity));
    TRY(vtk_values(file, piece, ROLE_TYPES, NULL, count, &elements->types));
    return regions ? vtk_values(file, piece, ROLE_ELEMENT_DATA, regions, count, &elements->tags)
                   : STATUS_OK;
}

static Status add_elements(const PieceElements *elements, MeshBuilder *builder) {
    const ElementLayout layout = elements->file->layout;
    size_t start = 0;
    for (Index element = 0; element < elements->piece->element_count; element++) {
        double count = -1;
        if (layout != ELEMENTS_COUNTED)
            count = elements->offsets[element + (layout == ELEMENTS_BY_START)] - (double)start;
        else if (start < elements->entries)
            count = elements->connectivity[start++];
        if (!is_whole(count, 0, (double)(elements->entries - start)))
            return refuse_offsets(elements->file, element);
        if (elements->types[element] != VTK_EMPTY &&
            !(elements->ghosts && elements->ghosts[element]))
            TRY(add_element(elements, element, start, (size_t)count, builder));
        start += (size_t)count;
    }
    return STATUS_OK;
}

static Status add_points(const VtkFile *file, MeshBuilder *builder) {
    int64_t number = 0;
    for (int p = 0; p < file->piece_count; p++) {
        const Index count = file->pieces[p].point_count;
        const VtkArray *points = vtk_find_array(file, p, ROLE_POINTS, NULL);
        const int width = points && points->components == 2 ? 2 : 3;
        double *values;
        TRY(vtk_values(file, p, ROLE_POINTS, NULL, (size_t)count * width, &values));
        for (const double *x = values; x < values + count * width; x += width)
            TRY(builder_add_node(builder, number++, (Vec3){{x[0], x[1], width == 3 ? x[2] : 0}},
                                 IN_FILE(file->path)));
        arena_release(values);
    }
    return STATUS_OK;
}

// Each piece has its own copy of the points that it shares with another. So has a single piece
// with ghosts, which is several pieces that a filter has appended.
static Status merge_points(const VtkFile *file, const MeshBuilder *builder, const Index **merged) {
    const bool *cells = NULL, *points = NULL;
    if (file->piece_count == 1) {
        TRY(vtk_find_ghosts(file, 0, ROLE_ELEMENT_DATA, &cells));
        TRY(vtk_find_ghosts(file, 0, ROLE_POINT_DATA, &points));
    }
    Index count;
    const Vec3 *nodes = builder_nodes(builder, &count);
    *merged =
        file->piece_count > 1 || cells || points ? weld_points(file->arena, nodes, count, 0) : NULL;
    return STATUS_OK;
}

Status vtk_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    VtkFile file;
    const char *regions;
    TRY(vtk_file_read(arena_create(scratch), source->file, source->origin, report, &file));
    TRY(add_points(&file, builder));
    TRY(vtk_choose_regions(&file, source->region_array, source->listing, &regions));
    const Index *merged;
    TRY(merge_points(&file, builder, &merged));
    Index first_point = 0, ghost_count = 0;
    for (int p = 0; p < file.piece_count; first_point += file.pieces[p++].point_count) {
        PieceElements elements = {&file, &file.pieces[p], first_point, .merged = merged};
        if (elements.piece->element_count == 0)
            continue;
        TRY(read_arrays(&elements, p, regions));
        TRY(vtk_find_ghosts(&file, p, ROLE_ELEMENT_DATA, &elements.ghosts));
        TRY(add_elements(&elements, builder));
        for (Index i = 0; elements.ghosts && i < elements.piece->element_count; i++)
            ghost_count += elements.ghosts[i];
    }
    if (ghost_count > 0)
        report_note(report,
                    "note: %d ghost cell%s left out, which the file marks as copied from another "
                    "piece, or as hidden",
                    ghost_count, ghost_count == 1 ? "" : "s");
    arena_destroy(file.arena);
    return STATUS_OK;
}
