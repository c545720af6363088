#include "fem/nodes.h"

#include "fem/simplex.h"

VectorLayout *nodes_layout(Arena *arena, const LocalMesh *local_mesh) {
    return layout_create(arena, &local_mesh->comm, local_mesh->mesh.node_count,
                         local_mesh->global_node_numbers, local_mesh->node_owners);
}

double *nodes_filled(Arena *arena, const LocalMesh *local_mesh, double value) {
    double *values = NEW(arena, double, local_mesh->mesh.node_count);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++)
        values[node] = value;
    return values;
}

bool nodes_share_flags(Arena *arena, const VectorLayout *layout, bool *flags) {
    double *values = vector_create(arena, layout);
    for (Index node = 0; node < layout->owned; node++)
        values[node] = flags[node];
    layout_update_ghosts(layout, values);
    bool any = false;
    for (Index node = 0; node < layout->local; node++) {
        flags[node] = values[node] != 0;
        any |= flags[node];
    }
    arena_release(values);
    return comm_any(&layout->comm, any);
}

// Scores are compared in single precision, so that round-off does not break the ties of a
// symmetric mesh. The keys do.
Vec3 nodes_best(const LocalMesh *local_mesh, const double *scores) {
    double least = INFINITY, key = INFINITY;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        least = fmin(least, scores[node]);
    least = comm_min(&local_mesh->comm, least);
    Vec3 position = {{0}};
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if ((float)scores[node] == (float)least &&
            (double)local_mesh->global_node_numbers[node] < key) {
            key = (double)local_mesh->global_node_numbers[node];
            position = local_mesh->mesh.nodes[node];
        }
    comm_broadcast(&local_mesh->comm, comm_rank_of_min(&local_mesh->comm, key), &position,
                   sizeof position);
    return position;
}

Vec3 *nodes_gradient(Arena *arena, const LocalMesh *local_mesh, const VectorLayout *layout,
                     const double *values) {
    const Mesh *mesh = &local_mesh->mesh;
    Centroid *means = NEW(arena, Centroid, mesh->node_count);
    for (Index element = 0; element < mesh->element_count; element++) {
        const Index *nodes = mesh_element(mesh, element);
        bool known = local_mesh->materials[element] == MATERIAL_HEART;
        for (int c = 0; c <= mesh->dimension; c++)
            known = known && isfinite(values[nodes[c]]);
        if (!known)
            continue;
        const Simplex simplex = simplex_of(local_mesh, element);
        Vec3 gradient = {{0}};
        for (int c = 0; c <= mesh->dimension; c++)
            gradient = vec3_add(gradient, vec3_scale(values[nodes[c]], simplex.gradients[c]));
        for (int c = 0; c <= mesh->dimension; c++)
            centroid_add(&means[nodes[c]], simplex.volume, gradient);
    }
    Vec3 *gradients = NEW(arena, Vec3, mesh->node_count);
    double *component = vector_create(arena, layout);
    for (int d = 0; d < 3; d++) {
        for (Index node = 0; node < layout->owned; node++)
            component[node] =
                means[node].weight > 0 ? means[node].sum.x[d] / means[node].weight : NAN;
        layout_update_ghosts(layout, component);
        for (Index node = 0; node < layout->local; node++)
            gradients[node].x[d] = component[node];
    }
    arena_release(component);
    arena_release(means);
    return gradients;
}

Vec3 centroid_finish(const Comm *comm, Centroid centroid) {
    comm_sum_array(comm, centroid.sum.x, 3);
    const double weight = comm_sum(comm, centroid.weight);
    return vec3_scale(weight > 0 ? 1 / weight : 0, centroid.sum);
}
