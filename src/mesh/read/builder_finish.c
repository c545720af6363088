// From elements of any shape to a mesh of simplices.
#include "mesh/read/builder_internal.h"

#include <string.h>

// Of the mesh's size. Coarse enough to hide the digits that a format in single precision loses.
static const double GRAIN = 1e-5;

static Status add_centre(RawMesh *raw, Pieces *pieces) {
    for (int i = 0; i < pieces->count; i++)
        pieces->nodes[4 * i] = raw->node_count;
    raw->centre_count++;
    return raw_add_node(raw, (int64_t)(raw->numbers[raw->node_count - 1] + 1), pieces->centre,
                        IN_FILE(raw->path));
}

static Status append_pieces(const RawMesh *raw, Index element, const Pieces *pieces,
                            Simplices *all) {
    const int dimension = shape_facts[raw->shapes[element]].dimension, width = dimension + 1;
    const Index first = all->counts[dimension];
    if (first + pieces->count > MAX_ELEMENTS)
        return REFUSE(raw->report, IN_FILE(raw->path),
                      "once split, the mesh has more elements than the limit of %d; use a coarser "
                      "one",
                      MAX_ELEMENTS);
    all->first[element] = first;
    all->count[element] = (uint8_t)pieces->count;
    all->counts[dimension] += pieces->count;
    all->nodes[dimension] = arena_reserve(raw->arena, all->nodes[dimension],
                                          (size_t)all->counts[dimension] * width, sizeof(Index));
    memcpy(all->nodes[dimension] + first * width, pieces->nodes,
           (size_t)pieces->count * width * sizeof(Index));
    return STATUS_OK;
}

static Status split_elements(RawMesh *raw, Simplices *all) {
    const double grain = GRAIN * box_longest_side(box_around(raw->nodes, raw->node_count));
    all->first = NEW(raw->arena, Index, raw->element_count);
    all->count = NEW(raw->arena, uint8_t, raw->element_count);
    const Index *corners = raw->corners;
    for (Index element = 0; element < raw->element_count; element++) {
        const ShapeFacts *facts = &shape_facts[raw->shapes[element]];
        Pieces pieces = shape_split(raw->shapes[element], corners, raw->nodes, grain);
        if (facts->dimension == all->dimension && (pieces.count == 0 || pieces.folded))
            return REFUSE(raw->report, IN_FILE(raw->path),
                          "the %s at %s is degenerate: it is %s; check the order of its nodes, or "
                          "mesh with %s",
                          facts->name, mesh_position(raw->arena, 3, raw->nodes[corners[0]]),
                          pieces.folded ? "twisted, or too distorted to be split" : "collapsed",
                          all->dimension == 3 ? "tetrahedra" : "triangles");
        if (pieces.nodes[0] == CENTRE)
            TRY(add_centre(raw, &pieces));
        TRY(append_pieces(raw, element, &pieces, all));
        corners += facts->corners;
    }
    return STATUS_OK;
}

static void note_changes(const RawMesh *raw, int dimension) {
    for (Shape shape = 0; shape < SHAPES; shape++) {
        const ShapeFacts *facts = &shape_facts[shape];
        const Index reduced = raw->higher_order_counts[shape], count = raw->shape_counts[shape];
        if (facts->dimension == dimension && reduced > 0)
            report_note(raw->report,
                        "note: %d %s of second or higher order reduced to first order, with "
                        "straight edges",
                        reduced, reduced == 1 ? facts->name : facts->plural);
        if (facts->dimension == dimension && facts->corners > dimension + 1 && count > 0)
            report_note(raw->report, "note: %d %s split into %s", count,
                        count == 1 ? facts->name : facts->plural,
                        dimension == 3 ? "tetrahedra" : "triangles");
    }
}

// Gives the mesh its cells and the nodes that they use, and each raw node's place among those.
static Index *take_elements(Arena *arena, const RawMesh *raw, const Simplices *all, Mesh *mesh) {
    const Index *corners = all->nodes[all->dimension];
    const Index corner_count = all->counts[all->dimension] * (all->dimension + 1);
    Index *positions = NEW(raw->arena, Index, raw->node_count);
    for (Index i = 0; i < corner_count; i++)
        positions[corners[i]] = 1;
    for (Index node = 0; node < raw->node_count; node++)
        positions[node] = positions[node] ? mesh->node_count++ : NO_INDEX;
    mesh->nodes = NEW(arena, Vec3, mesh->node_count);
    for (Index node = 0; node < raw->node_count; node++)
        if (positions[node] != NO_INDEX)
            mesh->nodes[positions[node]] = raw->nodes[node];
    mesh->element_count = all->counts[all->dimension];
    mesh->elements = NEW(arena, Index, corner_count);
    for (Index i = 0; i < corner_count; i++)
        mesh->elements[i] = positions[corners[i]];
    return positions;
}

Status raw_finish(Arena *arena, RawMesh *raw, const char *fibre_file, Origin fibre_origin,
                  Mesh *mesh) {
    Simplices all = {0};
    for (Shape shape = 0; shape < SHAPES; shape++)
        if (raw->shape_counts[shape] > 0)
            all.dimension = shape_facts[shape].dimension;
    if (all.dimension == 0)
        return REFUSE(raw->report, IN_FILE(raw->path),
                      "the mesh has no volume elements, nor triangles or lines; mesh the geometry "
                      "before saving it");
    TRY(split_elements(raw, &all));
    *mesh = (Mesh){.path = arena_format(arena, "%s", raw->path), .dimension = all.dimension};
    const Index *positions = take_elements(arena, raw, &all, mesh);
    TRY(raw_group(arena, raw, &all, positions, mesh));
    for (const Landmark *mark = raw->landmarks; mesh->landmark_count < raw->landmark_count; mark++)
        PUSH(arena, mesh->landmarks, mesh->landmark_count,
             ((Landmark){arena_format(arena, "%s", mark->name), mark->position}));
    if (fibre_file)
        TRY(raw_read_fibres(arena, raw, &all, fibre_file, fibre_origin, mesh));
    note_changes(raw, all.dimension);
    return STATUS_OK;
}
