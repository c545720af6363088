#include "mesh/build/grid.h"

#include "base/assert.h"

// Kuhn's triangulation: each simplex of a brick is a path from the brick's lowest corner to its
// highest, one axis at a time. There is one for each order of the axes.
static const int axis_orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                      {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
static const int simplices_in_brick[] = {0, 1, 2, 6};

static void add_brick(Mesh *mesh, Index lowest, const Index strides[3]) {
    for (int s = 0; s < simplices_in_brick[mesh->dimension]; s++) {
        Index *nodes = mesh->elements + (size_t)mesh->element_count * (mesh->dimension + 1);
        nodes[0] = lowest;
        for (int k = 0; k < mesh->dimension; k++)
            nodes[k + 1] = nodes[k] + strides[axis_orders[s][k]];
        mesh->tags[mesh->element_count] = mesh->regions->tag;
        mesh->regions->elements[mesh->element_count] = mesh->element_count;
        mesh->element_count++;
    }
}

Mesh mesh_grid(Arena *arena, int dimension, Vec3 size, const int divisions[3]) {
    ASSERT(dimension >= 1 && dimension <= 3);
    Index strides[4] = {1}, elements = simplices_in_brick[dimension];
    for (int k = 0; k < dimension; k++) {
        strides[k + 1] = strides[k] * (divisions[k] + 1);
        elements *= divisions[k];
    }
    const Region heart = {1, "heart", elements, NEW(arena, Index, elements)};
    Mesh mesh = {.dimension = dimension,
                 .node_count = strides[dimension],
                 .nodes = NEW(arena, Vec3, strides[dimension]),
                 .elements = NEW(arena, Index, elements * (dimension + 1)),
                 .tags = NEW(arena, int, elements),
                 .regions = COPY(arena, Region, &heart, 1),
                 .region_count = 1};
    for (Index node = 0; node < mesh.node_count; node++) {
        bool starts_brick = true;
        for (int k = 0; k < dimension; k++) {
            const Index step = node / strides[k] % (divisions[k] + 1);
            mesh.nodes[node].x[k] = size.x[k] * step / divisions[k];
            starts_brick &= step < divisions[k];
        }
        if (starts_brick)
            add_brick(&mesh, node, strides);
    }
    return mesh;
}
