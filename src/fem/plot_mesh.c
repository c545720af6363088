#include "fem/plot_mesh.h"

#include "fem/subdivision.h"
#include "mesh/simplex.h"

#include <string.h>

static void list_points(Arena *arena, PlotMesh *plot) {
    const FunctionSpace *space = plot->nodal->space;
    const LocalMesh *local_mesh = space->local_mesh;
    const Index first = local_mesh->owned_nodes;
    const int size = space->basis->size;
    plot->point_count = first + space->layout->owned;
    plot->points = NEW(arena, Vec3, plot->point_count);
    plot->point_keys = NEW(arena, GlobalIndex, plot->point_count);
    memcpy(plot->points, local_mesh->mesh.nodes, first * sizeof(Vec3));
    memcpy(plot->point_keys, local_mesh->global_node_numbers, first * sizeof(GlobalIndex));
    for (Index i = 0; i < space->layout->owned; i++) {
        ElementPoint point = {.element = space->elements[i / size]};
        basis_node(plot->nodal->basis, i % size, point.weights);
        plot->points[first + i] = element_point_position(&local_mesh->mesh, point);
        plot->point_keys[first + i] = local_mesh->global.nodes + space->layout->keys[i];
    }
}

// Appends the parts of a heart element, or a torso element as it is, with a positive orientation.
static void add_element(PlotMesh *plot, const ElementSubdivision *parts, Index element,
                        Index parent) {
    const FunctionSpace *space = plot->nodal->space;
    const LocalMesh *local_mesh = space->local_mesh;
    const int corners = local_mesh->mesh.dimension + 1;
    const Index *nodes = mesh_element(&local_mesh->mesh, element);
    const bool inverted = simplex_signed_measure(local_mesh->mesh.nodes, nodes, corners) < 0;
    const bool cut = space_has(space, element);
    for (int part = 0; part < (cut ? parts->count : 1); part++) {
        GlobalIndex *keys = plot->elements + (size_t)plot->element_count * corners;
        for (int k = 0; k < corners; k++) {
            const int corner = inverted && k < 2 ? 1 - k : k;
            keys[k] = cut ? local_mesh->global.nodes +
                                space->layout
                                    ->keys[space_dofs(space, element)[parts->nodes[part][corner]]]
                          : local_mesh->global_node_numbers[nodes[corner]];
        }
        plot->parents[plot->element_count++] = parent;
    }
}

static void list_elements(Arena *arena, PlotMesh *plot) {
    const FunctionSpace *space = plot->nodal->space;
    const LocalMesh *local_mesh = space->local_mesh;
    const ElementSubdivision parts = element_subdivision(plot->nodal->basis);
    const size_t most = (size_t)space->element_count * parts.count + local_mesh->mesh.element_count;
    plot->elements = NEW(arena, GlobalIndex, most * (local_mesh->mesh.dimension + 1));
    plot->parents = NEW(arena, Index, most);
    for (Index element = 0, owned = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->element_owners[element] == local_mesh->comm.rank)
            add_element(plot, &parts, element, owned++);
}

PlotMesh plot_mesh_create(Arena *arena, const NodalValues *nodal) {
    const FunctionSpace *space = nodal->space;
    PlotMesh plot = {.nodal = nodal};
    if (space->continuous)
        return plot;
    list_points(arena, &plot);
    list_elements(arena, &plot);
    plot.with_ghosts = vector_create(arena, space->layout);
    plot.counts = NEW(arena, double, space->local_mesh->owned_nodes);
    return plot;
}

// No drawn element uses the mesh's nodes inside a discontinuous heart, but they count in a viewer's
// range and in a profile. Each gets the mean of the elements that meet there.
static void average_at_inner_nodes(const PlotMesh *plot, const double *values, double *at_nodes) {
    const FunctionSpace *space = plot->nodal->space;
    const Basis *basis = plot->nodal->basis;
    const LocalMesh *local_mesh = space->local_mesh;
    vector_copy(space->layout, values, plot->with_ghosts);
    layout_update_ghosts(space->layout, plot->with_ghosts);
    memset(plot->counts, 0, local_mesh->owned_nodes * sizeof(double));
    for (Index i = 0; i < space->layout->local; i++)
        for (int k = 0; k <= basis->dimension; k++) {
            const Index node = mesh_element(&local_mesh->mesh, space->elements[i / basis->size])[k];
            if (basis->powers[i % basis->size][k] == basis->degree &&
                node < local_mesh->owned_nodes && !local_mesh->in_torso[node])
                at_nodes[node] =
                    (plot->counts[node]++ > 0 ? at_nodes[node] : 0) + plot->with_ghosts[i];
        }
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (plot->counts[node] > 0)
            at_nodes[node] /= plot->counts[node];
}

void plot_mesh_fill(const PlotMesh *plot, const double *values, double *at_points) {
    const FunctionSpace *space = plot->nodal->space;
    if (!space->continuous)
        average_at_inner_nodes(plot, values, at_points);
    vector_copy(space->layout, values,
                at_points + (space->continuous ? 0 : space->local_mesh->owned_nodes));
}
