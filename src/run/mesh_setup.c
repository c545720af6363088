#include "run/mesh_setup.h"

#include "output/mesh_cache.h"

#include <sys/stat.h>

struct Workshop {
    Arena *arena;
    Comm comm;
    Stock stock;
    bool stocked;
    Checksum order;  // of all that the part was made from
    Report warnings; // that making it gave, for each case that uses it
};

Workshop *workshop_create(Arena *arena, const Comm *comm) {
    Workshop *workshop = NEW(arena, Workshop, 1);
    workshop->arena = arena;
    workshop->comm = *comm;
    return workshop;
}

static Checksum add_name(Checksum sum, const char *name) {
    return checksum_text(sum, name ? name : "");
}

static Checksum add_file(Checksum sum, const char *path) {
    struct stat status = {0};
    if (path)
        stat(path, &status);
    const long long marks[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return checksum_bytes(add_name(sum, path), marks, sizeof marks);
}

static Checksum add_names(Checksum sum, Names names) {
    for (int k = 0; k < names.count; k++)
        sum = add_name(sum, names.names[k]);
    return add_name(sum, NULL);
}

static Checksum describe_order(const MeshSource *source, const BodyPlan *plan) {
    const double numbers[] = {source->refine, plan->scale, plan->element_neighbours};
    Checksum sum = checksum_bytes(0, numbers, sizeof numbers);
    sum = add_file(add_file(sum, source->file), source->fibre_file);
    sum = add_names(add_name(add_name(sum, source->model), source->region_array), plan->heart);
    for (int k = 0; k < source->parameter_count; k++)
        sum = checksum_bytes(add_name(sum, source->parameters[k].name),
                             &source->parameters[k].value, sizeof(double));
    for (int t = 0; t < plan->torso_count; t++)
        sum = add_names(sum, plan->torso[t]);
    return sum;
}

static BodyPlan plan_body(Arena *arena, const Case *settings) {
    Names *torso = NEW(arena, Names, settings->torso_count);
    for (int t = 0; t < settings->torso_count; t++)
        torso[t] = settings->torsos[t].regions;
    return (BodyPlan){.heart = settings->heart.regions,
                      .torso = torso,
                      .torso_count = settings->torso_count,
                      .scale = settings->mesh_scale,
                      .scale_origin = settings->mesh_scale_origin,
                      .element_neighbours = settings->space.method == SPACE_DISCONTINUOUS};
}

static Status load_mesh(Arena *arena, const Case *settings, Report *report, Mesh *mesh) {
    const MeshSource *source = &settings->mesh;
    if (settings->mesh_cache_file && source->model && !source->fibre_file)
        return mesh_cache_load(arena, source, settings->mesh_cache_file, report, mesh);
    return mesh_load(arena, source, report, mesh);
}

static Status restock(Workshop *workshop, const Case *settings, const BodyPlan *plan) {
    const Comm *comm = &workshop->comm;
    Stock *stock = &workshop->stock;
    Report *report = &workshop->warnings;
    if (stock->arena)
        arena_destroy(stock->arena);
    Arena *arena = arena_create(workshop->arena), *scratch = arena_create(arena);
    *stock =
        (Stock){.arena = arena, .inverses = inverses_create(arena), .lead_fields.arena = arena};
    *report = (Report){.arena = arena, .notes = report->notes};
    Mesh mesh = {0};
    TRY(comm_agree(comm, report,
                   comm->rank == 0 ? load_mesh(scratch, settings, report, &mesh) : STATUS_OK));
    TRY(local_mesh_create(arena, comm, comm->rank == 0 ? &mesh : NULL, plan, report,
                          &stock->local_mesh));
    arena_destroy(scratch);
    return STATUS_OK;
}

Status workshop_stock(Workshop *workshop, const Case *settings, Report *report, Stock **stock) {
    Arena *scratch = arena_create(workshop->arena);
    const BodyPlan plan = plan_body(scratch, settings);
    const Checksum order = describe_order(&settings->mesh, &plan);
    Status status = STATUS_OK;
    if (comm_any(&workshop->comm, !workshop->stocked || order != workshop->order)) {
        workshop->stocked = false;
        workshop->warnings.notes = report->notes;
        status = restock(workshop, settings, &plan);
        workshop->stocked = status == STATUS_OK;
        workshop->order = order;
    }
    arena_destroy(scratch);
    for (int k = 0; k < workshop->warnings.warning_count; k++)
        report_warning(report, NOWHERE, "%s", workshop->warnings.warnings[k]);
    if (status != STATUS_OK)
        report_error(report, NOWHERE, "%s", workshop->warnings.error);
    inverses_prune(workshop->stock.inverses);
    *stock = &workshop->stock;
    return status;
}
