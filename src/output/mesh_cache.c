// The file has one list of numbers and one of names, in the order in which `pack` goes through the
// mesh. The mesh is stored unrefined, so that it serves any mesh.refine.
#include "output/mesh_cache.h"

#include "base/assets.h"
#include "mesh/refine.h"
#include "output/cache_file.h"

#include <string.h>

typedef struct {
    Arena *arena;
    double *numbers;
    Index count, next;
    char *names; // one on each line
    bool valid;  // all that was read so far was present and in range
} PackedMesh;

static void put(PackedMesh *packed, double number) {
    PUSH(packed->arena, packed->numbers, packed->count, number);
}

static void put_indices(PackedMesh *packed, const Index *indices, Index count, int width) {
    for (size_t k = 0; k < (size_t)count * width; k++)
        put(packed, indices[k]);
}

static void put_point(PackedMesh *packed, Vec3 point) {
    for (int axis = 0; axis < LENGTH(point.x); axis++)
        put(packed, point.x[axis]);
}

static void put_group(PackedMesh *packed, const char *name, int tag, Index count) {
    packed->names = arena_format(packed->arena, "%s%s\n", packed->names, name);
    put(packed, tag);
    put(packed, count);
}

static void pack(PackedMesh *packed, const Mesh *mesh) {
    const Index sizes[] = {mesh->dimension,    mesh->node_count,    mesh->element_count,
                           mesh->region_count, mesh->surface_count, mesh->landmark_count};
    put_indices(packed, sizes, LENGTH(sizes), 1);
    for (Index node = 0; node < mesh->node_count; node++)
        put_point(packed, mesh->nodes[node]);
    put_indices(packed, mesh->elements, mesh->element_count, mesh->dimension + 1);
    put_indices(packed, mesh->tags, mesh->element_count, 1);
    for (const Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++) {
        put_group(packed, r->name, r->tag, r->count);
        put_indices(packed, r->elements, r->count, 1);
    }
    for (const Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++) {
        put_group(packed, s->name, s->tag, s->count);
        put(packed, s->corners);
        put_indices(packed, s->nodes, s->count, s->corners);
    }
    for (const Landmark *l = mesh->landmarks; l < mesh->landmarks + mesh->landmark_count; l++) {
        packed->names = arena_format(packed->arena, "%s%s\n", packed->names, l->name);
        put_point(packed, l->position);
    }
}

// Reads a number that must be at least 0, and below `bound`.
static Index take(PackedMesh *packed, Index bound) {
    const double number = packed->next < packed->count ? packed->numbers[packed->next++] : -1;
    packed->valid &= number >= 0 && number < bound;
    return packed->valid ? (Index)number : 0;
}

static Index *take_indices(Arena *arena, PackedMesh *packed, Index count, int width, Index bound) {
    Index *indices = NEW(arena, Index, (size_t)count * width);
    for (size_t k = 0; k < (size_t)count * width; k++)
        indices[k] = take(packed, bound);
    return indices;
}

static Vec3 take_point(PackedMesh *packed) {
    Vec3 point = {{0}};
    packed->valid &= packed->count - packed->next >= LENGTH(point.x);
    for (int axis = 0; packed->valid && axis < LENGTH(point.x); axis++)
        point.x[axis] = packed->numbers[packed->next++];
    return point;
}

static const char *take_name(Arena *arena, PackedMesh *packed) {
    const int length = (int)strcspn(packed->names, "\n");
    const char *name = arena_format(arena, "%.*s", length, packed->names);
    packed->valid &= packed->names[length] == '\n';
    packed->names += packed->valid ? length + 1 : 0;
    return name;
}

