// Rank 0 checks and partitions the global mesh, and then sends each rank its local mesh in turn.
#include "mesh/partition/distribute.h"

#include "mesh/partition/global_mesh.h"
#include "mesh/partition/transfer.h"

static void transfer_groups(const MeshTransfer *transfer, Mesh *mesh) {
    TRANSFER_ARRAY(transfer, mesh->regions, mesh->region_count);
    for (int i = 0; i < mesh->region_count; i++) {
        Region *region = &mesh->regions[i];
        region->name = transfer_text(transfer, region->name);
        TRANSFER_ARRAY(transfer, region->elements, region->count);
    }
    TRANSFER_ARRAY(transfer, mesh->surfaces, mesh->surface_count);
    for (int i = 0; i < mesh->surface_count; i++) {
        Surface *surface = &mesh->surfaces[i];
        surface->name = transfer_text(transfer, surface->name);
        TRANSFER_ARRAY(transfer, surface->nodes, surface->count * surface->corners);
    }
    TRANSFER_ARRAY(transfer, mesh->landmarks, mesh->landmark_count);
    for (int i = 0; i < mesh->landmark_count; i++)
        mesh->landmarks[i].name = transfer_text(transfer, mesh->landmarks[i].name);
}

// The struct is sent first, since it has the counts. The receiver then replaces each pointer in it.
static void transfer_local_mesh(const MeshTransfer *transfer, LocalMesh *local_mesh) {
    transfer_bytes(transfer, local_mesh, sizeof *local_mesh);
    Mesh *mesh = &local_mesh->mesh;
    mesh->path = transfer_text(transfer, mesh->path);
    TRANSFER_ARRAY(transfer, mesh->nodes, mesh->node_count);
    TRANSFER_ARRAY(transfer, mesh->elements, mesh->element_count * (mesh->dimension + 1));
    TRANSFER_ARRAY(transfer, mesh->tags, mesh->element_count);
    TRANSFER_ARRAY(transfer, mesh->fibres, mesh->element_count);
    TRANSFER_ARRAY(transfer, mesh->sheets, mesh->element_count);
    transfer_groups(transfer, mesh);
    TRANSFER_ARRAY(transfer, local_mesh->node_owners, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->global_node_numbers, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->in_heart, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->in_torso, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->element_owners, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->global_element_numbers, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->materials, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->facets, local_mesh->facet_count);
}

static Status prepare(Arena *arena, const Mesh *mesh, const LocalMeshOptions *options, int ranks,
                      Report *report, MeshSplitter **splitter) {
    int *materials, *owners;
    TRY(global_mesh_check_flat(mesh, report));
    TRY(global_mesh_assign_materials(arena, mesh, options, report, &materials));
    GlobalMesh *global = NEW(arena, GlobalMesh, 1);
    *global = global_mesh_extract(arena, mesh, materials);
    arena_release(materials);
    TRY(global_mesh_check(arena, global, options, report));
    global_mesh_summarise(global, options, report);
    TRY(global_mesh_partition(arena, global, ranks, report, &owners));
    *splitter = splitter_create(arena, global, owners, ranks, options->element_neighbours);
    return STATUS_OK;
}

static void send_local_meshes(Arena *arena, const Comm *comm, MeshSplitter *splitter,
                              LocalMesh *local_mesh) {
    if (comm->rank > 0) {
        transfer_local_mesh(&(MeshTransfer){arena, comm->mpi_comm, 0, false}, local_mesh);
        return;
    }
    for (int rank = 1; rank < comm->size; rank++) {
        Arena *scratch = arena_create(arena);
        LocalMesh theirs = splitter_extract(scratch, splitter, rank);
        transfer_local_mesh(&(MeshTransfer){scratch, comm->mpi_comm, rank, true}, &theirs);
        arena_destroy(scratch);
    }
    *local_mesh = splitter_extract(arena, splitter, 0);
}

Status local_mesh_create(Arena *arena, const Comm *comm, const Mesh *mesh,
                         const LocalMeshOptions *options, Report *report, LocalMesh *local_mesh) {
    Arena *scratch = arena_create(arena);
    MeshSplitter *splitter = NULL;
    const Status status =
        comm_agree(comm, report,
                   comm->rank == 0 ? prepare(scratch, mesh, options, comm->size, report, &splitter)
                                   : STATUS_OK);
    if (status == STATUS_OK) {
        send_local_meshes(arena, comm, splitter, local_mesh);
        local_mesh->comm = *comm;
        local_mesh->scale = options->scale;
    }
    arena_destroy(scratch);
    return status;
}
