#include "mesh/write/msh.h"

#include "mesh/sort.h"

#include <string.h>

typedef struct {
    FILE *stream;
    const Mesh *mesh;
    // The landmarks that are not also a surface of one point. Each gets a node of its own, and
    // their tags count up from landmark_tag.
    Landmark *landmarks;
    int landmark_count, landmark_tag;
    GlobalIndex elements; // written so far
} MshWriter;

static void choose_landmarks(Arena *arena, MshWriter *writer) {
    const Mesh *mesh = writer->mesh;
    for (int s = 0; s < mesh->surface_count; s++)
        if (mesh->surfaces[s].corners == 1 && mesh->surfaces[s].tag >= writer->landmark_tag)
            writer->landmark_tag = mesh->surfaces[s].tag + 1;
    for (int i = 0; i < mesh->landmark_count; i++) {
        bool listed = false;
        for (const Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++)
            listed |= s->corners == 1 && s->count == 1 && !strcmp(s->name, mesh->landmarks[i].name);
        if (!listed)
            PUSH(arena, writer->landmarks, writer->landmark_count, mesh->landmarks[i]);
    }
}

// The format has no way to escape a quote or a line's end.
static void write_name(FILE *stream, int dimension, int tag, const char *name) {
    if (!*name)
        return;
    fprintf(stream, "%d %d \"", dimension, tag);
    for (; *name; name++)
        fputc(strchr("\"\r\n", *name) ? '\'' : *name, stream);
    fputs("\"\n", stream);
}

static void write_names(const MshWriter *writer) {
    const Mesh *mesh = writer->mesh;
    int count = writer->landmark_count;
    for (int i = 0; i < mesh->surface_count; i++)
        count += *mesh->surfaces[i].name != '\0';
    for (int i = 0; i < mesh->region_count; i++)
        count += *mesh->regions[i].name != '\0';
    fprintf(writer->stream, "$PhysicalNames\n%d\n", count);
    for (int i = 0; i < writer->landmark_count; i++)
        write_name(writer->stream, 0, writer->landmark_tag + i, writer->landmarks[i].name);
    for (const Surface *s = mesh->surfaces; s < mesh->surfaces + mesh->surface_count; s++)
        write_name(writer->stream, s->corners - 1, s->tag, s->name);
    for (const Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++)
        write_name(writer->stream, mesh->dimension, r->tag, r->name);
    fputs("$EndPhysicalNames\n", writer->stream);
}

static void write_nodes(const MshWriter *writer) {
    const Index own = writer->mesh->node_count, count = own + writer->landmark_count;
    fprintf(writer->stream, "$Nodes\n%d\n", count);
    for (Index i = 0; i < count; i++) {
        const Vec3 point = i < own ? writer->mesh->nodes[i] : writer->landmarks[i - own].position;
        fprintf(writer->stream, "%d %.17g %.17g %.17g\n", i + 1, point.x[0], point.x[1],
                point.x[2]);
    }
    fputs("$EndNodes\n", writer->stream);
}

static void write_element(MshWriter *writer, int tag, const Index *nodes, int corners) {
    static const int types[MAX_CORNERS + 1] = {[1] = 15, 1, 2, 4};
    fprintf(writer->stream, "%lld %d 2 %d %d", (long long)++writer->elements, types[corners], tag,
            tag);
    for (int k = 0; k < corners; k++)
        fprintf(writer->stream, " %d", nodes[k] + 1);
    fputc('\n', writer->stream);
}

// The regions that elements are in besides their first.
typedef struct {
    Index count, *elements;
    int *tags;
} RegionOverlaps;

static RegionOverlaps find_overlaps(Arena *arena, const Mesh *mesh) {
    RegionOverlaps overlaps = {0};
    for (const Region *r = mesh->regions; r < mesh->regions + mesh->region_count; r++)
        for (Index i = 0; i < r->count; i++) {
            if (mesh->tags[r->elements[i]] == r->tag)
                continue;
            Index count = overlaps.count;
            PUSH(arena, overlaps.elements, count, r->elements[i]);
            PUSH(arena, overlaps.tags, overlaps.count, r->tag);
        }
    return overlaps;
}

// Version 2.2 gives an element one tag, so it is written once for each region that it is in.
static void write_volume_elements(Arena *arena, MshWriter *writer, RegionOverlaps overlaps) {
    const Mesh *mesh = writer->mesh;
    const IndexLists more =
        index_lists_create(arena, overlaps.elements, overlaps.count, 1, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++) {
        const Index *nodes = mesh_element(mesh, element);
        write_element(writer, mesh->tags[element], nodes, mesh->dimension + 1);
        for (Index i = more.start[element]; i < more.start[element + 1] && overlaps.tags; i++)
            write_element(writer, overlaps.tags[more.items[i]], nodes, mesh->dimension + 1);
    }
}

static void write_elements(Arena *arena, MshWriter *writer) {
    const Mesh *mesh = writer->mesh;
    const RegionOverlaps overlaps = find_overlaps(arena, mesh);
    Index others = writer->landmark_count + overlaps.count;
    for (int s = 0; s < mesh->surface_count; s++)
        others += mesh->surfaces[s].count;
    fprintf(writer->stream, "$Elements\n%d\n", mesh->element_count + others);
    for (int i = 0; i < writer->landmark_count; i++)
        write_element(writer, writer->landmark_tag + i, &(Index){mesh->node_count + i}, 1);
    for (int s = 0; s < mesh->surface_count; s++)
        for (Index i = 0; i < mesh->surfaces[s].count; i++)
            write_element(writer, mesh->surfaces[s].tag,
                          mesh_surface_simplex(&mesh->surfaces[s], i), mesh->surfaces[s].corners);
    write_volume_elements(arena, writer, overlaps);
    fputs("$EndElements\n", writer->stream);
}

void msh_write(Arena *arena, const Mesh *mesh, FILE *stream) {
    Arena *scratch = arena_create(arena);
    MshWriter writer = {stream, mesh, .landmark_tag = 1};
    choose_landmarks(scratch, &writer);
    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", stream);
    write_names(&writer);
    write_nodes(&writer);
    write_elements(scratch, &writer);
    arena_destroy(scratch);
}
