// From elements of any shape to a mesh of simplices.
#include "mesh/read/builder_internal.h"

#include <string.h>

// Of the mesh's size. Coarse enough to hide the digits that a format in single precision loses.
static const double GRAIN = 1e-5;

static Status add_centre(MeshBuilder *builder, ShapeSplit *split) {
    for (int i = 0; i < split->count; i++)
        split->nodes[4 * i] = builder->node_count;
    builder->centre_count++;
    return builder_add_node(builder, (int64_t)(builder->numbers[builder->node_count - 1] + 1),
                            split->centre, IN_FILE(builder->path));
}

static Status append_simplices(const MeshBuilder *builder, Index element, const ShapeSplit *split,
                               Simplices *all) {
    const int dimension = shape_info[builder->shapes[element]].dimension, width = dimension + 1;
    const Index first = all->counts[dimension];
    if (first + split->count > MAX_ELEMENTS)
        return REFUSE(builder->report, IN_FILE(builder->path),
                      "once split, the mesh has more elements than the limit of %d; use a coarser "
                      "one",
                      MAX_ELEMENTS);
    all->first[element] = first;
    all->count[element] = (uint8_t)split->count;
    all->counts[dimension] += split->count;
    all->nodes[dimension] = arena_reserve(builder->arena, all->nodes[dimension],
                                          (size_t)all->counts[dimension] * width, sizeof(Index));
    memcpy(all->nodes[dimension] + first * width, split->nodes,
           (size_t)split->count * width * sizeof(Index));
    return STATUS_OK;
}

static Status split_elements(MeshBuilder *builder, Simplices *all) {
    const double grain = GRAIN * box_longest_side(box_around(builder->nodes, builder->node_count));
    all->first = NEW(builder->arena, Index, builder->element_count);
    all->count = NEW(builder->arena, uint8_t, builder->element_count);
    const Index *corners = builder->corners;
    for (Index element = 0; element < builder->element_count; element++) {
        const ShapeInfo *info = &shape_info[builder->shapes[element]];
        ShapeSplit split = shape_split(builder->shapes[element], corners, builder->nodes, grain);
        if (info->dimension == all->dimension && (split.count == 0 || split.folded))
            return REFUSE(builder->report, IN_FILE(builder->path),
                          "the %s at %s is degenerate: it is %s; check the order of its nodes, or "
                          "mesh with %s",
                          info->name, mesh_position(builder->arena, 3, builder->nodes[corners[0]]),
                          split.folded ? "twisted, or too distorted to be split" : "collapsed",
                          all->dimension == 3 ? "tetrahedra" : "triangles");
        if (split.nodes[0] == CENTRE)
            TRY(add_centre(builder, &split));
        TRY(append_simplices(builder, element, &split, all));
        corners += info->corners;
    }
    return STATUS_OK;
}

static void note_changes(const MeshBuilder *builder, int dimension) {
    for (Shape shape = 0; shape < SHAPES; shape++) {
        const ShapeInfo *info = &shape_info[shape];
        const Index reduced = builder->higher_order_counts[shape],
                    count = builder->shape_counts[shape];
        if (info->dimension == dimension && reduced > 0)
            report_note(builder->report,
                        "note: %d %s of second or higher order reduced to first order, with "
                        "straight edges",
                        reduced, reduced == 1 ? info->name : info->plural);
        if (info->dimension == dimension && info->corners > dimension + 1 && count > 0)
            report_note(builder->report, "note: %d %s split into %s", count,
                        count == 1 ? info->name : info->plural,
                        dimension == 3 ? "tetrahedra" : "triangles");
    }
}

// Gives the mesh its cells and the nodes that they use, and each raw node's place among those.
static Index *take_elements(Arena *arena, const MeshBuilder *builder, const Simplices *all,
                            Mesh *mesh) {
    const Index *corners = all->nodes[all->dimension];
    const Index corner_count = all->counts[all->dimension] * (all->dimension + 1);
    Index *positions = NEW(builder->arena, Index, builder->node_count);
    for (Index i = 0; i < corner_count; i++)
        positions[corners[i]] = 1;
    for (Index node = 0; node < builder->node_count; node++)
        positions[node] = positions[node] ? mesh->node_count++ : NO_INDEX;
    mesh->nodes = NEW(arena, Vec3, mesh->node_count);
    for (Index node = 0; node < builder->node_count; node++)
        if (positions[node] != NO_INDEX)
            mesh->nodes[positions[node]] = builder->nodes[node];
    mesh->element_count = all->counts[all->dimension];
    mesh->elements = NEW(arena, Index, corner_count);
    for (Index i = 0; i < corner_count; i++)
        mesh->elements[i] = positions[corners[i]];
    return positions;
}

Status builder_finish(Arena *arena, MeshBuilder *builder, const char *fibre_file,
                      Origin fibre_origin, Mesh *mesh) {
    Simplices all = {0};
    for (Shape shape = 0; shape < SHAPES; shape++)
        if (builder->shape_counts[shape] > 0)
            all.dimension = shape_info[shape].dimension;
    if (all.dimension == 0)
        return REFUSE(builder->report, IN_FILE(builder->path),
                      "the mesh has no volume elements, nor triangles or lines; mesh the geometry "
                      "before saving it");
    TRY(split_elements(builder, &all));
    *mesh = (Mesh){.path = arena_format(arena, "%s", builder->path), .dimension = all.dimension};
    const Index *positions = take_elements(arena, builder, &all, mesh);
    TRY(builder_make_groups(arena, builder, &all, positions, mesh));
    for (const Landmark *mark = builder->landmarks; mesh->landmark_count < builder->landmark_count;
         mark++)
        PUSH(arena, mesh->landmarks, mesh->landmark_count,
             ((Landmark){arena_format(arena, "%s", mark->name), mark->position}));
    if (fibre_file)
        TRY(builder_read_fibres(arena, builder, &all, fibre_file, fibre_origin, mesh));
    note_changes(builder, all.dimension);
    return STATUS_OK;
}
