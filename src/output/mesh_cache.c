// The file has one list of numbers and one of names, in the order in which `pack` goes through the
// mesh. It is kept unrefined, so it serves any mesh.refine.
#include "output/mesh_cache.h"

#include "base/assets.h"
#include "mesh/refine.h"
#include "output/cache.h"

#include <string.h>

typedef struct {
    Arena *arena;
    double *numbers;
    Index count, next;
    char *names; // each ends its line
    bool sound;  // all that was taken from it was there, and in its range
} Package;

static void put(Package *package, double number) {
    PUSH(package->arena, package->numbers, package->count, number);
}

static void put_indices(Package *package, const Index *indices, Index count, int width) {
    for (size_t k = 0; k < (size_t)count * width; k++)
        put(package, indices[k]);
}

static void put_point(Package *package, Vec3 point) {
    for (int axis = 0; axis < LENGTH(point.x); axis++)
        put(package, point.x[axis]);
}

static void put_group(Package *package, const char *name, int tag, Index count) {
    package->names = arena_format(package->arena, "%s%s\n", package->names, name);
    put(package, tag);
    put(package, count);
}

static void pack(Package *package, const Mesh *mesh) {
    const Index sizes[] = {mesh->dimension,    mesh->node_count,    mesh->element_count,
                           mesh->region_count, mesh->surface_count, mesh->landmark_count};
    put_indices(package, sizes, LENGTH(sizes), 1);
    for (Index node = 0; node < mesh->node_count; node++)
        put_point(package, mesh->nodes[node]);
    put_indices(package, mesh->elements, mesh->element_count, mesh->dimension + 1);
    put_indices(package, mesh->tags, mesh->element_count, 1);
    for (const Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++) {
        put_group(package, r->name, r->tag, r->count);
        put_indices(package, r->elements, r->count, 1);
    }
    for (const Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++) {
        put_group(package, s->name, s->tag, s->count);
        put(package, s->corners);
        put_indices(package, s->nodes, s->count, s->corners);
    }
    for (const Landmark *l = mesh->landmarks; l < mesh->landmarks + mesh->landmark_count; l++) {
        package->names = arena_format(package->arena, "%s%s\n", package->names, l->name);
        put_point(package, l->position);
    }
}

// From 0, and below `bound`.
static Index take(Package *package, Index bound) {
    const double number = package->next < package->count ? package->numbers[package->next++] : -1;
    package->sound &= number >= 0 && number < bound;
    return package->sound ? (Index)number : 0;
}

static Index *take_indices(Arena *arena, Package *package, Index count, int width, Index bound) {
    Index *indices = NEW(arena, Index, (size_t)count * width);
    for (size_t k = 0; k < (size_t)count * width; k++)
        indices[k] = take(package, bound);
    return indices;
}

static Vec3 take_point(Package *package) {
    Vec3 point = {{0}};
    package->sound &= package->count - package->next >= LENGTH(point.x);
    for (int axis = 0; package->sound && axis < LENGTH(point.x); axis++)
        point.x[axis] = package->numbers[package->next++];
    return point;
}

static const char *take_name(Arena *arena, Package *package) {
    const int length = (int)strcspn(package->names, "\n");
    const char *name = arena_format(arena, "%.*s", length, package->names);
    package->sound &= package->names[length] == '\n';
    package->names += package->sound ? length + 1 : 0;
    return name;
}

static void unpack_groups(Arena *arena, Package *package, Mesh *mesh) {
    mesh->regions = NEW(arena, Region, mesh->region_count);
    for (Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++) {
        r->name = take_name(arena, package);
        r->tag = take(package, INT32_MAX);
        r->count = take(package, package->count);
        r->elements = take_indices(arena, package, r->count, 1, mesh->element_count);
    }
    mesh->surfaces = NEW(arena, Surface, mesh->surface_count);
    for (Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++) {
        s->name = take_name(arena, package);
        s->tag = take(package, INT32_MAX);
        s->count = take(package, package->count);
        s->corners = take(package, mesh->dimension + 1);
        package->sound &= s->corners > 0;
        s->nodes = take_indices(arena, package, s->count, s->corners, mesh->node_count);
    }
    mesh->landmarks = NEW(arena, Landmark, mesh->landmark_count);
    for (Landmark *l = mesh->landmarks; l < mesh->landmarks + mesh->landmark_count; l++)
        *l = (Landmark){take_name(arena, package), take_point(package)};
}

