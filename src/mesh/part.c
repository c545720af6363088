// Rank 0 checks and partitions the global mesh, and then sends each rank its local mesh in turn.
#include "mesh/part.h"

#include "mesh/body.h"
#include "mesh/partition/transfer.h"

static void transfer_groups(const Transfer *transfer, Mesh *mesh) {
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
static void transfer_local_mesh(const Transfer *transfer, LocalMesh *local_mesh) {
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
    TRANSFER_ARRAY(transfer, local_mesh->node_keys, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->in_heart, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->in_torso, mesh->node_count);
    TRANSFER_ARRAY(transfer, local_mesh->element_owners, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->element_keys, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->materials, mesh->element_count);
    TRANSFER_ARRAY(transfer, local_mesh->facets, local_mesh->facet_count);
}

static Status prepare(Arena *arena, const Mesh *mesh, const BodyPlan *plan, int ranks,
                      Report *report, Cutter **cutter) {
    int *materials, *owners;
    TRY(body_check_flat(mesh, report));
    TRY(body_choose(arena, mesh, plan, report, &materials));
    Body *body = NEW(arena, Body, 1);
    *body = body_extract(arena, mesh, materials);
    arena_release(materials);
    TRY(body_check(arena, body, plan, report));
    body_measure(body, plan, report);
    TRY(body_partition(arena, body, ranks, report, &owners));
    *cutter = cutter_create(arena, body, owners, ranks, plan->element_neighbours);
    return STATUS_OK;
}

static void share_out(Arena *arena, const Comm *comm, Cutter *cutter, LocalMesh *local_mesh) {
    if (comm->rank > 0) {
        transfer_local_mesh(&(Transfer){arena, comm->mpi_comm, 0, false}, local_mesh);
        return;
    }
    for (int rank = 1; rank < comm->size; rank++) {
        Arena *scratch = arena_create(arena);
        LocalMesh theirs = cutter_cut(scratch, cutter, rank);
        transfer_local_mesh(&(Transfer){scratch, comm->mpi_comm, rank, true}, &theirs);
        arena_destroy(scratch);
    }
    *local_mesh = cutter_cut(arena, cutter, 0);
}

Status local_mesh_create(Arena *arena, const Comm *comm, const Mesh *mesh, const BodyPlan *plan,
                         Report *report, LocalMesh *local_mesh) {
    Arena *scratch = arena_create(arena);
    Cutter *cutter = NULL;
    const Status status = comm_agree(
        comm, report,
        comm->rank == 0 ? prepare(scratch, mesh, plan, comm->size, report, &cutter) : STATUS_OK);
    if (status == STATUS_OK) {
        share_out(arena, comm, cutter, local_mesh);
        local_mesh->comm = *comm;
        local_mesh->scale = plan->scale;
    }
    arena_destroy(scratch);
    return status;
}
