// Partitions the nodes with METIS. Heart nodes and torso nodes are two constraints, each balanced
// by itself, since the heart's and the torso's solvers take turns.
#include "base/signal_guard.h"
#include "mesh/partition/global_mesh.h"
#include "mesh/versions.h"

#include <metis.h>

// With fewer nodes for each rank, METIS leaves parts empty and prints complaints.
enum { FEWEST_FOR_METIS = 32 };

const char *metis_version(Arena *arena) {
    return arena_format(arena, "METIS %d.%d.%d", METIS_VER_MAJOR, METIS_VER_MINOR,
                        METIS_VER_SUBMINOR);
}

// The fallback for small meshes. The nodes are sorted along a Hilbert curve, so equal runs of the
// heart's nodes, and of the others, are compact.
static void partition_along_curve(const GlobalMesh *global, int ranks, int *owners) {
    const GlobalIndex totals[2] = {global->summary.nodes - global->summary.heart_nodes,
                                   global->summary.heart_nodes};
    GlobalIndex passed[2] = {0, 0};
    for (Index node = 0; node < global->mesh.node_count; node++) {
        const int kind = global->in_heart[node];
        owners[node] = (int)(passed[kind]++ * ranks / totals[kind]);
    }
}

// METIS may be built with indices wider than ours.
static idx_t *for_metis(Arena *arena, Index *values, Index count) {
    idx_t *converted = NEW(arena, idx_t, count);
    for (Index i = 0; i < count; i++)
        converted[i] = values[i];
    arena_release(values);
    return converted;
}

static int partition_graph(Arena *arena, const GlobalMesh *global, int ranks, int *owners) {
    const Index count = global->mesh.node_count;
    const IndexLists edges = topology_edges(arena, &global->mesh, global->stars, false);
    idx_t *neighbours = for_metis(arena, edges.items, edges.start[count]);
    idx_t *start = for_metis(arena, edges.start, count + 1);
    idx_t nodes = count, parts = ranks, constraints = global->summary.torso_nodes > 0 ? 2 : 1, cut;
    idx_t *weights = NEW(arena, idx_t, count * constraints), *result = NEW(arena, idx_t, count);
    for (Index node = 0; node < count; node++) {
        weights[node * constraints] = global->in_heart[node];
        if (constraints == 2)
            weights[node * constraints + 1] = global->in_torso[node];
    }
    real_t imbalance[2] = {1.02F, 1.02F};
    const SignalGuard guard = signal_guard_begin();
    const int status = METIS_PartGraphKway(&nodes, &constraints, start, neighbours, weights, NULL,
                                           NULL, &parts, NULL, imbalance, NULL, &cut, result);
    signal_guard_end(&guard);
    for (Index node = 0; node < count; node++)
        owners[node] = (int)result[node];
    return status;
}

Status global_mesh_partition(Arena *arena, const GlobalMesh *global, int ranks, Report *report,
                             int **owners) {
    *owners = NEW(arena, int, global->mesh.node_count);
    const GlobalIndex fewest = (GlobalIndex)FEWEST_FOR_METIS * ranks;
    if (ranks == 1 || global->mesh.dimension == 1 || global->summary.heart_nodes < fewest ||
        (global->summary.torso_nodes > 0 && global->summary.torso_nodes < fewest)) {
        partition_along_curve(global, ranks, *owners);
        return STATUS_OK;
    }
    Arena *scratch = arena_create(arena);
    const int status = partition_graph(scratch, global, ranks, *owners);
    arena_destroy(scratch);
    if (status == METIS_ERROR_MEMORY)
        arena_exhausted(arena);
    if (status != METIS_OK)
        return FAIL(report, "METIS could not partition the mesh; try another number of ranks");
    return STATUS_OK;
}
