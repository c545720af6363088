// From the rows of a fibre file to the cells of the mesh.
#include "mesh/read/fibre_file.h"
#include "mesh/read/builder_internal.h"

// A fibre is the same as its opposite, so each is turned to agree with the sum so far.
static Vec3 mean_direction(const Vec3 *at_nodes, const Index *nodes, int count) {
    Vec3 sum = {{0}};
    for (int k = 0; k < count; k++) {
        const Vec3 unit = vec3_unit(at_nodes[nodes[k]]);
        sum = vec3_dot(sum, unit) < 0 ? vec3_sub(sum, unit) : vec3_add(sum, unit);
    }
    return vec3_unit(sum);
}

static Index listed_elements(const RawMesh *raw) {
    return raw->listed_count > 0 ? raw->listed_count : raw->element_count;
}

static Vec3 *spread(Arena *arena, const RawMesh *raw, const Simplices *all, const Directions *file,
                    const Vec3 *rows) {
    Vec3 *of_elements = NEW(arena, Vec3, all->counts[all->dimension]);
    const bool row_for_each_element = file->count == listed_elements(raw);
    const Index *corners = raw->corners;
    for (Index element = 0, row = 0; element < listed_elements(raw); element++) {
        const ShapeFacts *facts = &shape_facts[raw->shapes[element]];
        const bool is_element = facts->dimension == all->dimension;
        for (int k = 0; k < all->count[element] && is_element; k++)
            of_elements[all->first[element] + k] =
                file->at_nodes ? mean_direction(rows, corners, facts->corners) : rows[row];
        row += is_element || row_for_each_element;
        corners += facts->corners;
    }
    return of_elements;
}

static Status check_count(const RawMesh *raw, int dimension, const Directions *file,
                          const char *path) {
    const Index nodes = raw->node_count - raw->centre_count;
    Index elements = 0;
    for (Shape shape = 0; shape < SHAPES; shape++)
        elements += shape_facts[shape].dimension == dimension ? raw->shape_counts[shape] : 0;
    if (file->at_nodes ? file->count == nodes
                       : file->count == elements || file->count == listed_elements(raw))
        return STATUS_OK;
    return REFUSE(raw->report, IN_FILE(path),
                  "there are %d fibre directions, but '%s' has %d %s; name the fibre file that was "
                  "made for this mesh, and check that it is not cut off",
                  file->count, raw->path, file->at_nodes ? nodes : elements,
                  file->at_nodes ? "nodes" : "elements");
}

Status raw_read_fibres(Arena *arena, const RawMesh *raw, const Simplices *simplices,
                       const char *path, Origin named_at, Mesh *mesh) {
    Directions file;
    TRY(directions_read(raw->arena, path, named_at, mesh->dimension, raw->report, &file));
    TRY(check_count(raw, mesh->dimension, &file, path));
    mesh->fibres = spread(arena, raw, simplices, &file, file.fibres);
    mesh->sheets = file.sheets ? spread(arena, raw, simplices, &file, file.sheets) : NULL;
    return STATUS_OK;
}
