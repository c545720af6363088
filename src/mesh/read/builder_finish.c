// Turns the builder's elements of any shape into a mesh of simplices.
#include "mesh/read/builder.h"

#include "mesh/read/builder_internal.h"

#include "base/assert.h"
#include "mesh/duplicates.h"
#include "mesh/read/weld.h"
#include "mesh/simplex.h"

#include <string.h>

// Coordinates that differ by less than this share of the mesh's size count as equal when elements
// are split. It is coarse enough to hide the rounding of a format in single precision.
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

// Flags each element that has the same corner positions and the same tags as an earlier one, as
// when overlapping pieces of a mesh are joined. Copies in different regions stay, since a case may
// use just one of those regions, and is refused if it uses both.
static const bool *find_duplicates(const MeshBuilder *builder) {
    Arena *scratch = arena_create(builder->arena);
    const Index *first_at_position = weld_points(scratch, builder->nodes, builder->node_count, 0);
    Index *nodes = NEW(scratch, Index, builder->corner_count);
    for (Index i = 0; i < builder->corner_count; i++)
        nodes[i] = first_at_position[builder->corners[i]];
    Index *starts = NEW(scratch, Index, builder->element_count + 1);
    for (Index element = 0; element < builder->element_count; element++)
        starts[element + 1] = starts[element] + shape_info[builder->shapes[element]].corners;
    uint64_t *labels = NEW(scratch, uint64_t, builder->element_count);
    for (Index r = 0; r < builder->run_count; r++) {
        const TagRun *run = &builder->runs[r];
        const Checksum label =
            checksum_bytes(0, (int[]){run->dimension, run->tag}, 2 * sizeof(int));
        for (Index element = run->first; element < run->first + run->count; element++)
            labels[element] += label;
    }
    const bool *duplicate =
        duplicates_find(builder->arena, &(NodeRows){builder->element_count, starts, nodes, labels});
    arena_destroy(scratch);
    return duplicate;
}

static void warn_of_duplicates(const MeshBuilder *builder, Index count, Vec3 example) {
    if (count > 0)
        report_warning(builder->report, IN_FILE(builder->path),
                       "%d duplicate element%s left out, one at %s; if they are the ghost cells of "
                       "a partitioned mesh, export it without them",
                       count, count == 1 ? " is" : "s are",
                       mesh_position(builder->arena, 3, example));
}

// A duplicate gets no simplices, and so keeps its row in a fibre file.
static Status split_elements(MeshBuilder *builder, Simplices *all) {
    const bool *duplicate = find_duplicates(builder);
    Index duplicate_count = 0;
    Vec3 example = {{0}};
    const double grain = GRAIN * box_longest_side(box_around(builder->nodes, builder->node_count));
    all->first = NEW(builder->arena, Index, builder->element_count);
    all->count = NEW(builder->arena, uint8_t, builder->element_count);
    const Index *corners = builder->corners;
    for (Index element = 0; element < builder->element_count; element++) {
        const ShapeInfo *info = &shape_info[builder->shapes[element]];
        if (duplicate[element] && info->dimension == all->dimension) {
            duplicate_count++;
            example = simplex_centre(builder->nodes, corners, info->corners);
            corners += info->corners;
            continue;
        }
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
    warn_of_duplicates(builder, duplicate_count, example);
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

// Gives the mesh its elements and the nodes that they use. Returns the mesh's number for each of
// the builder's nodes, or NO_INDEX.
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
                      InputLocation fibre_origin, Mesh *mesh) {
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
    ASSERT(mesh_is_consistent(mesh));
    note_changes(builder, all.dimension);
    return STATUS_OK;
}