static void unpack_groups(Arena *arena, PackedMesh *packed, Mesh *mesh) {
    mesh->regions = NEW(arena, Region, mesh->region_count);
    for (Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++) {
        r->name = take_name(arena, packed);
        r->tag = take(packed, INT32_MAX);
        r->count = take(packed, packed->count);
        r->elements = take_indices(arena, packed, r->count, 1, mesh->element_count);
    }
    mesh->surfaces = NEW(arena, Surface, mesh->surface_count);
    for (Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++) {
        s->name = take_name(arena, packed);
        s->tag = take(packed, INT32_MAX);
        s->count = take(packed, packed->count);
        s->corners = take(packed, mesh->dimension + 1);
        packed->valid &= s->corners > 0;
        s->nodes = take_indices(arena, packed, s->count, s->corners, mesh->node_count);
    }
    mesh->landmarks = NEW(arena, Landmark, mesh->landmark_count);
    for (Landmark *l = mesh->landmarks; l < mesh->landmarks + mesh->landmark_count; l++)
        *l = (Landmark){take_name(arena, packed), take_point(packed)};
}

static bool unpack(Arena *arena, PackedMesh *packed, Mesh *mesh) {
    mesh->dimension = take(packed, MAX_CORNERS);
    mesh->node_count = take(packed, packed->count);
    mesh->element_count = take(packed, packed->count);
    mesh->region_count = take(packed, MAX_GROUPS);
    mesh->surface_count = take(packed, MAX_GROUPS);
    mesh->landmark_count = take(packed, MAX_GROUPS);
    mesh->nodes = NEW(arena, Vec3, mesh->node_count);
    for (Index node = 0; node < mesh->node_count; node++)
        mesh->nodes[node] = take_point(packed);
    mesh->elements =
        take_indices(arena, packed, mesh->element_count, mesh->dimension + 1, mesh->node_count);
    mesh->tags = take_indices(arena, packed, mesh->element_count, 1, INT32_MAX);
    unpack_groups(arena, packed, mesh);
    return packed->valid && mesh->dimension > 0 && packed->next == packed->count;
}

static bool read_mesh(Arena *arena, ArrayFile *file, Mesh *mesh) {
    double count = 0;
    if (array_file_read(file,
                        &(CheckpointState){.arrays = &(StateArray){"count", &count, 1, NULL}, 1}) ||
        !(count > 0 && count < INT32_MAX))
        return false;
    PackedMesh packed = {.numbers = NEW(file->arena, double, (size_t)count),
                         .count = (Index)count,
                         .names = arena_format(file->arena, "%s", array_file_text(file, "names")),
                         .valid = true};
    StateArray numbers = {"numbers", packed.numbers, packed.count, NULL};
    return !array_file_read(file, &(CheckpointState){.arrays = &numbers, 1}) &&
           unpack(arena, &packed, mesh);
}

static void write_mesh(Arena *arena, const Comm *comm, const CacheFile *cache, const Mesh *mesh,
                       Report *report) {
    PackedMesh packed = {.arena = arena, .names = arena_format(arena, "%s", "")};
    pack(&packed, mesh);
    StateArray arrays[] = {{"count", &(double){packed.count}, 1, NULL},
                           {"numbers", packed.numbers, packed.count, NULL}};
    if (cache_file_write(arena, comm, cache, packed.names,
                         &(CheckpointState){arena, arrays, LENGTH(arrays)}, report))
        report_note(report, "mesh    kept in %s", cache->path);
}

// The parameters' checksums are added, so their order does not matter.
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
    const CacheFile cache = {
        {"ecgsim mesh", 1}, "mesh", "mesh.cache_file", path, sum_geometry(scratch, source)};
    ArrayFile *file = NULL;
    CacheFileStatus file_status = CACHE_ABSENT;
    TRY(cache_file_open(scratch, &alone, &cache, report, &file, &file_status));
    *mesh = (Mesh){.path = arena_format(arena, "model %s", source->model)};
    if (file_status == CACHE_FRESH && read_mesh(arena, file, mesh)) {
        report_note(report, "mesh    read from %s", path);
    } else {
        if (file_status != CACHE_ABSENT)
            report_note(report, "mesh    %s is %s, so the mesh is made again", path,
                        file_status == CACHE_STALE ? "for another geometry" : "damaged");
        MeshSource unrefined = *source;
        unrefined.refine = 0;
        TRY(mesh_load(arena, &unrefined, report, mesh));
        write_mesh(scratch, &alone, &cache, mesh, report);
    }
    arena_destroy(scratch);
    return mesh_refine(arena, mesh, source->refine, source->origin, report);
}
