// Solves the eikonal equation grad T . C grad T = 1 for the arrival time T, where C is the tensor
// of squared velocities. The method is fast marching (Sethian 1996, PNAS 93, 1591-1595): nodes are
// accepted in the order of their times, and each updates its neighbours.
//
// Here a node can be accepted more than once. Under anisotropy its time may depend on a later node,
// and another rank may find an earlier arrival. The result is the fixed point of the local updates,
// whatever their order, and so it is the same on any number of ranks.
#include "fem/fast_marching.h"

#include "base/index_heap.h"
#include "fem/nodes.h"

// A node is accepted again if its time falls by more than this fraction of the time along an edge.
static const double TOLERANCE = 1e-8;
// The ranks march this many edges ahead before they exchange their times.
static const double STRIDE = 2;

EikonalMedium eikonal_medium_create(Arena *arena, const LocalMesh *local_mesh,
                                    const VectorLayout *layout) {
    return (EikonalMedium){.arena = arena, .local_mesh = local_mesh, .layout = layout};
}

// The corners are given in coordinates in which the front has unit speed.
static void add_element(EikonalMedium *medium, const Index *nodes, const Vec3 *points,
                        int corners) {
    EikonalElement element = {.corners = corners};
    for (int a = 0; a < corners; a++) {
        element.nodes[a] = nodes[a];
        for (int b = 0; b < a; b++) {
            const Vec3 edge = vec3_sub(points[a], points[b]);
            element.squares[eikonal_edge(a, b)] = vec3_dot(edge, edge);
        }
    }
    PUSH(medium->arena, medium->elements, medium->count, element);
    medium->starts = NULL;
}

void eikonal_medium_add_isotropic(EikonalMedium *medium, const Index *nodes, int corners,
                                  double speed) {
    Vec3 points[MAX_CORNERS];
    for (int c = 0; c < corners; c++)
        points[c] =
            vec3_scale(medium->local_mesh->scale / speed, medium->local_mesh->mesh.nodes[nodes[c]]);
    add_element(medium, nodes, points, corners);
}

void eikonal_medium_add_anisotropic(EikonalMedium *medium, Index element, const Vec3 axes[3],
                                    const double speeds[3]) {
    const Mesh *mesh = &medium->local_mesh->mesh;
    const Index *nodes = mesh_element(mesh, element);
    Vec3 points[MAX_CORNERS];
    for (int axis = 0; axis < 3; axis++) {
        const Vec3 slowness = vec3_scale(medium->local_mesh->scale / speeds[axis], axes[axis]);
        for (int c = 0; c <= mesh->dimension; c++)
            points[c].x[axis] = vec3_dot(slowness, mesh->nodes[nodes[c]]);
    }
    add_element(medium, nodes, points, mesh->dimension + 1);
}

EikonalMedium eikonal_medium_of_distance(Arena *arena, const LocalMesh *local_mesh,
                                         const VectorLayout *layout) {
    EikonalMedium medium = eikonal_medium_create(arena, local_mesh, layout);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART)
            eikonal_medium_add_isotropic(&medium, mesh_element(&local_mesh->mesh, element),
                                         local_mesh->mesh.dimension + 1, 1);
    return medium;
}

static void list_elements_by_node(EikonalMedium *medium) {
    Index *starts = NEW(medium->arena, Index, medium->layout->local + 2);
    for (Index p = 0; p < medium->count; p++)
        for (int c = 0; c < medium->elements[p].corners; c++)
            starts[medium->elements[p].nodes[c] + 2]++;
    for (Index node = 0; node < medium->layout->local; node++)
        starts[node + 2] += starts[node + 1];
    medium->around = NEW(medium->arena, Index, starts[medium->layout->local + 1]);
    for (Index p = 0; p < medium->count; p++)
        for (int c = 0; c < medium->elements[p].corners; c++)
            medium->around[starts[medium->elements[p].nodes[c] + 1]++] = p;
    medium->starts = starts;
}

static double mean_edge_time(const EikonalMedium *medium) {
    double sums[2] = {0, medium->count};
    for (Index p = 0; p < medium->count; p++)
        sums[0] += sqrt(medium->elements[p].squares[0]);
    comm_sum_array(&medium->layout->comm, sums, 2);
    return sums[1] > 0 ? sums[0] / sums[1] : 1;
}

typedef struct {
    const EikonalMedium *medium;
    IndexHeap queue;
    double *times;
    double *accepted; // the time of each node when it was last accepted
    double tolerance;
} MarchingState;

static void spread_through(MarchingState *march, const EikonalElement *element, Index node) {
    double accepted[MAX_CORNERS], earliest = INFINITY;
    int from = 0;
    for (int c = 0; c < element->corners; c++) {
        accepted[c] = march->accepted[element->nodes[c]];
        earliest = accepted[c] < earliest ? accepted[c] : earliest;
        from = element->nodes[c] == node ? c : from;
    }
    for (int to = 0; to < element->corners; to++) {
        const Index target = element->nodes[to];
        if (to == from || target >= march->medium->layout->owned ||
            march->times[target] <= earliest)
            continue;
        const double arrival = eikonal_element_update(element, accepted, from, to);
        if (arrival < march->times[target] - march->tolerance) {
            march->times[target] = arrival;
            index_heap_push(&march->queue, target);
        }
    }
}

static void march_until(MarchingState *march, double horizon) {
    const EikonalMedium *medium = march->medium;
    while (index_heap_least(&march->queue) <= horizon) {
        const Index node = index_heap_pop(&march->queue);
        march->accepted[node] = march->times[node];
        for (Index k = medium->starts[node]; k < medium->starts[node + 1]; k++)
            spread_through(march, &medium->elements[medium->around[k]], node);
    }
}

// The heap is ordered by `times`, so they may change only one at a time. Hence the separate buffer.
static void exchange(MarchingState *march, double *received) {
    const VectorLayout *layout = march->medium->layout;
    for (int n = 0; n < layout->neighbour_count; n++)
        for (Index k = 0; k < layout->neighbours[n].send_count; k++)
            received[layout->neighbours[n].send[k]] = march->times[layout->neighbours[n].send[k]];
    layout_update_ghosts(layout, received);
    for (Index ghost = layout->owned; ghost < layout->local; ghost++)
        if (received[ghost] < march->times[ghost]) {
            march->times[ghost] = received[ghost];
            index_heap_push(&march->queue, ghost);
        }
}

void eikonal_solve(EikonalMedium *medium, double limit, double *times) {
    const VectorLayout *layout = medium->layout;
    if (!medium->starts)
        list_elements_by_node(medium);
    Arena *scratch = arena_create(medium->arena);
    const double edge = mean_edge_time(medium);
    MarchingState march = {medium, index_heap_create(scratch, times, layout->local), times,
                           nodes_filled(scratch, medium->local_mesh, INFINITY), TOLERANCE * edge};
    for (Index node = 0; node < layout->local; node++) {
        if (node >= layout->owned)
            times[node] = INFINITY;
        if (times[node] < INFINITY)
            index_heap_push(&march.queue, node);
    }
    double *received = vector_create(scratch, layout);
    for (;;) {
        exchange(&march, received);
        const double front = comm_min(&layout->comm, index_heap_least(&march.queue));
        // Nodes a little past the limit can still lower the times before it.
        if (front == INFINITY || front > limit + STRIDE * edge)
            break;
        march_until(&march, front + STRIDE * edge);
    }
    arena_destroy(scratch);
}
