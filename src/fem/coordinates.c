#include "fem/coordinates.h"

MeshCoordinates mesh_coordinates_create(Arena *arena, const LocalMesh *local_mesh) {
    const Mesh *mesh = &local_mesh->mesh;
    const MeshCoordinates coordinates = {local_mesh, NEW(arena, Coordinates, mesh->node_count)};
    for (Index node = 0; node < mesh->node_count; node++)
        coordinates.nodes[node].position = mesh->nodes[node];
    return coordinates;
}

Coordinates coordinates_in_element(const MeshCoordinates *coordinates, Index element,
                                   const double *weights) {
    const Mesh *mesh = &coordinates->local_mesh->mesh;
    const Index *corners = mesh_element(mesh, element);
    Coordinates point = {0};
    for (int c = 0; c <= mesh->dimension; c++) {
        const Coordinates *corner = &coordinates->nodes[corners[c]];
        const double weight = weights ? weights[c] : 1.0 / (mesh->dimension + 1);
        point.position = vec3_add(point.position, vec3_scale(weight, corner->position));
        point.depth += weight * corner->depth;
        point.height += weight * corner->height;
        point.side += weight * corner->side;
    }
    return point;
}

Status field_at_points(const Comm *comm, const Field *field, const Coordinates *points, Index count,
                       double time, Report *report, double *values) {
    return comm_agree(comm, report, field_sample(field, points, count, time, report, values));
}

Status field_at_centroids(Arena *arena, const MeshCoordinates *coordinates, const Field *field,
                          const Index *elements, Index count, double time, Report *report,
                          double *values) {
    const Index distinct = field->varies_in_space || count == 0 ? count : 1;
    Coordinates *centroids = NEW(arena, Coordinates, distinct);
    for (Index i = 0; i < distinct; i++)
        centroids[i] = coordinates_in_element(coordinates, elements[i], NULL);
    TRY(field_at_points(&coordinates->local_mesh->comm, field, centroids, distinct, time, report,
                        values));
    for (Index i = distinct; i < count; i++)
        values[i] = values[0];
    arena_release(centroids);
    return STATUS_OK;
}
