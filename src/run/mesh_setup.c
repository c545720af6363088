#include "run/mesh_setup.h"

#include "case/options.h"
#include "mesh/partition/distribute.h"
#include "output/mesh_cache.h"

#include <sys/stat.h>

static Checksum add_name(Checksum sum, const char *name) {
    return checksum_text(sum, name ? name : "");
}

// A file counts by its name, its size and the time of its last change.
static Checksum add_file(Checksum sum, const char *path) {
    struct stat status = {0};
    if (path)
        stat(path, &status);
    const long long marks[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return checksum_bytes(add_name(sum, path), marks, sizeof marks);
}

static Checksum mesh_checksum(const MeshSource *source, const LocalMeshOptions *plan) {
    Checksum sum = CHECKSUM_NUMBERS(0, source->refine, plan->scale, plan->element_neighbours);
    sum = add_file(add_file(sum, source->file), source->fibre_file);
    sum = names_checksum(add_name(add_name(sum, source->model), source->region_array), plan->heart);
    for (int k = 0; k < source->parameter_count; k++)
        sum = CHECKSUM_NUMBERS(add_name(sum, source->parameters[k].name),
                               source->parameters[k].value);
    for (int t = 0; t < plan->torso_count; t++)
        sum = names_checksum(sum, plan->torso[t]);
    return sum;
}

static Status load_mesh(Arena *arena, const Case *settings, Report *report, Mesh *mesh) {
    if (settings->mesh_cache_file)
        return mesh_cache_load(arena, &settings->mesh, settings->mesh_cache_file, report, mesh);
    return mesh_load(arena, &settings->mesh, report, mesh);
}

static Status load_and_partition(const Comm *comm, const Case *settings,
                                 const LocalMeshOptions *plan, CachedMesh *cached) {
    Arena *arena = cached->entry.arena, *scratch = arena_create(arena);
    Report *report = &cached->entry.report;
    Mesh mesh = {0};
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? load_mesh(scratch, settings, report, &mesh) : STATUS_OK));
    TRY(local_mesh_create(arena, comm, comm->rank == 0 ? &mesh : NULL, plan, report,
                          &cached->local_mesh));
    arena_destroy(scratch);
    cached->dependents = setup_cache_create(arena, comm);
    return STATUS_OK;
}

Status mesh_setup(SetupCache *cache, const Case *settings, Report *report,
                  const CachedMesh **mesh) {
    Arena *scratch = arena_create(report->arena);
    const LocalMeshOptions plan = case_body_plan(scratch, settings);
    setup_cache_begin_simulation(cache);
    CacheEntry *entry = setup_cache_get(cache, "mesh", mesh_checksum(&settings->mesh, &plan),
                                        sizeof(CachedMesh), report);
    CachedMesh *cached = (CachedMesh *)entry;
    if (!entry->filled)
        entry->status = load_and_partition(setup_cache_comm(cache), settings, &plan, cached);
    arena_destroy(scratch);
    TRY(setup_cache_use(entry, report));
    setup_cache_begin_simulation(cached->dependents);
    *mesh = cached;
    return STATUS_OK;
}