static bool unpack(Arena *arena, Package *package, Mesh *mesh) {
    mesh->dimension = take(package, MAX_CORNERS);
    mesh->node_count = take(package, package->count);
    mesh->element_count = take(package, package->count);
    mesh->region_count = take(package, MAX_GROUPS);
    mesh->surface_count = take(package, MAX_GROUPS);
    mesh->landmark_count = take(package, MAX_GROUPS);
    mesh->nodes = NEW(arena, Vec3, mesh->node_count);
    for (Index node = 0; node < mesh->node_count; node++)
        mesh->nodes[node] = take_point(package);
    mesh->elements =
        take_indices(arena, package, mesh->element_count, mesh->dimension + 1, mesh->node_count);
    mesh->tags = take_indices(arena, package, mesh->element_count, 1, INT32_MAX);
    unpack_groups(arena, package, mesh);
    return package->sound && mesh->dimension > 0 && package->next == package->count;
}

static bool read_mesh(Arena *arena, Store *file, Mesh *mesh) {
    double count = 0;
    if (store_read_state(file, &(State){.arrays = &(StateArray){"count", &count, 1, NULL}, 1}) ||
        !(count > 0 && count < INT32_MAX))
        return false;
    Package package = {.numbers = NEW(file->arena, double, (size_t)count),
                       .count = (Index)count,
                       .names = arena_format(file->arena, "%s", store_text(file, "names")),
                       .sound = true};
    StateArray numbers = {"numbers", package.numbers, package.count, NULL};
    return !store_read_state(file, &(State){.arrays = &numbers, 1}) &&
           unpack(arena, &package, mesh);
}

static void write_mesh(Arena *arena, const Comm *comm, const Cache *cache, const Mesh *mesh,
                       Report *report) {
    Package package = {.arena = arena, .names = arena_format(arena, "%s", "")};
    pack(&package, mesh);
    StateArray arrays[] = {{"count", &(double){package.count}, 1, NULL},
                           {"numbers", package.numbers, package.count, NULL}};
    if (cache_write(arena, comm, cache, package.names, &(State){arena, arrays, LENGTH(arrays)},
                    report))
        report_note(report, "mesh    kept in %s", cache->path);
}

// The order of the parameters does not count.
static Checksum sum_geometry(Arena *arena, const MeshSource *source) {
    Checksum sum =
        checksum_text(0, asset_find(arena_format(arena, "geometry/%s.geo", source->model))->text);
    for (int k = 0; k < source->parameter_count; k++)
        sum += checksum_bytes(checksum_text(0, source->parameters[k].name),
                              &source->parameters[k].value, sizeof(double));
    return sum;
}

Status mesh_cache_load(Arena *arena, const MeshSource *source, const char *path, Report *report,
                       Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    const Comm alone = comm_create(scratch, MPI_COMM_SELF);
    const Cache cache = {
        {"ecgsim mesh", 1}, "mesh", "mesh.cache_file", path, sum_geometry(scratch, source)};
    Store *file = NULL;
    CacheFinding finding = CACHE_ABSENT;
    TRY(cache_open(scratch, &alone, &cache, report, &file, &finding));
    *mesh = (Mesh){.path = arena_format(arena, "model %s", source->model)};
    if (finding == CACHE_FRESH && read_mesh(arena, file, mesh)) {
        report_note(report, "mesh    read from %s", path);
    } else {
        if (finding != CACHE_ABSENT)
            report_note(report, "mesh    %s is %s, so the mesh is made again", path,
                        finding == CACHE_STALE ? "for another geometry" : "damaged");
        MeshSource unrefined = *source;
        unrefined.refine = 0;
        TRY(mesh_load(arena, &unrefined, report, mesh));
        write_mesh(scratch, &alone, &cache, mesh, report);
    }
    arena_destroy(scratch);
    return mesh_refine(arena, mesh, source->refine, source->origin, report);
}
