#include "fem/find.h"

#include "mesh/locate.h"

#include <string.h>

// Gives the point to the rank with the least `score`, and tells all ranks how far away it is.
static LocatedPoint choose_rank(const LocalMesh *local_mesh, ElementPoint site, double distance,
                                double score) {
    const int rank = comm_rank_of_min(&local_mesh->comm, score);
    LocatedPoint found = {rank == local_mesh->comm.rank && isfinite(score), site, distance, 0};
    if (found.here)
        found.edge = mean_edge(local_mesh, mesh_element(&local_mesh->mesh, site.element),
                               local_mesh->mesh.dimension + 1) /
                     local_mesh->scale;
    double shared[2] = {found.distance, found.edge};
    comm_broadcast(&local_mesh->comm, rank, shared, sizeof shared);
    found.distance = shared[0];
    found.edge = shared[1];
    return found;
}

static bool contains(const LocalMesh *local_mesh, Vec3 point, ElementPoint *site) {
    const Mesh *mesh = &local_mesh->mesh;
    const Simplex simplex = simplex_of(local_mesh, site->element);
    const Vec3 offset = vec3_scale(
        local_mesh->scale, vec3_sub(point, mesh->nodes[mesh_element(mesh, site->element)[0]]));
    for (int k = 0; k <= mesh->dimension; k++) {
        site->weights[k] = (k == 0) + vec3_dot(simplex.gradients[k], offset);
        if (site->weights[k] < -1e-9)
            return false;
    }
    return true;
}

// A discontinuous function has several values on a face. So that any number of ranks reads the same
// one, the point goes to the element with the least key among those that contain it.
static LocatedPoint first_container(const FunctionSpace *space, LocatedPoint found) {
    const LocalMesh *local_mesh = space->local_mesh;
    Vec3 point = found.here ? element_point_position(&local_mesh->mesh, found.site) : (Vec3){{0}};
    comm_sum_array(&local_mesh->comm, point.x, 3);
    double key = found.here ? (double)local_mesh->global.elements : INFINITY;
    for (Index slot = 0; slot < space->layout->owned / space->basis->size; slot++) {
        ElementPoint site = {.element = space->elements[slot]};
        if ((double)local_mesh->global_element_numbers[site.element] < key &&
            contains(local_mesh, point, &site)) {
            key = (double)local_mesh->global_element_numbers[site.element];
            found.site = site;
        }
    }
    return choose_rank(local_mesh, found.site, found.distance, key);
}

LocatedPoint *find_in_space(Arena *arena, const FunctionSpace *space, const Vec3 *points,
                            int count) {
    const Mesh *mesh = &space->local_mesh->mesh;
    const int corners = mesh->dimension + 1;
    LocatedPoint *found = NEW(arena, LocatedPoint, count);
    if (count == 0)
        return found;
    Arena *scratch = arena_create(arena);
    Index *nodes = NEW(scratch, Index, (size_t)space->element_count * corners);
    for (size_t slot = 0; slot < (size_t)space->element_count; slot++)
        memcpy(nodes + slot * corners, mesh_element(mesh, space->elements[slot]),
               corners * sizeof(Index));
    const Locator *locator =
        locator_create(scratch, mesh->nodes, nodes, corners, space->element_count);
    for (int p = 0; p < count; p++) {
        const Location location = locator_find(locator, points[p]);
        ElementPoint site = {
            .element = location.simplex == NO_INDEX ? NO_INDEX : space->elements[location.simplex]};
        memcpy(site.weights, location.weights, corners * sizeof(double));
        found[p] = choose_rank(space->local_mesh, site, location.distance, location.distance);
        if (!space->continuous)
            found[p] = first_container(space, found[p]);
    }
    arena_destroy(scratch);
    return found;
}

LocatedPoint *find_on_skin(Arena *arena, const LocalMesh *local_mesh, const Vec3 *points,
                           int count) {
    const int corners = local_mesh->mesh.dimension;
    LocatedPoint *found = NEW(arena, LocatedPoint, count);
    Arena *scratch = arena_create(arena);
    Index *nodes = NEW(scratch, Index, (size_t)local_mesh->facet_count * corners);
    Index *elements = NEW(scratch, Index, local_mesh->facet_count), skin_count = 0;
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        if (facet->heart_element == NO_INDEX) {
            memcpy(nodes + (size_t)skin_count * corners, facet->nodes, corners * sizeof(Index));
            elements[skin_count++] = facet->torso_element;
        }
    const Locator *locator =
        locator_create(scratch, local_mesh->mesh.nodes, nodes, corners, skin_count);
    for (int p = 0; p < count; p++) {
        const Location location = locator_find(locator, points[p]);
        ElementPoint site = {.element = NO_INDEX};
        if (location.simplex != NO_INDEX) {
            const FaceSide side = face_side(local_mesh, elements[location.simplex],
                                            nodes + (size_t)location.simplex * corners);
            site = face_side_point(&side, corners, location.weights);
        }
        found[p] = choose_rank(local_mesh, site, location.distance, location.distance);
    }
    arena_destroy(scratch);
    return found;
}

Vec3 find_nearest_node(const LocalMesh *local_mesh, Vec3 point, bool *marked) {
    const Comm *comm = &local_mesh->comm;
    Index best = NO_INDEX;
    double least = INFINITY;
    for (Index node = 0; node < local_mesh->owned_nodes; node++) {
        const double distance = vec3_distance(local_mesh->mesh.nodes[node], point);
        if (best == NO_INDEX || distance < least ||
            (distance == least &&
             local_mesh->global_node_numbers[node] < local_mesh->global_node_numbers[best])) {
            best = node;
            least = distance;
        }
    }
    const bool nearest = comm_min(comm, least) == least && best != NO_INDEX;
    const int rank =
        comm_rank_of_min(comm, nearest ? (double)local_mesh->global_node_numbers[best] : INFINITY);
    Vec3 position = point;
    if (rank == comm->rank && nearest) {
        marked[best] = true;
        position = local_mesh->mesh.nodes[best];
    }
    comm_broadcast(comm, rank, &position, sizeof position);
    return position;
}

Status point_check_dimension(const Mesh *mesh, const PointOption *point, Report *report) {
    bool fits = point->coordinates == 0 || point->coordinates >= mesh->dimension;
    for (int axis = mesh->dimension; axis < LENGTH(point->position.x); axis++)
        fits &= point->position.x[axis] == 0;
    if (fits)
        return STATUS_OK;
    return REFUSE(report, point->origin,
                  "this point has %d coordinates, and the mesh has %d dimensions; give %d",
                  point->coordinates, mesh->dimension, mesh->dimension);
}
