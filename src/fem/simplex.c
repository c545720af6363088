#include "fem/simplex.h"

Simplex simplex_spanned(const Vec3 *corners, int dimension, double scale) {
    static const double factorials[] = {1, 1, 2, 6};
    // Unit vectors stand in for the edges that a line or a triangle lacks.
    Vec3 edges[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    for (int k = 0; k < dimension; k++)
        edges[k] = vec3_scale(scale, vec3_sub(corners[k + 1], corners[0]));
    const double determinant = vec3_dot(edges[0], vec3_cross(edges[1], edges[2]));
    Simplex simplex = {.volume = fabs(determinant) / factorials[dimension]};
    for (int k = 0; k < dimension; k++) {
        simplex.gradients[k + 1] =
            vec3_scale(1 / determinant, vec3_cross(edges[(k + 1) % 3], edges[(k + 2) % 3]));
        simplex.gradients[0] = vec3_sub(simplex.gradients[0], simplex.gradients[k + 1]);
    }
    return simplex;
}

Simplex simplex_of(const LocalMesh *local_mesh, Index element) {
    const Mesh *mesh = &local_mesh->mesh;
    Vec3 corners[MAX_CORNERS] = {0};
    for (int k = 0; k <= mesh->dimension; k++)
        corners[k] = mesh->nodes[mesh_element(mesh, element)[k]];
    return simplex_spanned(corners, mesh->dimension, local_mesh->scale);
}

FaceSide face_side(const LocalMesh *local_mesh, Index element, const Index *face_nodes) {
    const int dimension = local_mesh->mesh.dimension;
    const Index *nodes = mesh_element(&local_mesh->mesh, element);
    FaceSide side = {.element = element, .simplex = simplex_of(local_mesh, element)};
    int opposite = dimension * (dimension + 1) / 2;
    for (int k = 0; k < dimension; k++) {
        while (nodes[side.corners[k]] != face_nodes[k])
            side.corners[k]++;
        opposite -= side.corners[k];
    }
    const Vec3 inward = side.simplex.gradients[opposite];
    side.normal = vec3_scale(-1, vec3_unit(inward));
    side.area = dimension * side.simplex.volume * vec3_norm(inward);
    return side;
}

ElementPoint face_side_point(const FaceSide *side, int dimension, const double *face_weights) {
    ElementPoint site = {.element = side->element};
    for (int k = 0; k < dimension; k++)
        site.weights[side->corners[k]] = face_weights[k];
    return site;
}

Vec3 element_point_position(const Mesh *mesh, ElementPoint site) {
    Vec3 position = {{0}};
    for (int k = 0; k <= mesh->dimension; k++)
        position = vec3_add(position, vec3_scale(site.weights[k],
                                                 mesh->nodes[mesh_element(mesh, site.element)[k]]));
    return position;
}

double mean_edge(const LocalMesh *local_mesh, const Index *nodes, int count) {
    double sum = 0;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < a; b++)
            sum +=
                vec3_distance(local_mesh->mesh.nodes[nodes[a]], local_mesh->mesh.nodes[nodes[b]]);
    return 2 * local_mesh->scale * sum / (count * (count - 1));
}
