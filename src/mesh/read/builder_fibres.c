// Assigns the rows of a fibre file to the elements of the mesh.
#include "mesh/read/builder_internal.h"
#include "mesh/read/fibre_file.h"

// A fibre has no sign, so each one is flipped to agree with the sum so far.
static Vec3 mean_direction(const Vec3 *at_nodes, const Index *nodes, int count) {
    Vec3 sum = {{0}};
    for (int k = 0; k < count; k++) {
        const Vec3 unit = vec3_unit(at_nodes[nodes[k]]);
        sum = vec3_dot(sum, unit) < 0 ? vec3_sub(sum, unit) : vec3_add(sum, unit);
    }
    return vec3_unit(sum);
}

static Index listed_elements(const MeshBuilder *builder) {
    return builder->listed_count > 0 ? builder->listed_count : builder->element_count;
}

static Vec3 *spread_to_simplices(Arena *arena, const MeshBuilder *builder, const Simplices *all,
                                 const FibreFile *file, const Vec3 *rows) {
    Vec3 *of_elements = NEW(arena, Vec3, all->counts[all->dimension]);
    const bool row_for_each_element = file->count == listed_elements(builder);
    const Index *corners = builder->corners;
    for (Index element = 0, row = 0; element < listed_elements(builder); element++) {
        const ShapeInfo *info = &shape_info[builder->shapes[element]];
        const bool is_element = info->dimension == all->dimension;
        for (int k = 0; k < all->count[element] && is_element; k++)
            of_elements[all->first[element] + k] =
                file->at_nodes ? mean_direction(rows, corners, info->corners) : rows[row];
        row += is_element || row_for_each_element;
        corners += info->corners;
    }
    return of_elements;
}

static Status check_count(const MeshBuilder *builder, int dimension, const FibreFile *file,
                          const char *path) {
    const Index nodes = builder->node_count - builder->centre_count;
    Index elements = 0;
    for (Shape shape = 0; shape < SHAPES; shape++)
        elements += shape_info[shape].dimension == dimension ? builder->shape_counts[shape] : 0;
    if (file->at_nodes ? file->count == nodes
                       : file->count == elements || file->count == listed_elements(builder))
        return STATUS_OK;
    return REFUSE(builder->report, IN_FILE(path),
                  "there are %d fibre directions, but '%s' has %d %s; name the fibre file that was "
                  "made for this mesh, and check that it is not cut off",
                  file->count, builder->path, file->at_nodes ? nodes : elements,
                  file->at_nodes ? "nodes" : "elements");
}

Status builder_read_fibres(Arena *arena, const MeshBuilder *builder, const Simplices *simplices,
                           const char *path, InputLocation named_at, Mesh *mesh) {
    FibreFile file;
    TRY(fibre_file_read(builder->arena, path, named_at, mesh->dimension, builder->report, &file));
    TRY(check_count(builder, mesh->dimension, &file, path));
    mesh->fibres = spread_to_simplices(arena, builder, simplices, &file, file.fibres);
    mesh->sheets =
        file.sheets ? spread_to_simplices(arena, builder, simplices, &file, file.sheets) : NULL;
    return STATUS_OK;
}
